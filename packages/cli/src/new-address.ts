// A new workers.dev name takes some minutes to resolve, and to get its certificate.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Send, systemCodeOf, Unreachable } from '@edgefax/client';

const TRIES = 30;
const PAUSE_MS = 10_000;

/** Neither lets a request through, so any can be made again. */
function isNotYetThere(url: string, error: unknown): boolean {
  const code = error instanceof Unreachable ? systemCodeOf(error.cause) : '';
  return new URL(url).hostname.endsWith('.workers.dev') && /^ENOTFOUND$|HANDSHAKE_FAILURE$/.test(code);
}

export function waitingForNewAddress(send: Send, warn: (message: string) => void, pauseMs = PAUSE_MS): Send {
  return async (request) => {
    for (let tries = 0; ; tries++) {
      try {
        return await send(request);
      } catch (error) {
        if (tries === TRIES || !isNotYetThere(request.url, error)) throw error;
        if (tries === 0)
          warn(
            `${new URL(request.url).host} is not there yet. If it is newly deployed, it soon will be: waiting up to five minutes.`,
          );
        await sleep(pauseMs, undefined, { signal: request.signal });
      }
    }
  };
}
