import type { Client } from '@edgefax/client';
import { causeOf } from '@edgefax/core/internal';
import WebSocket from 'ws';
import { socketAddress } from '../client.ts';
import type { SlowLine } from './slow-line.ts';

export interface ViewdataCall {
  type(keys: Uint8Array): void;
  hangUp(): void;
  /** Resolves when the call is over: with the cause, unless it ended in the ordinary way. */
  ended: Promise<string | undefined>;
}

/** The service that a caller gets when none is named: a viewdata one if there is one, and the demo last. */
export async function defaultService(client: Client): Promise<string | undefined> {
  const { services } = await client.call('GET', '/v1/services');
  const rank = ({ service, viewdata }: (typeof services)[number]): number =>
    2 * Number(service.startsWith('demo')) + Number(!viewdata);
  return services.filter((each) => !each.private).sort((a, b) => rank(a) - rank(b))[0]?.service;
}

/** Calls a service, sending what it draws down `line`. */
export function call(client: Client, service: string, line: SlowLine): ViewdataCall {
  const { token } = client;
  const address = socketAddress(client, `/v1/services/${service}/viewdata${line.baud ? `?baud=${line.baud}` : ''}`);
  const socket = new WebSocket(address, {
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    closeTimeout: 200,
  } as WebSocket.ClientOptions);
  const early: Uint8Array[] = [];
  socket.on('open', () => early.length > 0 && socket.send(Buffer.concat(early.splice(0))));
  socket.on('message', (data, isBinary) => (isBinary ? line.send(data as Buffer) : line.cancel()));
  return {
    type(keys) {
      if (socket.readyState === WebSocket.OPEN) socket.send(keys);
      else if (early.length < 100) early.push(keys);
    },
    hangUp: () => socket.terminate(),
    ended: new Promise((resolve) => {
      socket.on('error', (error) =>
        resolve(/ 404$/.test(error.message) ? `there is no service "${service}"` : causeOf(error)),
      );
      socket.on('close', (code, reason) =>
        resolve(code === 1000 && String(reason) === 'goodbye' ? undefined : String(reason) || 'the connection was cut'),
      );
    }),
  };
}
