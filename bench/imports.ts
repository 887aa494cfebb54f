import { execFileSync, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Figure, median, timed } from './figure.ts';
import { edgefax, FOLDER, importInto, outputOf, scratchFolder, withServer } from './setting.ts';

const ROUNDS = 5;
/** Then a third of the rows have an error, and hardly any two copies of a page are the same. */
const BITS_PER_ERROR = 1000;

async function noisyRecording(minutes: number): Promise<string> {
  const bytes = await outputOf(edgefax(['stream', FOLDER, '--fast', '--seconds', String(60 * minutes)]));
  for (let bit = 0, seed = 1; bit < 8 * bytes.length; bit += Math.ceil(-BITS_PER_ERROR * Math.log(seed / 0x7fffffff))) {
    bytes[bit >> 3] ^= 1 << (bit & 7);
    seed = (seed * 48271) % 0x7fffffff;
  }
  const file = join(scratchFolder(), 'recording.t42');
  writeFileSync(file, bytes);
  return file;
}

export async function imports(): Promise<Figure[]> {
  const peer = join(scratchFolder(), 'libzvbi');
  execFileSync('cc', ['-O2', '-o', peer, 'bench/libzvbi.c', '-lzvbi']);
  const file = await noisyRecording(15);
  const runs: number[][] = [];
  while (runs.length < ROUNDS)
    runs.push([
      ...(await withServer(async (url) => [await timed(() => importInto(url)), await timed(() => importInto(url))])),
      await timed(() => outputOf(edgefax(['convert', file, '--to', 'txt']))),
      await timed(() => outputOf(spawn(peer, [file]))),
    ]);
  const [first, again, ours, theirs] = runs[0].map(
    (_, at) => `${(median(runs.map((run) => run[at])) / 1000).toFixed(2)} s`,
  );
  return [
    { name: 'Importing the whole service', ours: first, beside: `again, unchanged: ${again}` },
    { name: 'Reading a noisy recording of 15 minutes', ours, beside: `libzvbi: ${theirs}` },
  ];
}
