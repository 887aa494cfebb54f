import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { join } from 'node:path';
import { WRITABLE } from '@edgefax/core/formats';
import { type Page, pageToJson } from '@edgefax/core/pages';
import { startRuntime } from '../packages/cli/src/server/runtime.ts';
import { type Figure, median, timed } from './figure.ts';
import { childOf, usageOf } from './processes.ts';
import { edgefax, FOLDER, outputOf, PAGES, scratchFolder, withServer } from './setting.ts';

const CONNECTIONS = 16;
const SECONDS = 1.5;
const ROUNDS = 5;
const FRESH = { 'Cache-Control': 'no-cache' };

/** Requests a second, going round some addresses. */
async function rateOf(urls: string[], headers = {}): Promise<number> {
  const agent = new Agent({ keepAlive: true });
  let done = 0;
  const end = performance.now() + 1000 * SECONDS;
  async function client(): Promise<void> {
    while (performance.now() < end) {
      const [response] = await once(get(urls[done++ % urls.length], { agent, headers }), 'response');
      if (response.statusCode !== 200) throw new Error(`HTTP ${response.statusCode}`);
      await once(response.resume(), 'end');
    }
  }
  const time = await timed(() => Promise.all(Array.from({ length: CONNECTIONS }, client)));
  agent.destroy();
  return (1000 * done) / time;
}

/** The median of each, measured in turn so that a busy moment falls on all alike. */
async function inTurn(measures: (() => Promise<number>)[]): Promise<number[]> {
  const results = measures.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, measure] of measures.entries()) results[index].push(await measure());
  return results.map(median);
}

const addressesOf = (url: string, pages: Page[], format: string): string[] =>
  pages.map(({ id, frames }) => `${url}/v1/services/bench/pages/${id}/${frames[0].number}.${format}`);
const importInto = (url: string, folder: string): Promise<number> =>
  timed(() => outputOf(edgefax(['import', folder, '--service', 'bench', '--url', url])));

async function throughput(url: string): Promise<Figure[]> {
  const all = addressesOf(url, PAGES, 'packed');
  const bytes = await (await fetch(all[0])).text();
  const script = `export * from './index.js'; export default { fetch: () => new Response(${JSON.stringify(bytes)}) };`;
  const { runtime, port } = await startRuntime({
    built: 'dist',
    host: '127.0.0.1',
    port: 0,
    state: scratchFolder(),
    variables: {},
    script,
  });
  const [bare, one, many, fresh] = await inTurn([
    () => rateOf([`http://127.0.0.1:${port}/v1/x`]),
    () => rateOf(all.slice(0, 1)),
    () => rateOf(all),
    () => rateOf(all, FRESH),
  ]);
  await runtime.dispose();
  const row = (name: string, rate: number): Figure => ({
    name,
    ours: `${rate.toFixed(0)} a second (${(rate / bare).toFixed(2)}×)`,
    beside: `a bare Worker: ${bare.toFixed(0)}`,
    target: '≥ 0.7×',
    met: rate >= 0.7 * bare,
  });
  return [
    row('Packed reads of one page', one),
    row('Packed reads of every page in turn', many),
    row('Packed reads that bypass memory, with Cache-Control', fresh),
  ];
}

/** The CPU time of the whole workerd process, which includes its stand-ins for D1 and for Cloudflare's front door. */
async function formats(url: string, pid: number): Promise<Figure> {
  const workerd = childOf(childOf(pid));
  const pages = PAGES.filter(({ id }) => /^\d+$/.test(id));
  const costs: [string, number][] = [];
  for (const format of [...WRITABLE, 'png?smooth', 'svg?smooth']) {
    const addresses = addressesOf(url, pages, format);
    const readAll = async (): Promise<void> => {
      for (const address of addresses) await (await fetch(address, { headers: FRESH })).arrayBuffer();
    };
    await readAll();
    const before = usageOf(workerd).cpu;
    await readAll();
    costs.push([format, (1000 * (usageOf(workerd).cpu - before)) / addresses.length]);
  }
  const [packed] = costs.filter(([format]) => format === 'packed').map(([, cost]) => cost);
  const added = costs.map(([format, cost]) => [format, cost - packed] as const).sort((a, b) => b[1] - a[1]);
  return {
    name: 'CPU for a request, beyond that for `packed`: the dearest formats',
    ours: added
      .slice(0, 5)
      .map(([format, cost]) => `${format} ${cost.toFixed(1)} ms`)
      .join(', '),
    beside: `packed, with the local runtime’s D1 and routing: ${packed.toFixed(1)} ms`,
    target: '< 5 ms',
    met: added[0][1] < 5,
  };
}

/** The pages again and again, under numbers of their own. */
function multiplied(times: number): string {
  const folder = scratchFolder();
  for (let copy = 0; copy < times; copy++) {
    const pages = PAGES.map((page, index) =>
      pageToJson({ ...page, id: copy === 0 ? page.id : String(10_000 * copy + index) }),
    );
    writeFileSync(join(folder, `${copy}.json`), JSON.stringify(pages));
  }
  return folder;
}

async function scaling(): Promise<Figure[]> {
  const measure = (times: number): Promise<number[]> =>
    withServer(async (url) => {
      const importing = await importInto(url, multiplied(times));
      const sync = await timed(() =>
        outputOf(edgefax(['transmit', '--service', 'bench', '--seconds', '0.04', '--url', url])),
      );
      return [
        importing / 1000,
        sync / 1000,
        ...(await inTurn([() => rateOf(addressesOf(url, PAGES, 'packed'), FRESH)])),
      ];
    });
  const small = await measure(1);
  const large = await measure(10);
  const growth = (name: string, index: number): Figure => ({
    name,
    ours: `${large[index].toFixed(1)} s`,
    beside: `at its own size: ${small[index].toFixed(1)} s`,
    target: '≤ 12×',
    met: large[index] <= 12 * small[index],
  });
  return [
    growth('Import at ten times the size', 0),
    growth('A transmitter’s first sync at ten times the size', 1),
    {
      name: 'Reads from D1 at ten times the size',
      ours: `${large[2].toFixed(0)} a second`,
      beside: `at its own size: ${small[2].toFixed(0)}`,
      target: 'the same',
      met: large[2] >= 0.8 * small[2],
    },
  ];
}

export async function reads(): Promise<Figure[]> {
  const figures = await withServer(async (url, pid) => {
    const first = await importInto(url, FOLDER);
    const second = await importInto(url, FOLDER);
    return [
      {
        name: 'Import',
        ours: `${(first / 1000).toFixed(1)} s`,
        beside: `again, unchanged: ${(second / 1000).toFixed(1)} s`,
      },
      ...(await throughput(url)),
      await formats(url, pid),
    ];
  });
  return [...figures, ...(await scaling())];
}
