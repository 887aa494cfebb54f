import { detailIn, Refusal, Unreachable } from './errors.ts';

export interface CallOptions {
  /** Takes the place of the time limit. */
  signal?: AbortSignal | undefined;
  /** Whether the caller would rather ask for less than ask again, if the request runs out of CPU. */
  canShrink?: boolean | undefined;
  /** Has the `Response` itself returned, for an answer that is not JSON or has no end. */
  isRaw?: boolean | undefined;
  headers?: Record<string, string>;
}

export interface ApiRequest extends CallOptions {
  method: string;
  url: string;
  token?: string | undefined;
  body?: string | undefined;
  /** `no-cache` unless given. That sends Cache-Control, which takes a request past the Worker's own brief memory. */
  cache?: 'default' | 'no-cache' | 'no-store';
}

/** Gives the answer's JSON, or throws a `Refusal` or an `Unreachable`. */
export type Send = (request: ApiRequest) => Promise<unknown>;

/** A read gives up before a sender that is waiting on it does. */
const READ_MS = 8000;
export const WRITE_MS = 60_000;

export async function sendOnce(
  { method, url, token, body, signal, isRaw, headers, cache = 'no-cache' }: ApiRequest,
  timeoutMs = method === 'GET' ? READ_MS : WRITE_MS,
): Promise<unknown> {
  // The first Chromecast has no AbortSignal.timeout.
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), timeoutMs);
  if (token) headers = { ...headers, Authorization: `Bearer ${token}` };
  let response: Response;
  let text: string;
  try {
    response = await fetch(url, { method, headers, body, cache, signal: signal ?? patience.signal });
    if (response.ok && isRaw) return response;
    if (response.ok) return response.status === 204 ? undefined : await response.json();
    text = await response.text().catch(() => '');
  } catch (cause) {
    throw new Unreachable(`Cannot reach ${new URL(url).host}.`, { cause });
  } finally {
    clearTimeout(timer);
  }
  throw new Refusal(response.status, detailIn(text) ?? `The server answered HTTP ${response.status}.`, text);
}
