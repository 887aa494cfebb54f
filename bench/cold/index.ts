import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '@edgefax/client';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { workerOptions } from '../../packages/cli/src/server/runtime.ts';
import { type Figure, median } from '../figure.ts';
import { cpuOf } from '../processes.ts';
import { importInto, TOKEN } from '../setting.ts';
import { type ColdWorker, coldWorkers } from './front.ts';
import { asking, type Requester, requestsWith } from './requests.ts';

const STARTS = 3;
const LATER = 10;
/** For whatever a request leaves running, which is counted with it. */
const SETTLE_MS = 15;

const BARE = `export default { fetch: async (_, env) => Response.json(await env.DB.prepare('SELECT * FROM services').first()) };`;

interface Cost {
  first: number;
  later: number;
}

/** Medians, over several new processes, of the CPU for the first request, and for the mean of the next few. */
async function costOf(start: () => Promise<ColdWorker>, ask: Requester): Promise<Cost> {
  const costs: Cost[] = [];
  for (let round = 0; round < STARTS; round++) {
    const { url, pid, stop } = await start();
    const used = async (): Promise<number> => sleep(SETTLE_MS).then(() => cpuOf(pid));
    try {
      const started = await used();
      await ask(url, 0);
      const answered = await used();
      for (let index = 1; index <= LATER; index++) await ask(url, index);
      costs.push({ first: answered - started, later: ((await used()) - answered) / LATER });
    } finally {
      await stop();
    }
  }
  const middle = (part: keyof Cost): number => median(costs.map((cost) => cost[part]));
  return { first: middle('first'), later: middle('later') };
}

export async function cold(): Promise<Figure[]> {
  const script = readFileSync('bench/cold/back.js', 'utf8');
  const worker = workerOptions({ built: 'dist', variables: { ADMIN_TOKEN: TOKEN }, script });
  const workers = [{ ...worker, unsafeDirectSockets: [{ host: '127.0.0.1' }] }];
  const back = new Miniflare(convertV4MiniflareOptions({ cf: false, logRequests: false, workers }));
  try {
    const { origin, host } = await back.unsafeGetDirectURL();
    await importInto(origin);
    const tokenOf = async (role: 'editor' | 'device'): Promise<string> =>
      (await new Client(origin, TOKEN).call('POST', '/v1/tokens', { body: { role, service: 'bench' } })).token;
    const asks = requestsWith({ editor: await tokenOf('editor'), device: await tokenOf('device') });
    const costs: Cost[] = [];
    for (const [name, ask] of Object.entries(asks)) {
      costs.push(await costOf(coldWorkers(host), ask));
      console.error(`  ${name}: ${describe(costs.slice(-1))}`);
    }
    const bare = await costOf(
      coldWorkers(host, BARE),
      asking(() => '/'),
    );
    return [
      {
        name: `The Worker’s CPU, for the costliest of ${costs.length} kinds of request`,
        ours: describe(costs),
        beside: `a bare Worker with one query: ${describe([bare])}`,
      },
    ];
  } finally {
    await back.dispose();
  }
}

function describe(costs: Cost[]): string {
  const most = (part: keyof Cost): string => Math.max(...costs.map((cost) => cost[part])).toFixed(1);
  return `${most('first')} ms at first, then ${most('later')}`;
}
