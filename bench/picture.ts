// `node bench/picture.ts OPTIONS` prints the milliseconds for a process's first conversion, which is the command's only one.
import { readFileSync } from 'node:fs';

const { createFrame, drawPicture, ImageToSextants } = (await import(
  '../packages/core/dist/index.js' as string
)) as typeof import('@edgefax/core');

const options = JSON.parse(process.argv[2]);
const bitmap = { data: readFileSync(0), width: 640, height: 480 };
const start = performance.now();
if (options) drawPicture(createFrame(), bitmap, options);
else new ImageToSextants(bitmap.data.subarray(0, 80 * 72), 80).getTeletextG1Rows();
console.log(performance.now() - start);
