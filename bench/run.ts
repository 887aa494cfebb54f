// `npm run bench [-- NAME...]` prints one table. `docs/performance.md` has the method.
import { cpus } from 'node:os';
import { air } from './air.ts';
import { cold } from './cold/index.ts';
import { editor } from './editor.ts';
import type { Figure } from './figure.ts';
import { guide } from './guide.ts';
import { imports } from './imports.ts';
import { paint } from './paint.ts';
import { reads } from './reads.ts';
import { relay } from './relay.ts';
import { screens } from './screens.ts';
import { FOLDER, PAGES } from './setting.ts';

const BENCHMARKS: Record<string, () => Promise<Figure[]>> = {
  screens,
  paint,
  editor,
  relay,
  air,
  reads,
  cold,
  imports,
  guide,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const figures: Figure[] = [];
for (const name of names) {
  if (!BENCHMARKS[name])
    throw new Error(`There is no benchmark ${name}. There are ${Object.keys(BENCHMARKS).join(', ')}.`);
  console.error(`Measuring ${name}…`);
  figures.push(...(await BENCHMARKS[name]()));
}

console.log(`${PAGES.length} pages from ${FOLDER}; ${cpus().length} × ${cpus()[0].model}\n`);
console.log('| Figure | Edgefax | Beside it |\n|-|-|-|');
for (const { name, ours, beside } of figures) console.log(`| ${name} | ${ours} | ${beside} |`);
