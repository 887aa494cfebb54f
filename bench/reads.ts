import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pack } from '@edgefax/core/pages';
import { type Figure, median } from './figure.ts';
import { rateOf } from './load.ts';
import { memoryOfTree } from './processes.ts';
import { edgefax, outputOf, PAGES, withServer } from './setting.ts';

const READS = 20_000;
const STARTS = 3;

const WORKER = `export default { fetch: () => new Response('${pack(PAGES[0].frames[0].codes)}') };`;
const BARE = `import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
  const options = { cf: false, logRequests: false, modules: true, script: ${JSON.stringify(WORKER)} };
  console.log(String(await new Miniflare(convertV4MiniflareOptions(options)).ready));`;

async function load(url: string, pid: number): Promise<number[]> {
  return [await rateOf(url, READS), memoryOfTree(pid)];
}

const ours = (): Promise<number[]> =>
  withServer(async (url, pid) => {
    await outputOf(edgefax(['import', 'demo', '--service', 'demo', '--url', url]));
    return load(`${url}/v1/services/demo/pages/100/1.packed`, pid);
  });

async function bare(): Promise<number[]> {
  const child = spawn(process.execPath, ['--input-type=module', '--eval', BARE]);
  try {
    return await load(String(await once(child.stdout, 'data')).trim(), child.pid ?? 0);
  } finally {
    child.kill();
  }
}

export async function reads(): Promise<Figure[]> {
  const runs: number[][] = [];
  while (runs.length < STARTS) runs.push([...(await ours()), ...(await bare())]);
  const [rate, memory, bareRate, bareMemory] = runs[0].map((_, at) => median(runs.map((run) => run[at])).toFixed(0));
  return [
    { name: 'Reads of a page from `serve`', ours: `${rate} a second`, beside: `a bare Worker: ${bareRate}` },
    { name: 'Memory of `serve`, after 20,000 reads', ours: `${memory} MB`, beside: `a bare Worker: ${bareMemory} MB` },
  ];
}
