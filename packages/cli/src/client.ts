// The API's client as the command uses it: told where the server is by flags, and putting faults in the command's words.
import {
  type ApiRequest,
  Client,
  explainRefusal,
  isBrokenConnection,
  Refusal,
  type ServiceClient,
  sendOnce,
  Unreachable,
  withRetries,
} from '@edgefax/client';
import { causeOf, Failure } from '@edgefax/core/internal';
import type { ServerFlags } from './flags.ts';
import { waitingForNewAddress } from './new-address.ts';
import { findLocalServer } from './server/registry.ts';
import { say } from './terminal.ts';

const DEFAULT_URL = 'http://127.0.0.1:8787';
const TIMEOUT_MS = 120_000;

function unreachable(server: string, cause: unknown): Failure {
  if (cause instanceof SyntaxError) return new Failure(`${server} did not answer in JSON. Is it an Edgefax server?`);
  const advice = isBrokenConnection(cause) ? '' : ' Start a server with "edgefax serve", or give --url.';
  return new Unreachable(`Cannot reach ${server}: ${causeOf(cause)}.${advice}`, { cause });
}

async function send(server: string, request: ApiRequest): Promise<unknown> {
  try {
    return await sendOnce({ ...request, cache: 'default', signal: request.signal ?? AbortSignal.timeout(TIMEOUT_MS) });
  } catch (error) {
    if (!(error instanceof Refusal)) throw unreachable(server, (error as Unreachable).cause);
    if (error.status === 401 && !request.token) throw new Refusal(401, 'Give a token with --token or EDGEFAX_TOKEN.');
    throw explainRefusal(server, error);
  }
}

/** Uses just the token given, even on the server's own computer. */
export function clientAt(url: string, token?: string): Client {
  const warn = (message: string): void => say(`warning: ${message}`);
  return new Client(
    url,
    token,
    withRetries(
      waitingForNewAddress((request) => send(url, request), warn),
      warn,
    ),
  );
}

/** A local server's token is used only for that server, so `--url` cannot leak it to another. */
export function clientFor(flags: ServerFlags): Client {
  const given = flags.url?.replace(/\/+$/, '') || undefined;
  if (given !== undefined && !(/^https?:\/\//.test(given) && URL.canParse(given)))
    throw new Failure(`The server’s address must be a URL starting with http:// or https://, not "${given}".`);
  const local = findLocalServer(given);
  const token = flags.token?.trim() || local?.token;
  if (token && /[^\x21-\x7e]/.test(token)) throw new Failure('The token has a space or an unusual character in it.');
  return clientAt(given ?? local?.url ?? DEFAULT_URL, token);
}

export function serviceFor(flags: ServerFlags & { service: string }): ServiceClient {
  return clientFor(flags).service(flags.service);
}

export function socketAddress({ url }: Client, path: string): string {
  return url.replace(/^http/, 'ws') + path;
}
