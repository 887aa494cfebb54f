import { abandonedRestores } from './backup/stage.ts';
import type { Env } from './platform/env.ts';
import { overdueCopies } from './reads/kv-copier.ts';
import { serviceObject } from './relay/stub.ts';
import { sourceObject } from './sources/stub.ts';
import { dueSweeps } from './store/retention.ts';
import { ensureSchema } from './store/schema.ts';
import { dueSources } from './store/sources.ts';

/** Of each kind. What is left over is first in line a minute later. */
const JOBS_PER_TICK = 20;

/** It only finds what is due. Each service's or source's own object does the work. */
export async function tick(env: Env): Promise<void> {
  await ensureSchema(env.DB);
  const jobs = [
    ...(await overdueCopies(env, JOBS_PER_TICK)).map((service) => serviceObject(env, service).copySoon()),
    ...(await dueSources(env.DB, JOBS_PER_TICK)).map((key) => sourceObject(env, key).refresh(key)),
    ...(await dueSweeps(env.DB, JOBS_PER_TICK)).map((service) => serviceObject(env, service).sweep()),
    ...(await abandonedRestores(env.DB, JOBS_PER_TICK)).map(({ service, id }) =>
      serviceObject(env, service).abandonRestore(id),
    ),
  ];
  await Promise.all(jobs.map((job) => job.catch(console.error)));
}
