// An isolate keeps the pages that it has served, and serves them again for as long as their service is unchanged.
import type { Env } from '../platform/env.ts';
import { cacheableService, findRecentService } from '../reads/recent.ts';
import { holds } from './conditional.ts';

const KEPT_MS = 60_000;
const MAX_BYTES = 16 << 20;
/** What an answer is taken to weigh beside its body. */
const OVERHEAD_BYTES = 2000;

const answers = new Map<string, { version: string; until: number; body: ArrayBuffer; headers: Headers }>();
let bytes = 0;

export async function withRecentAnswers(
  request: Request,
  env: Env,
  answer: () => Response | Promise<Response>,
): Promise<Response> {
  const name = cacheableService(request);
  // Whatever is wrong with the service or the database, the route knows how to say it.
  const service = name && (await findRecentService(env, name).catch(() => undefined));
  if (!service) return answer();
  const version = `${service.epoch} ${service.revision}`;
  const known = answers.get(request.url);
  if (known?.version === version && known.until > Date.now() && !service.settings.private) {
    const { body, headers } = known;
    return holds(request, headers.get('ETag')?.slice(1, -1) ?? '')
      ? new Response(null, { status: 304, headers })
      : new Response(body, { headers });
  }
  const response = await answer();
  if (response.status !== 200) return response;
  const body = await response.arrayBuffer();
  const headers = new Headers(response.headers);
  bytes += body.byteLength + request.url.length + OVERHEAD_BYTES;
  answers.set(request.url, { version, until: Date.now() + KEPT_MS, body, headers });
  if (bytes > MAX_BYTES) {
    answers.clear();
    bytes = 0;
  }
  return new Response(body, { headers });
}
