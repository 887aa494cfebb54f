// Which failures pass by themselves, and which requests can be made twice.
import { cloudflareCause, cloudflareCode } from './cloudflare.ts';
import { detailIn, hasStatus, isBusy, Refusal, Unreachable } from './errors.ts';
import type { ApiRequest, CallOptions, Send } from './send.ts';

const WAITS_MS = [250, 1000, 2000, 4000, 8000];
const OVER_CPU = 1102;
const DAILY_LIMIT = 1027;
/** A connection that broke, as against a server that is not there. Browsers do not say which it was. */
const BROKEN = ['ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'EAI_AGAIN', 'UND_ERR_SOCKET', 'UND_ERR_CONNECT_TIMEOUT'];
/** The POSTs that change nothing more the second time. Others make a token, or show a caption. */
const REPEATABLE = /\/(pages|restore|rebuild|refresh|restores(\/.*)?|pairings|screens)(\?|$)/;

function codeOf({ status, body }: Refusal): number | undefined {
  return isBusy(status) ? cloudflareCode(body) : undefined;
}

/** Whether the server said no, as against not now. */
export const isFinal = (error: unknown): boolean => error instanceof Refusal && !isBusy(error.status);

/** Whether the request ran out of CPU, so that a smaller one may work. */
export const isTooMuch = (error: unknown): boolean => error instanceof Refusal && codeOf(error) === OVER_CPU;

/** Such as ECONNRESET. `fetch` puts it one cause down. */
export function systemCodeOf(cause: unknown): string {
  const error = cause as { code?: string; cause?: { code?: string } } | undefined;
  return error?.code ?? error?.cause?.code ?? '';
}

export const isBrokenConnection = (cause: unknown): boolean => BROKEN.includes(systemCodeOf(cause));

/** Whether asking again may work. */
function isPassing(error: unknown): error is Error {
  if (error instanceof Unreachable) return isBrokenConnection(error.cause);
  if (!(error instanceof Refusal)) return false;
  const code = codeOf(error);
  if (code !== undefined) return code !== DAILY_LIMIT;
  // Of the server's own refusals, only 500 is for a fault that it cannot explain.
  if (detailIn(error.body) !== undefined) return error.status === 500;
  return isBusy(error.status) && error.status !== 501;
}

/** Says in words what Cloudflare's error numbers mean, and that an answer with no explanation may not be ours. */
export function explainRefusal(server: string, refusal: Refusal): Refusal {
  const { status, body } = refusal;
  const code = codeOf(refusal);
  if (code !== undefined) return new Refusal(status, `${server} could not answer: ${cloudflareCause(code)}.`, body);
  if (detailIn(body) !== undefined) return refusal;
  return new Refusal(
    status,
    `${server} answered HTTP ${status}.${isBusy(status) ? '' : ' Is it an Edgefax server?'}`,
    body,
  );
}

function sleep(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', stop);
      resolve();
    }, milliseconds);
    signal?.addEventListener('abort', stop, { once: true });
  });
}

function mayRepeat({ method, url, signal, canShrink }: ApiRequest, error: unknown): boolean {
  if (signal?.aborted || (canShrink && isTooMuch(error))) return false;
  return method !== 'POST' || REPEATABLE.test(url);
}

/** Tries again, after longer and longer waits, for as long as the failure is of a kind that passes. */
export function withRetries(send: Send, warn: (message: string) => void): Send {
  return async (request) => {
    for (let tries = 0; ; tries++) {
      try {
        return await send(request);
      } catch (error) {
        // The try that seemed to fail has done the deleting.
        if (tries > 0 && request.method === 'DELETE' && hasStatus(error, 404)) return undefined;
        if (tries === WAITS_MS.length || !isPassing(error) || !mayRepeat(request, error)) throw error;
        // One failure is not worth a word.
        if (tries === 1) warn(`${error.message} Trying again.`);
        await sleep(WAITS_MS[tries] * (0.5 + Math.random() / 2), request.signal);
      }
    }
  };
}

/** Sends items together or, while that is too much for one request, half at a time. */
export async function inHalves<T>(
  items: T[],
  send: (items: T[], options: CallOptions) => Promise<unknown>,
): Promise<void> {
  try {
    await send(items, { canShrink: items.length > 1 });
  } catch (error) {
    if (items.length < 2 || !isTooMuch(error)) throw error;
    for (const half of [items.slice(0, items.length >> 1), items.slice(items.length >> 1)]) await inHalves(half, send);
  }
}
