import { Client } from '@edgefax/client';
import { pack } from '@edgefax/core/pages';
import { type Figure, median } from './figure.ts';
import { rateOf } from './load.ts';
import { childOf, cpuOf } from './processes.ts';
import { PAGES, TOKEN, withFilledRuntime } from './setting.ts';

const ROUND_MS = 100;
const ROUNDS = 240;
const SHARE = 0.9;

const PATHS = PAGES.map(({ id, frames }) => `/v1/services/bench/pages/${id}/${frames[0].number}.packed`);

/**
 * The bare Workers share our process, and send the same body. `dressed` does no more than any answer of ours must: it
 * looks at four of the request's headers, and sends our own. `relayed` has an object make the query, as a route does.
 */
const SCRIPT = `import worker, { WorkObject as Work } from './index.js';
  export * from './index.js';
  const body = '${pack(PAGES[0].frames[0].codes)}';
  const query = (env) =>
    env.DB.prepare('SELECT revision FROM services WHERE name = ?').bind('bench').first().then(() => new Response(body));
  export class WorkObject extends Work {
    fetch(request) {
      return request.url.endsWith('/relayed') ? query(this.env) : super.fetch(request);
    }
  }
  let init;
  function dressed(request, env, context) {
    for (const name of ['Cache-Control', 'Authorization', 'Sec-WebSocket-Protocol', 'If-None-Match']) request.headers.has(name);
    if (init) return new Response(body, init);
    return Promise.resolve(worker.fetch(new Request(new URL('${PATHS[0]}', request.url)), env, context)).then((ours) => {
      init = { headers: new Headers(ours.headers) };
      return ours;
    });
  }
  export default {
    fetch(request, env, context) {
      const { url } = request;
      if (url.endsWith('/bare')) return new Response(body);
      if (url.includes('/v1/')) return worker.fetch(request, env, context);
      if (url.endsWith('/dressed')) return dressed(request, env, context);
      return url.endsWith('/query') ? query(env) : env.WORK.getByName('bare').fetch(request);
    },
  };`;

type Load = [pathOf: (index: number) => string, headers?: Record<string, string>];

export function reads(): Promise<Figure[]> {
  return withFilledRuntime(SCRIPT, async ({ url, direct }) => {
    const { token } = await new Client(url, TOKEN).call('POST', '/v1/tokens', {
      body: { role: 'reader', service: 'bench' },
    });
    const inTurn = (index: number): string => PATHS[index % PATHS.length];
    const bearer = { Authorization: `Bearer ${token}` };
    let turn = 0;
    const loads = {
      bare: [() => '/bare'],
      dressed: [() => '/dressed'],
      plain: [inTurn],
      query: [() => '/query'],
      fresh: [inTurn, { 'Cache-Control': 'no-cache' }],
      token: [inTurn, bearer],
      queryAgain: [() => '/query'],
      unseen: [(index) => `${inTurn(index)}?turn=${turn++}`, bearer],
      relayed: [() => '/relayed'],
    } satisfies Record<string, Load>;
    const rates = new Map<Load, number[]>();
    const workerd = childOf(process.pid);
    const busy: number[] = [];
    async function run(load: Load): Promise<void> {
      const [cpu, start] = [cpuOf(workerd), performance.now()];
      rates.set(load, [...(rates.get(load) ?? []), await rateOf(direct, load[0], load[1] ?? {}, ROUND_MS)]);
      busy.push((cpuOf(workerd) - cpu) / (performance.now() - start));
    }
    /** Loads take turns in every order, so that a busy moment falls on all alike. */
    async function race(...all: Load[]): Promise<void> {
      for (let round = 0; round < ROUNDS; round++) {
        const order = all.map((_, at) => all[(at + round) % all.length]);
        for (const load of round % 2 ? order : order.toReversed()) await run(load);
      }
    }
    await race(loads.bare, loads.plain, loads.dressed);
    await race(loads.fresh, loads.query, loads.token);
    // These push the others out of memory, and so come last.
    await race(loads.queryAgain, loads.unseen, loads.relayed);

    const ratesOf = (load: Load): number[] => rates.get(load) ?? [];
    function row(name: string, load: Load, bare: Load, does: string, isTarget = true): Figure {
      const share = median(ratesOf(load).map((rate, round) => rate / ratesOf(bare)[round]));
      return {
        name,
        ours: `${median(ratesOf(load)).toFixed(0)} a second (${share.toFixed(2)}×)`,
        beside: `a bare Worker${does}: ${median(ratesOf(bare)).toFixed(0)}`,
        ...(isTarget && { target: `≥ ${SHARE}×`, met: share >= SHARE }),
      };
    }
    const ONE_QUERY = ' with one query';
    return [
      row('Packed reads of every page in turn', loads.plain, loads.bare, ''),
      row('The most that they could be: a bare Worker with our headers', loads.dressed, loads.bare, '', false),
      row('The same reads with Cache-Control', loads.fresh, loads.query, ONE_QUERY),
      row('The same reads with a token', loads.token, loads.query, ONE_QUERY),
      row('With a token, of pages that are not in memory yet', loads.unseen, loads.queryAgain, ONE_QUERY),
      row(
        'The most that those could be: a bare Worker whose object makes the query',
        loads.relayed,
        loads.queryAgain,
        ONE_QUERY,
        false,
      ),
      {
        name: 'How busy workerd was in those, as a check on the load',
        ours: `${(100 * median(busy)).toFixed(0)}% of a core`,
      },
    ];
  });
}
