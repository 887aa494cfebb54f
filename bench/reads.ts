import { Client } from '@edgefax/client';
import { pack } from '@edgefax/core/pages';
import { type Figure, median } from './figure.ts';
import { rateOf } from './load.ts';
import { childOf, cpuOf } from './processes.ts';
import { PAGES, TOKEN, withFilledRuntime } from './setting.ts';

const ROUND_MS = 500;
const ROUNDS = 19;
const SHARE = 0.9;

const PATHS = PAGES.map(({ id, frames }) => `/v1/services/bench/pages/${id}/${frames[0].number}.packed`);

/** The bare Workers share our process, and send the same body. One of them first borrows our headers too. */
const SCRIPT = `import worker from './index.js';
  export * from './index.js';
  const body = '${pack(PAGES[0].frames[0].codes)}';
  const query = (env) => env.DB.prepare('SELECT revision FROM services WHERE name = ?').bind('bench').first();
  let init;
  export default {
    fetch(request, env, context) {
      const { url } = request;
      if (url.endsWith('/bare')) return new Response(body);
      if (url.endsWith('/dressed') && init) return new Response(body, init);
      if (url.endsWith('/dressed'))
        return Promise.resolve(worker.fetch(new Request(new URL('${PATHS[0]}', url)), env, context)).then((ours) => {
          init = { headers: new Headers(ours.headers) };
          return ours;
        });
      return url.endsWith('/query') ? query(env).then(() => new Response(body)) : worker.fetch(request, env, context);
    },
  };`;

type Load = [pathOf: (index: number) => string, headers?: Record<string, string>];

export function reads(): Promise<Figure[]> {
  return withFilledRuntime(SCRIPT, async ({ url, direct }) => {
    const { token } = await new Client(url, TOKEN).call('POST', '/v1/tokens', {
      body: { role: 'reader', service: 'bench' },
    });
    const inTurn = (index: number): string => PATHS[index % PATHS.length];
    const fresh = { 'Cache-Control': 'no-cache' };
    let turn = 0;
    const loads = {
      bare: [() => '/bare'],
      dressed: [() => '/dressed'],
      plain: [inTurn],
      query: [() => '/query'],
      fresh: [inTurn, fresh],
      token: [inTurn, { Authorization: `Bearer ${token}` }],
    } satisfies Record<string, Load>;
    const rates = new Map<Load, number[]>();
    const workerd = childOf(process.pid);
    const busy: number[] = [];
    async function run(load: Load): Promise<void> {
      const [cpu, start] = [cpuOf(workerd), performance.now()];
      rates.set(load, [...(rates.get(load) ?? []), await rateOf(direct, load[0], load[1] ?? {}, ROUND_MS)]);
      busy.push((cpuOf(workerd) - cpu) / (performance.now() - start));
    }
    const all = Object.values(loads);
    // They take turns, so that a busy moment falls on all alike. The unseen pages would push the others out of memory.
    for (let round = 0; round < ROUNDS; round++) for (const load of round % 2 ? all : all.toReversed()) await run(load);
    const unseen: Load = [(index) => `${inTurn(index)}?turn=${turn++}`, fresh];
    for (let round = 0; round < ROUNDS; round++) await run(unseen);

    const rate = (load: Load): number => median(rates.get(load) ?? []);
    const row = (name: string, load: Load, bare: Load): Figure => ({
      name,
      ours: `${rate(load).toFixed(0)} a second (${(rate(load) / rate(bare)).toFixed(2)}×)`,
      beside: `a bare Worker${bare === loads.query ? ' with one query' : ''}: ${rate(bare).toFixed(0)}`,
      target: `≥ ${SHARE}×`,
      met: rate(load) >= SHARE * rate(bare),
    });
    return [
      row('Packed reads of every page in turn', loads.plain, loads.bare),
      row('The same, beside one that sends our headers', loads.plain, loads.dressed),
      row('The same with Cache-Control', loads.fresh, loads.query),
      row('The same with a token', loads.token, loads.query),
      row('Packed reads that are not in memory yet', unseen, loads.query),
      {
        name: 'How busy workerd was in those, as a check on the load',
        ours: `${(100 * median(busy)).toFixed(0)}% of a core`,
      },
    ];
  });
}
