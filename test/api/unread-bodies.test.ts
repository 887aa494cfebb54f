// A client that is cut off while it is still sending sees EPIPE, and never the answer.
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const { path } = await api.service();
const [PARTS, PART] = [9, Buffer.alloc(1 << 20)];

async function begin(method, address, token) {
  const socket = connect(api.port, '127.0.0.1');
  const call = { socket, answer: '' };
  socket.on('data', (bytes) => Object.assign(call, { answer: call.answer + bytes })).on('error', () => undefined);
  onTestFinished(() => socket.destroy());
  await once(socket, 'connect');
  socket.write(
    `${method} ${address} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer ${token}\r\nContent-Length: ${PARTS * PART.length}\r\n\r\n`,
  );
  return call;
}

test.each([
  [413, 'POST', `${path}/pages`, ADMIN],
  [401, 'POST', `${path}/pages`, 'forged'],
  [404, 'POST', '/nowhere', ADMIN],
  [405, 'POST', '/healthz', ADMIN],
  [204, 'DELETE', `${path}/notice`, ADMIN],
])('%i waits for the last of a body that was not wanted', async (status, ...request) => {
  const call = await begin(...request);
  for (let part = 0; part < PARTS; part++) {
    await sleep(20);
    expect(call.answer).toBe('');
    await new Promise((sent, failed) => call.socket.write(PART, (error) => (error ? failed(error) : sent())));
  }
  await expect.poll(() => call.answer).toMatch(`HTTP/1.1 ${status}`);
});

test('a client that holds its body back is answered all the same', async () => {
  const call = await begin('POST', `${path}/pages`, ADMIN);
  await expect.poll(() => call.answer).toMatch('HTTP/1.1 413');
});
