import { Problem } from '../platform/problem.ts';
import { charsetOf, readBody } from '../platform/read-body.ts';
import { isPrivate } from './addresses.ts';

export const SOURCE_LIMITS = { bytes: 8 << 20, feedBytes: 2 << 20, seconds: 15, redirects: 5 };

/** What the last answer said of itself. */
export interface Validators {
  etag: string | null;
  modified: string | null;
}

export interface Wanted {
  url: string;
  allowPrivate: boolean;
  mostBytes: number;
  validators: Validators | undefined;
}

type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export function privateAddress({ hostname }: URL): Error {
  return new Error(
    `${hostname} is a private address, which must be allowed: allowPrivate in the API, or --allow-private`,
  );
}

async function follow(
  { url: first, allowPrivate, validators }: Wanted,
  fetch: Fetch,
  signal: AbortSignal,
): Promise<Response> {
  const headers = {
    'User-Agent': 'Edgefax',
    ...(validators?.etag && { 'If-None-Match': validators.etag }),
    ...(validators?.modified && { 'If-Modified-Since': validators.modified }),
  };
  for (let [url, hops] = [new URL(first), 0]; hops <= SOURCE_LIMITS.redirects; hops++) {
    if (!/^https?:$/.test(url.protocol)) throw new Error('it redirects to an address that is not http or https');
    if (!allowPrivate && isPrivate(url)) throw privateAddress(url);
    const response = await fetch(url.href, { headers, signal, redirect: 'manual' }).catch(() => {
      throw new Error(`${url.host} could not be reached`);
    });
    const location = response.status >= 300 && response.status < 400 ? response.headers.get('Location') : null;
    if (location === null) return response;
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new Error(`it redirects more than ${SOURCE_LIMITS.redirects} times`);
}

/** The whole of an address's content; undefined if it has not changed. An error's message is fit for the status. */
export async function download(
  wanted: Wanted,
  fetch: Fetch,
): Promise<{ bytes: Uint8Array; encoding: string | undefined; validators: Validators } | undefined> {
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), 1000 * SOURCE_LIMITS.seconds);
  try {
    const response = await follow(wanted, fetch, patience.signal);
    if (response.status === 304 && wanted.validators) return undefined;
    if (response.status !== 200) throw new Error(`it answered HTTP ${response.status}`);
    const bytes = await readBody(response, wanted.mostBytes).catch((error) => {
      throw new Error(
        error instanceof Problem ? `it is over the limit of ${wanted.mostBytes >> 20} MB` : 'its answer broke off',
      );
    });
    return {
      bytes,
      encoding: charsetOf(response),
      validators: { etag: response.headers.get('ETag'), modified: response.headers.get('Last-Modified') },
    };
  } catch (error) {
    throw patience.signal.aborted ? new Error(`it took more than ${SOURCE_LIMITS.seconds} seconds`) : error;
  } finally {
    clearTimeout(timer);
    patience.abort();
  }
}
