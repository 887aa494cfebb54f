// Anonymous reads of a page are answered from memory until the end of the second, which is as long as a clock on it
// stays right. So a crowd costs the database no more than one visitor does.
import { acceptsCached, expiring } from '../reads/cache.ts';
import { holds } from './conditional.ts';

/** How a route's answer says that it may be cached. It does not leave the Worker. */
export const CACHEABLE_HEADER = 'X-Edgefax-Cacheable';

const MAX_BYTES = 8 << 20;

interface Cached {
  tag: string;
  headers: Headers;
  body: ArrayBuffer;
}

const currentCache = expiring(1000, () => ({ byUrl: new Map<string, Cached>(), bytes: 0 }));

export async function withResponseCache(request: Request, respond: () => Promise<Response>): Promise<Response> {
  if (!acceptsCached(request)) return respond();
  // If a write comes while the route is running, its answer goes into a cache that has been dropped.
  const cache = currentCache();
  let cached = cache.byUrl.get(request.url);
  if (!cached) {
    const response = await respond();
    if (!response.headers.has(CACHEABLE_HEADER)) return response;
    const headers = new Headers(response.headers);
    for (const name of [CACHEABLE_HEADER, 'Content-Length']) headers.delete(name);
    cached = { tag: headers.get('ETag')?.slice(1, -1) ?? '', headers, body: await response.arrayBuffer() };
    cache.bytes += cached.body.byteLength + request.url.length;
    if (cache.bytes <= MAX_BYTES) cache.byUrl.set(request.url, cached);
  }
  const { tag, headers, body } = cached;
  return holds(request, tag) ? new Response(null, { headers, status: 304 }) : new Response(body, { headers });
}
