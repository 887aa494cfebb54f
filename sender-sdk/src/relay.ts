import type { Answer } from '@edgefax/client';
import { openSocket } from '@edgefax/client';
import type { Presence } from '@edgefax/core/protocols';
import type { Transport, TransportEvents } from './transport.ts';

/** Swaps a code for the lasting id of the screen that shows it. For one request, the client is not worth its size. */
export async function claimCode(server: string, code: string): Promise<string> {
  const response = await fetch(`${server}/v1/pairings`, { method: 'POST', body: JSON.stringify({ code }) });
  const body = (await response.json()) as Answer<'POST', '/v1/pairings'> & { detail: string };
  if (!response.ok) throw new Error(body.detail);
  return body.screen;
}

export function relayTransport(server: string, screen: string, events: TransportEvents): Transport {
  let isThere = false;
  const setThere = (there: boolean): void => {
    isThere = there;
    events.changed();
  };
  const socket = openSocket(`${server}/v1/screens/${screen}`, {
    message: (text) =>
      text.startsWith('{"type":"presence"') ? setThere((JSON.parse(text) as Presence).screen) : events.message(text),
    down: () => setThere(false),
  });
  return {
    state: () => (isThere ? 'CONNECTED' : 'CONNECTING'),
    send: async (message) => socket.send(JSON.stringify(message)),
    leave: () => socket.close(),
  };
}
