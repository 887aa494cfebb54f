import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '@edgefax/client';
import { type Figure, median } from '../figure.ts';
import { cpuOf } from '../processes.ts';
import { TOKEN, withFilledRuntime } from '../setting.ts';
import { type Front, frontsFor } from './front.ts';
import { type Ask, asking, requestsWith } from './requests.ts';

const MOST_MS = { first: 10, later: 5 };
const STARTS = 3;
const LATER = 10;
/** For whatever a request leaves running, which is counted with it. */
const SETTLE_MS = 15;

const BARE = `export default { fetch: async (_, env) => Response.json(await env.DB.prepare('SELECT * FROM services').first()) };`;

interface Cost {
  start: number;
  first: number;
  later: number;
}

/** Medians, over several new processes, of the CPU for starting, for the first request, and for the mean of the next few. */
async function costOf(start: () => Promise<Front>, ask: Ask): Promise<Cost> {
  const costs: Cost[] = [];
  for (let round = 0; round < STARTS; round++) {
    const { url, pid, stop } = await start();
    const used = async (): Promise<number> => sleep(SETTLE_MS).then(() => cpuOf(pid));
    try {
      const started = await used();
      await ask(url, 0);
      const answered = await used();
      for (let index = 1; index <= LATER; index++) await ask(url, index);
      costs.push({ start: started, first: answered - started, later: ((await used()) - answered) / LATER });
    } finally {
      await stop();
    }
  }
  const middle = (part: keyof Cost): number => median(costs.map((cost) => cost[part]));
  return { start: middle('start'), first: middle('first'), later: middle('later') };
}

export function cold(): Promise<Figure[]> {
  return withFilledRuntime(readFileSync('bench/cold/back.js', 'utf8'), async ({ url, direct }) => {
    const admin = new Client(url, TOKEN);
    const tokenOf = async (role: 'editor' | 'device'): Promise<string> =>
      (await admin.call('POST', '/v1/tokens', { body: { role, service: 'bench' } })).token;
    const groups = requestsWith({ editor: await tokenOf('editor'), device: await tokenOf('device') });
    const { host } = new URL(direct);
    const bare = await costOf(
      frontsFor(host, { script: BARE }),
      asking(() => '/'),
    );
    const figures: Figure[] = [];
    const starts: number[] = [];
    for (const [group, asks] of Object.entries(groups)) {
      const costs: [string, Cost][] = [];
      for (const [name, ask] of Object.entries(asks)) costs.push([name, await costOf(frontsFor(host), ask)]);
      for (const [name, { start, first, later }] of costs) {
        console.error(`  ${name}: ${first.toFixed(1)} ms, then ${later.toFixed(1)}`);
        starts.push(start);
      }
      const [first, later] = (['first', 'later'] as const).map((part) => {
        const [name, cost] = costs.reduce((a, b) => (b[1][part] > a[1][part] ? b : a));
        return {
          text: `${cost[part].toFixed(1)} ms${costs.length > 1 ? ` (${name})` : ''}`,
          isMet: cost[part] <= MOST_MS[part],
        };
      });
      const unaided = await costOf(frontsFor(host, { workIn: 'worker' }), Object.values(asks)[0]);
      figures.push({
        name: `CPU for ${group}${costs.length > 1 ? `, the dearest of ${costs.length}` : ''}`,
        ours: `first ${first.text}, later ${later.text}`,
        beside: `${costs[0][0]}, done in the Worker itself: ${unaided.first.toFixed(1)} ms, later ${unaided.later.toFixed(1)}`,
        target: `≤ ${MOST_MS.first} ms, later ≤ ${MOST_MS.later}`,
        met: first.isMet && later.isMet,
      });
    }
    const start = median(starts);
    return [
      ...figures,
      {
        name: 'CPU for a bare Worker with one query',
        ours: '',
        beside: `first ${bare.first.toFixed(1)} ms, later ${bare.later.toFixed(1)}`,
      },
      {
        name: 'CPU for starting the Worker, with workerd',
        ours: `${start.toFixed(0)} ms`,
        beside: `a bare Worker: ${bare.start.toFixed(0)} ms`,
        target: '≤ 1,000 ms',
        met: start <= 1000,
      },
    ];
  });
}
