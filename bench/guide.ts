// A national television guide, read in workerd.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { type Figure, median, timed } from './figure.ts';

const ROUNDS = 3;
const DAYS = 7;
const HALF_HOUR = 1_800_000;
const START = Date.UTC(2026, 5, 10);

/** Gzipped. Each channel has a week of half hours, at the 0.8 KB a programme that real guides have. */
export function guideOf(megabytes: number): Buffer {
  const stamp = (slot: number): string =>
    `${new Date(START + slot * HALF_HOUR).toISOString().replace(/\D/g, '').slice(0, 14)} +0000`;
  const programme = (id: number, slot: number): string =>
    `<programme start="${stamp(slot)}" stop="${stamp(slot + 1)}" channel="c${id}"><title lang="en">Programme ${slot} on ${id}</title>
<desc lang="en">${`Words about épisode ${slot * id} &amp; more. `.repeat(13)}</desc><credits><actor>A</actor><actor>B</actor></credits>
<category>Drama</category><video><aspect>16:9</aspect></video></programme>\n`;
  const ids = Array.from(
    { length: Math.ceil((megabytes * 1e6) / (48 * DAYS * programme(50, 50).length)) },
    (_, id) => id,
  );
  const channels = ids.map((id) => `<channel id="c${id}"><display-name>Channel ${id}</display-name></channel>\n`);
  const programmes = ids.map((id) => Array.from({ length: 48 * DAYS }, (_, slot) => programme(id, slot)).join(''));
  return gzipSync(['<tv>\n', ...channels, ...programmes, '</tv>'].join(''));
}

const WORKER = `import { writePage } from '@edgefax/core/formats';
import { renderLayout } from '@edgefax/core/layouts';
import { parseDocument } from 'htmlparser2';
export default {
  async fetch({ url, body }) {
    const layout = new URL(url).searchParams.get('layout');
    if (!layout) return new Response(parseDocument(await new Response(body.pipeThrough(new DecompressionStream('gzip'))).text(), { xmlMode: true }).type);
    const options = { layout, files: [{ content: body }], pages: Array.from({ length: 30 }, (_, at) => String(101 + at)), now: ${START + 40 * HALF_HOUR} };
    return new Response(await renderLayout(options).then(({ pages }) => writePage(pages[0], 'txt'), ({ message }) => message));
  },
};`;

/** Renders `?layout=` from a request's body. With none, it parses the whole body as XML. */
export async function layoutWorker(banner = ''): Promise<Miniflare> {
  const { outputFiles } = await build({
    stdin: { contents: WORKER, resolveDir: import.meta.dirname },
    bundle: true,
    format: 'esm',
    conditions: ['edgefax-source'],
    banner: { js: banner },
    write: false,
  });
  const modules = [{ type: 'ESModule' as const, path: 'index.js', contents: outputFiles[0].text }];
  return new Miniflare(
    convertV4MiniflareOptions({ cf: false, logRequests: false, compatibilityDate: '2026-12-01', modules }),
  );
}

/** Seconds, and the megabytes by which workerd's peak rose. */
async function measure(body: Buffer, query: string): Promise<number[]> {
  const worker = await layoutWorker();
  const url = await worker.ready;
  const pids = readFileSync(`/proc/${process.pid}/task/${process.pid}/children`, 'utf8').match(/\d+/g) ?? [];
  const pid = pids.find((each) => readFileSync(`/proc/${each}/comm`, 'utf8').startsWith('workerd'));
  const peak = (): number => Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
  const before = peak();
  let answer = '';
  const time = await timed(async () => {
    answer = await (await fetch(`${url}${query}`, { method: 'POST', body: new Uint8Array(body) })).text();
  });
  const grown = peak() - before;
  await worker.dispose();
  if (!/Programme 40|^root$/.test(answer)) throw new Error(answer);
  return [time / 1000, grown];
}

export async function guide(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const megabytes of [5, 50]) {
    const body = guideOf(megabytes);
    const runs: number[][] = [];
    while (runs.length < ROUNDS) runs.push([...(await measure(body, '?layout=tv')), ...(await measure(body, ''))]);
    const [time, memory, wholeTime, wholeMemory] = runs[0].map((_, at) => median(runs.map((run) => run[at])));
    figures.push({
      name: `Pages from a guide of ${megabytes} MB`,
      ours: `${time.toFixed(2)} s, ${memory.toFixed(0)} MB`,
      beside: `only parsing it whole: ${wholeTime.toFixed(2)} s, ${wholeMemory.toFixed(0)} MB`,
    });
  }
  return figures;
}
