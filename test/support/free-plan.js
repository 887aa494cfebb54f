// Wraps the built Worker. Local workerd enforces none of the free plan's limits, so this does: a request or Durable
// Object event that exceeds one fails, and is listed at /__test/usage. It can also make D1, KV or objects fail on demand, and
// stop the clock at any time.
import { AsyncLocalStorage } from 'node:async_hooks';
import * as worker from './index.js';

const LIMITS = { queries: 50, subrequests: 50, valueBytes: 2_000_000 };
const event = new AsyncLocalStorage();
const fresh = () => ({
  queries: 0,
  rowsRead: 0,
  rowsWritten: 0,
  kvReads: 0,
  kvWrites: 0,
  objectEvents: 0,
  terminals: 0,
});
let usage = fresh();
let faults = {};
const violations = [];

function violate(message) {
  violations.push(`${event.getStore()?.name}: ${message}`);
  throw new Error(`over the free plan: ${message}`);
}

function spend(kind, amount) {
  const store = event.getStore();
  if (!store) return;
  store[kind] += amount;
  if (store[kind] > LIMITS[kind]) violate(`${store[kind]} ${kind}`);
}

function meterD1(db) {
  // Each statement of a batch is counted, which is the stricter of the two readings of Cloudflare's documentation.
  async function run(statements) {
    spend('queries', statements.length);
    usage.queries += statements.length;
    if (faults.throws) throw new Error(faults.throws);
    const isFaulty = faults.d1 && statements.some(({ sql }) => new RegExp(faults.d1).test(sql));
    // The fault comes last, so that the statements before it have run and must be undone.
    const results = await db.batch([
      ...statements.map(({ real }) => real),
      ...(isFaulty ? [db.prepare("SELECT json('disk I/O error')")] : []),
    ]);
    for (const { meta } of results) {
      usage.rowsRead += meta.rows_read;
      usage.rowsWritten += meta.rows_written;
    }
    return results;
  }
  const wrap = (sql, real) => ({
    sql,
    real,
    bind(...values) {
      const bytes = values.reduce(
        (sum, value) => sum + (typeof value === 'string' ? new TextEncoder().encode(value).length : 0),
        0,
      );
      if (bytes > LIMITS.valueBytes) violate(`a row of ${bytes} bytes`);
      return wrap(sql, real.bind(...values));
    },
    all: async () => (await run([{ sql, real }]))[0],
    run: async () => (await run([{ sql, real }]))[0],
    raw: async () => (await run([{ sql, real }]))[0].results.map(Object.values),
    first: async () => (await run([{ sql, real }]))[0].results[0] ?? null,
  });
  return { prepare: (sql) => wrap(sql, db.prepare(sql)), batch: run };
}

function meterKv(kv) {
  const metered =
    (method, counter) =>
    async (...args) => {
      usage[counter]++;
      if (faults.kv === 'all' || (faults.kv === 'writes' && counter === 'kvWrites')) throw new Error('KV is failing');
      return kv[method](...args);
    };
  return {
    get: metered('get', 'kvReads'),
    list: metered('list', 'kvReads'),
    put: metered('put', 'kvWrites'),
    delete: metered('delete', 'kvWrites'),
  };
}

const meter = (env) => ({ ...env, DB: meterD1(env.DB), PAGES: meterKv(env.PAGES) });
const asEvent = (name, work) => event.run({ name, queries: 0, subrequests: 0 }, work);

let stoppedAt;
const realNow = Date.now;
Date.now = () => stoppedAt ?? realNow();

const realFetch = globalThis.fetch;
globalThis.fetch = (...args) => {
  spend('subrequests', 1);
  return realFetch(...args);
};

function meterObject(Base) {
  class Metered extends Base {
    constructor(state, env) {
      super(state, meter(env));
    }
  }
  for (const name of Object.getOwnPropertyNames(Base.prototype).filter((each) => each !== 'constructor')) {
    Metered.prototype[name] = function (...args) {
      if (faults.objects) throw new Error(faults.objects);
      if (name === 'writePages' && args[0].length > faults.mostPages)
        throw new Error('Durable Object exceeded its CPU time limit and was reset.');
      const call = () => Base.prototype[name].apply(this, args);
      if (event.getStore()?.object === this) return call();
      usage.objectEvents++;
      return event.run({ name, queries: 0, subrequests: 0, object: this }, call);
    };
  }
  return Metered;
}

export class ServiceObject extends meterObject(worker.ServiceObject) {
  runAlarm() {
    return this.alarm();
  }
}
export class TerminalObject extends meterObject(worker.TerminalObject) {
  /** Counts each time that one is made, or woken. */
  number = ++usage.terminals;
}
export const SourceObject = meterObject(worker.SourceObject);
export const WorkObject = meterObject(worker.WorkObject);

export * from './index.js';

export default {
  async fetch(request, env, context) {
    const { pathname } = new URL(request.url);
    if (pathname === '/__test/clock') stoppedAt = (await request.json()).time;
    if (pathname === '/__test/alarm') await env.SERVICES.getByName((await request.json()).name).runAlarm();
    if (pathname === '/__test/faults') faults = await request.json();
    if (pathname === '/__test/cron') await asEvent('cron', () => worker.default.scheduled({}, meter(env), context));
    if (!pathname.startsWith('/__test/'))
      return asEvent(pathname, () => worker.default.fetch(request, meter(env), context));
    const report = Response.json({ ...usage, violations });
    if (pathname === '/__test/usage') usage = fresh();
    return report;
  },
};
