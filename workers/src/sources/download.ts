import { splitCredentials } from '../platform/credentials.ts';
import { Problem } from '../platform/problem.ts';
import { charsetOf, readBody } from '../platform/read-body.ts';
import { VERSION } from '../platform/version.ts';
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
  accept: string;
  /** An address at which a provider can reach whoever runs this. */
  contact: string | undefined;
}

/** The provider has said when to ask again. */
export class Deferred extends Error {
  readonly seconds: number;

  constructor(message: string, seconds: number) {
    super(message);
    this.seconds = seconds;
  }
}

const MAX_RETRY_SECONDS = 7 * 86_400;

function refusalOf({ status, headers }: Response): Error {
  const answer = `it answered HTTP ${status}`;
  if (status === 410)
    return new Deferred(`${answer}, gone for good, so it is not fetched again until you ask`, Infinity);
  const after = (status === 429 || status === 503) && headers.get('Retry-After')?.trim();
  // The provider's own clock, if it gives it, so that ours need not be right.
  const now = Date.parse(headers.get('Date') ?? '') || Date.now();
  const seconds = after && (/^\d+$/.test(after) ? Number(after) : (Date.parse(after) - now) / 1000);
  if (!seconds || seconds < 0) return new Error(answer);
  const wait = Math.min(seconds, MAX_RETRY_SECONDS);
  return new Deferred(`${answer}, and asked to be left for ${Math.ceil(wait / 60)} min`, wait);
}

type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export function privateAddress({ hostname }: URL): Error {
  return new Error(
    `${hostname} is a private address, which must be allowed: allowPrivate in the API, or --allow-private`,
  );
}

/** Credentials follow a redirect only within their origin, or from its http to its https. */
const isSameSite = (from: URL, to: URL): boolean =>
  to.origin === from.origin || (to.host === from.host && to.protocol === 'https:');

async function follow(
  { url: address, allowPrivate, validators, accept, contact }: Wanted,
  fetch: Fetch,
  signal: AbortSignal,
): Promise<Response> {
  const { url: first, headers: credentials } = splitCredentials(address);
  const reach = contact?.replace(/[^ -~]|[()]/g, '');
  const headers = {
    'User-Agent': `Edgefax/${VERSION} (teletext service${reach ? `; ${reach}` : ''})`,
    Accept: accept,
    ...(validators?.etag && { 'If-None-Match': validators.etag }),
    ...(validators?.modified && { 'If-Modified-Since': validators.modified }),
  };
  for (let [url, hops] = [new URL(first), 0]; hops <= SOURCE_LIMITS.redirects; hops++) {
    if (!/^https?:$/.test(url.protocol)) throw new Error('it redirects to an address that is not http or https');
    if (!allowPrivate && isPrivate(url)) throw privateAddress(url);
    const sent = isSameSite(new URL(first), url) ? { ...headers, ...credentials } : headers;
    const response = await fetch(url.href, { headers: sent, signal, redirect: 'manual' }).catch(() => {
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
    if (response.status !== 200) throw refusalOf(response);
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
