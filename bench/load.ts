// A load generator that costs a small part of what the server does: bare sockets, ready-made requests, and no parsing
// beyond an answer's status and length.
import { once } from 'node:events';
import { connect } from 'node:net';
import { timed } from './figure.ts';

const CONNECTIONS = 16;

/** Asks again as each answer ends, until `next` has no more. */
async function converse(port: number, next: () => Buffer | undefined): Promise<void> {
  const socket = connect(port, '127.0.0.1').setNoDelay();
  let received = '';
  function ask(): void {
    const request = next();
    if (request) socket.write(request);
    else socket.end();
  }
  socket.on('data', (chunk) => {
    received += chunk.toString('latin1');
    const head = received.indexOf('\r\n\r\n') + 4;
    if (head < 4) return;
    if (!received.startsWith('HTTP/1.1 200')) return void socket.destroy(new Error(received));
    const length = /^content-length: (\d+)/im.exec(received.slice(0, head))?.[1];
    if (length === undefined ? !received.endsWith('\r\n0\r\n\r\n') : received.length < head + Number(length)) return;
    received = '';
    ask();
  });
  ask();
  await once(socket, 'close');
}

/** Answers a second, for so many requests of one address. */
export async function rateOf(url: string, count: number): Promise<number> {
  const { host, port, pathname } = new URL(url);
  const request = Buffer.from(`GET ${pathname} HTTP/1.1\r\nHost: ${host}\r\n\r\n`);
  let sent = 0;
  const next = (): Buffer | undefined => (sent++ < count ? request : undefined);
  const time = await timed(() => Promise.all(Array.from({ length: CONNECTIONS }, () => converse(Number(port), next))));
  return (1000 * count) / time;
}
