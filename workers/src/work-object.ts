// On the free plan a request to the Worker has 10 ms of CPU, and in a new isolate one query takes most of that. A
// Durable Object has 30 seconds. So the Worker answers only from its cache, and passes all else to an object nearby.
import { DurableObject } from 'cloudflare:workers';
import { app } from './app.ts';
import { tick } from './cron.ts';
import type { Env } from './platform/env.ts';
import { isOverrun } from './platform/failures.ts';
import { isForTelstar } from './platform/problem.ts';

/** One for each of Cloudflare's data centres, and one for the cron trigger. It stores nothing. */
export class WorkObject extends DurableObject<Env> {
  override async fetch(request: Request): Promise<Response> {
    return app.fetch(request, this.env);
  }

  tick(): Promise<void> {
    return tick(this.env);
  }
}

export function runCron(env: Env): Promise<void> {
  return env.WORK_IN === 'worker'
    ? tick(env)
    : (env.WORK as DurableObjectNamespace<WorkObject>).getByName('cron').tick();
}

export async function runRoute(request: Request, env: Env): Promise<Response> {
  if (env.WORK_IN === 'worker') return app.fetch(request, env);
  try {
    return await env.WORK.getByName(String(request.cf?.colo)).fetch(request);
  } catch (error) {
    // A write must not run twice, and some of Telstar's routes write on a GET.
    if (request.method !== 'GET' || isForTelstar(request) || isOverrun(error)) throw error;
    // As when the day's requests to objects are used up. Most reads fit the Worker's own time.
    console.error(error);
    return app.fetch(request, env);
  }
}
