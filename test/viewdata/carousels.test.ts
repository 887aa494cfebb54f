// A call that nobody is typing on.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { telstarOf, ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();
const turning = (id) => telstarOf(id, `Frame ${id}`, { carousel: true, 'routing-table': new Array(11).fill(0) });
const heardOn = (socket) => Buffer.concat(socket.binaries).toString('latin1');
const turnsOn = (socket) => heardOn(socket).split('Frame 0a').length - 1;

async function call(settings) {
  const { name, path } = await api.service([turning('0a')], { carouselSeconds: 1, ...settings });
  const { token, id } = await api.token('reader', name);
  return { id, path, socket: await api.socket(`${path}/viewdata`, settings.private ? token : undefined) };
}

test('a carousel keeps turning, within the queries that one event may make', async () => {
  const { socket } = await call({});
  await expect.poll(() => turnsOn(socket), { timeout: 40_000 }).toBeGreaterThan(21);
  expect(heardOn(socket)).not.toMatch('not Found');
  socket.terminate();
});

test.each([
  ['its token is revoked', { private: true }, ({ id }) => api.must('DELETE', `/v1/tokens/${id}`)],
  ['its service is made private', {}, ({ path }) => api.must('PUT', path, { private: true })],
])('is cut off at the next turn when %s', async (_, settings, withdraw) => {
  const line = await call(settings);
  await expect.poll(() => turnsOn(line.socket)).toBeGreaterThan(1);
  await withdraw(line);
  await api.must('POST', `${line.path}/pages`, [{ ...turning('0a'), content: { data: 'Secret', type: 'markup' } }]);
  await expect.poll(() => line.socket.closedWith).toBe(4001);
  expect(heardOn(line.socket)).not.toMatch('Secret');
});

// Local workerd hibernates an object as Cloudflare does: after ten seconds, unless a timer or a request is waiting.
test('hibernates, and carries on where it was: in a carousel, its history, and half of a number', async () => {
  const { path } = await api.service(ttiOf('100', 'Index') + ttiOf('200', 'First', 'Second', 'Third'));
  const socket = await api.socket(`${path}/viewdata`);
  async function type(keys, answer) {
    socket.binaries.length = 0;
    socket.send(keys);
    await expect.poll(() => heardOn(socket)).toMatch(answer);
  }
  await expect.poll(() => heardOn(socket)).toMatch('Index');
  await type('200', 'First');
  await type('*', '*');
  const { terminals } = await api.usage();
  await sleep(12_000);
  await type('00', /First.*1\/3/s);
  expect([terminals > 0, (await api.usage()).terminals]).toEqual([true, 1]);
  await type('*_', 'First');
  await type('*_', 'Index');
  socket.terminate();
});

test('is hung up after five minutes with no key, even on a carousel', async () => {
  const { socket } = await call({});
  await expect.poll(() => turnsOn(socket)).toBeGreaterThan(0);
  await api.advanceClock(301_000);
  await expect.poll(() => socket.closedWith).toBe(1000);
  await api.setClock(undefined);
});
