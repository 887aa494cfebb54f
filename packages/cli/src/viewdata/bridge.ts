// Viewdata on TCP. Workers cannot listen on a port, so this takes the calls and passes each to the Worker's WebSocket.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@edgefax/client';
import { causeOf, Failure, printable } from '@edgefax/core/internal';
import { call, defaultService, type ViewdataCall } from './call.ts';
import { SlowLine } from './slow-line.ts';
import { Telnet } from './telnet.ts';

export interface LineFlags {
  baud?: number | undefined;
  parity?: boolean | undefined;
  telnet?: boolean | undefined;
}

export interface BridgeOptions extends LineFlags {
  host: string;
  port: number;
  service: string | undefined;
}

const MAX_CALLERS = 200;
/** A modem takes this long to settle, and sends noise meanwhile. */
const MODEM_MS = 2000;
const MAX_UNREAD_BYTES = 1024 * 1024;

const withEvenParity = (byte: number): number =>
  (byte & 0x7f) | (((byte & 0x7f).toString(2).replace(/0/g, '').length & 1) << 7);

async function answer(
  socket: Socket,
  client: Client,
  { service, baud, parity, telnet: offersTelnet }: BridgeOptions,
): Promise<void> {
  const telnet = new Telnet();
  const line = new SlowLine(baud, (bytes) => {
    if (socket.writableLength > MAX_UNREAD_BYTES) socket.destroy();
    else socket.write(telnet.escape(parity ? bytes.map(withEvenParity) : bytes));
  });
  let connected: ViewdataCall | undefined;
  socket.setNoDelay().on('error', () => undefined);
  socket.on('close', () => {
    line.cancel();
    connected?.hangUp();
  });
  const name = service ?? (await defaultService(client).catch(() => undefined));
  socket.on('data', (bytes: Buffer) => {
    const { keys, replies } = telnet.receive(bytes);
    if (replies.length > 0) socket.write(replies);
    if (telnet.isSpoken) line.baud = undefined;
    if (keys.length > 0) connected?.type(parity ? keys.map((key) => key & 0x7f) : keys);
  });
  if (offersTelnet) socket.write(telnet.offer());
  if (baud) await sleep(MODEM_MS);
  if (socket.destroyed) return;
  connected = name === undefined ? undefined : call(client, name, line);
  const cause = connected ? await connected.ended : 'there is no service to call';
  if (cause) line.send(Buffer.from(`\x0c\r\nSorry: ${printable(cause, 200)}.\r\n`));
  line.finish(() => socket.end());
}

/** Resolves once it is listening, with the port and a way to stop. */
export async function startBridge(client: Client, options: BridgeOptions): Promise<{ port: number; stop(): void }> {
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    answer(socket, client, options);
  });
  server.maxConnections = MAX_CALLERS;
  await once(server.listen(options.port, options.host), 'listening').catch((error) => {
    throw new Failure(
      `Cannot take viewdata calls on port ${options.port}: ${error.code === 'EADDRINUSE' ? 'it is in use' : causeOf(error)}.`,
    );
  });
  return {
    port: (server.address() as AddressInfo).port,
    stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
