// Which failures pass by themselves, and which requests can be made twice.
import { setTimeout as sleep } from 'node:timers/promises';
import { cloudflareCause, cloudflareCode } from '@edgefax/client';
import { causeOf, Failure } from '@edgefax/core/internal';
import { say } from './terminal.ts';

const WAITS_MS = [250, 1000, 2000, 4000, 8000];
const OVER_CPU = 1102;
const DAILY_LIMIT = 1027;
/** A connection that broke, as against a server that is not there. */
const BROKEN = ['ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'EAI_AGAIN', 'UND_ERR_SOCKET', 'UND_ERR_CONNECT_TIMEOUT'];
/** The POSTs that change nothing more the second time. Others make a token, or show a caption. */
const REPEATABLE = /\/(pages|restore|rebuild|refresh|restores(\/.*)?|pairings|screens)(\?|$)/;

/** The server, or Cloudflare in front of it, said no. */
export class Refusal extends Failure {
  readonly status: number;
  /** Whether asking again may work. */
  readonly isPassing: boolean;
  /** Whether the request ran out of CPU, so that a smaller one may work. */
  readonly isTooMuch: boolean;

  constructor(status: number, detail: string, { isPassing = false, isTooMuch = false } = {}) {
    super(detail);
    this.status = status;
    this.isPassing = isPassing;
    this.isTooMuch = isTooMuch;
  }
}

export class Unreachable extends Failure {
  readonly isPassing: boolean;

  constructor(server: string, error: unknown) {
    const { code, cause } = error as NodeJS.ErrnoException;
    const isPassing = BROKEN.includes(code ?? (cause as NodeJS.ErrnoException | undefined)?.code ?? '');
    super(
      `Cannot reach ${server}: ${causeOf(error)}.${isPassing ? '' : ' Start a server with "edgefax serve", or give --url.'}`,
    );
    this.isPassing = isPassing;
  }
}

function detailIn(body: string): string | undefined {
  try {
    const { detail, error } = JSON.parse(body);
    return [detail, error].find((each) => typeof each === 'string');
  } catch {
    return undefined;
  }
}

const isBusyStatus = (status: number): boolean => status >= 500 || status === 429;

/** Whether the server said no, as against not now. */
export const isFinal = (error: unknown): boolean => error instanceof Refusal && !isBusyStatus(error.status);

export function refusalOf(server: string, status: number, body: string): Refusal {
  const code = cloudflareCode(body);
  const detail = detailIn(body);
  const isBusy = isBusyStatus(status);
  if (code !== undefined && isBusy)
    return new Refusal(status, `${server} could not answer: ${cloudflareCause(code)}.`, {
      isPassing: code !== DAILY_LIMIT,
      isTooMuch: code === OVER_CPU,
    });
  // Of the server's own refusals, only 500 is for a fault that it cannot explain.
  if (detail !== undefined) return new Refusal(status, detail, { isPassing: status === 500 });
  const doubt = isBusy ? '' : ' Is it an Edgefax server?';
  return new Refusal(status, `${server} answered HTTP ${status}.${doubt}`, { isPassing: isBusy && status !== 501 });
}

export function isRepeatable(method: string, path: string): boolean {
  return method !== 'POST' || REPEATABLE.test(path);
}

export interface RetryOptions {
  signal?: AbortSignal | undefined;
  /** Whether the caller would rather ask for less than ask again, if the request runs out of CPU. */
  canShrink?: boolean | undefined;
}

/** Tries again, after longer and longer waits, for as long as the failure is of a kind that passes. */
export async function retrying<T>(
  attempt: (isAgain: boolean) => Promise<T>,
  { signal, canShrink }: RetryOptions,
): Promise<T> {
  for (let tries = 0; ; tries++) {
    try {
      return await attempt(tries > 0);
    } catch (error) {
      const isPassing = (error instanceof Refusal || error instanceof Unreachable) && error.isPassing;
      if (!isPassing || tries === WAITS_MS.length || signal?.aborted || (canShrink && isTooMuch(error))) throw error;
      // One failure is not worth a word.
      if (tries === 1) say(`warning: ${error.message} Trying again.`);
      await sleep(WAITS_MS[tries] * (0.5 + Math.random() / 2), undefined, { signal });
    }
  }
}

export const isTooMuch = (error: unknown): error is Refusal => error instanceof Refusal && error.isTooMuch;

/** Sends items together or, while that is too much for one request, half at a time. */
export async function inHalves<T>(
  items: T[],
  send: (items: T[], options: RetryOptions) => Promise<unknown>,
): Promise<void> {
  try {
    await send(items, { canShrink: items.length > 1 });
  } catch (error) {
    if (items.length < 2 || !isTooMuch(error)) throw error;
    for (const half of [items.slice(0, items.length >> 1), items.slice(items.length >> 1)]) await inHalves(half, send);
  }
}
