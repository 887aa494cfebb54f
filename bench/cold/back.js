// The far side of the CPU benchmark: D1 and the Durable Objects, which Cloudflare runs elsewhere than the Worker.
import { WorkerEntrypoint } from 'cloudflare:workers';
import worker from './index.js';

export * from './index.js';

/** Answers a D1 binding in another process, as D1 itself would. */
async function query(db, request) {
  const statements = [await request.json()].flat().map(({ sql, params = [] }) => db.prepare(sql).bind(...params));
  const inColumns = ({ results, ...rest }) => ({
    ...rest,
    results: { columns: Object.keys(results[0] ?? {}), rows: results.map(Object.values) },
  });
  return Response.json((await db.batch(statements)).map(inColumns));
}

export default class extends WorkerEntrypoint {
  fetch(request) {
    if (new URL(request.url).hostname === 'd1') return query(this.env.DB, request);
    const [binding, name] = request.headers.get('X-Object')?.split(' ') ?? [];
    return binding ? this.env[binding].getByName(name).fetch(request) : worker.fetch(request, this.env, this.ctx);
  }

  call(binding, name, method, args) {
    return this.env[binding].getByName(name)[method](...args);
  }
}
