import type { ApiRequest, ServiceClient } from '@edgefax/client';
import { Client, explainRefusal, Refusal, sendOnce, WRITE_MS, withRetries } from '@edgefax/client';
import { storedToken } from '../stored.ts';

async function send(request: ApiRequest): Promise<unknown> {
  try {
    return await sendOnce(request, WRITE_MS);
  } catch (error) {
    throw error instanceof Refusal ? explainRefusal(location.host, error) : error;
  }
}

/** As whoever is signed in now. */
export function signedIn(): Client {
  return new Client(location.origin, storedToken.get(), withRetries(send, console.warn));
}

/** What a section is given. */
export interface Context {
  service: string;
  /** The service's own routes. */
  client: ServiceClient;
  /** Draws the section afresh. */
  reload(): Promise<void>;
  /** Aborts when the section is left. */
  signal: AbortSignal;
}

export type Section = (context: Context) => Promise<Node[]>;
