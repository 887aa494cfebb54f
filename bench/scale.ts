import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS, type Page, pageToJson } from '@edgefax/core/pages';
import { type Figure, median, timed } from './figure.ts';
import { rateOf } from './load.ts';
import { edgefax, FOLDER, importInto, outputOf, PAGES, scratchFolder, withServer } from './setting.ts';

const importTime = (url: string, folder: string): Promise<number> => timed(() => importInto(url, folder));

/** Each page with its subpages over and over, so that all of them are broadcast. */
function multiplied(times: number): Page[] {
  return PAGES.map(({ id, frames }) => ({
    id,
    frames: Array.from({ length: Math.min(LIMITS.framesPerPage, times * frames.length) }, (_, index) => ({
      ...frames[index % frames.length],
      number: index + 1,
      subcode: undefined,
      // Equal frames would be stored once.
      description: `Subpage ${index + 1}`,
    })),
  }));
}

interface Measures {
  subpages: number;
  importing: number;
  sync: number;
  reads: number;
}

function measure(pages: Page[]): Promise<Measures> {
  const folder = scratchFolder();
  for (const page of pages) writeFileSync(join(folder, `P${page.id}.json`), JSON.stringify(pageToJson(page)));
  return withServer(async (url) => {
    const importing = await importTime(url, folder);
    const sync = await timed(() =>
      outputOf(edgefax(['transmit', '--service', 'bench', '--seconds', '0.04', '--url', url])),
    );
    let turn = 0;
    const unseen = (index: number): string =>
      `/v1/services/bench/pages/${pages[index % pages.length].id}/1.packed?turn=${turn++}`;
    const rates: number[] = [];
    for (let round = 0; round < 5; round++)
      rates.push(await rateOf(url, unseen, { 'Cache-Control': 'no-cache' }, 1000));
    return {
      subpages: pages.reduce((sum, { frames }) => sum + frames.length, 0),
      importing,
      sync,
      reads: median(rates),
    };
  });
}

const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(1)} s`;

export async function scale(): Promise<Figure[]> {
  const [first, again] = await withServer(async (url) => [
    await importTime(url, FOLDER),
    await importTime(url, FOLDER),
  ]);
  const small = await measure(multiplied(1));
  const large = await measure(multiplied(10));
  const growth = (name: string, part: 'importing' | 'sync'): Figure => ({
    name: `${name} of ${large.subpages.toLocaleString('en')} subpages`,
    ours: seconds(large[part]),
    beside: `of ${small.subpages.toLocaleString('en')}: ${seconds(small[part])}`,
    target: '≤ 12×',
    met: large[part] <= 12 * small[part],
  });
  return [
    { name: 'Import', ours: seconds(first), beside: `again, unchanged: ${seconds(again)}` },
    growth('Import', 'importing'),
    growth('A transmitter’s first sync', 'sync'),
    {
      name: 'Reads from D1 at that size, under `serve`',
      ours: `${large.reads.toFixed(0)} a second`,
      beside: `at a tenth: ${small.reads.toFixed(0)}`,
      target: '≥ 0.8×',
      met: large.reads >= 0.8 * small.reads,
    },
  ];
}
