import { CLOSE, decodeUpdate, pageToJson, Replica } from '@edgefax/core';
import { describe, expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { faults } from '../support/packets.ts';
import { fullPage, pageOf, ttiOf } from '../support/pages.ts';
import { watch } from '../support/television.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();
const STATUS = JSON.stringify({ type: 'status', revision: 0, packetsPerSecond: 0, underruns: 0 });

/** Asks until there is no more. Returns the pages that it was sent. */
async function sync(socket, replica) {
  const sent = [];
  for (let more = true; more; ) {
    socket.send(JSON.stringify({ type: 'sync', epoch: replica.epoch, revision: replica.revision }));
    await expect.poll(() => socket.binaries.length).toBe(1);
    const update = decodeUpdate(socket.binaries.pop());
    expect(replica.follows(update)).toBe(true);
    replica.apply(update);
    sent.push(...update.pages.map(({ page }) => page));
    more = update.more;
  }
  return sent;
}

describe('carousel mode', () => {
  test('sends everything once, in parts, and then only what a client lacks', async () => {
    const { path } = await api.service(
      Array.from({ length: 120 }, (_, index) => ttiOf(100 + index, 'a', 'b', 'c', 'd')).join(''),
    );
    const replica = new Replica();
    const first = await api.socket(`${path}/stream`);
    expect(await sync(first, replica)).toHaveLength(120);
    expect(JSON.parse(first.texts[0])).toMatchObject({ type: 'hello', protocol: 1, revision: 121 });
    first.close();

    await api.must('PUT', `${path}/pages/150`, ttiOf('150', 'Edited'));
    await api.must('DELETE', `${path}/pages/151`);
    await api.must('PUT', `${path}/pages/2008`, 'OL,1,Not teletext');
    expect(await sync(await api.socket(`${path}/stream`), replica)).toEqual(['150', '151']);
    expect([replica.pages.size, replica.revision]).toEqual([119, 124]);
  });

  test('starts a client afresh if the service was made again', async () => {
    const { name, path } = await api.service(ttiOf('100', 'Old') + ttiOf('101', 'Old'));
    const [replica, socket] = [new Replica(), await api.socket(`${path}/stream`)];
    await sync(socket, replica);
    await api.must('DELETE', path);
    await expect.poll(() => socket.closedWith).toBe(CLOSE.gone);
    await api.service(['200', '201', '202'].map((id) => ttiOf(id, 'New')).join(''), {}, name);
    await sync(await api.socket(`${path}/stream`), replica);
    expect([...replica.pages.keys()]).toEqual(['200', '201', '202']);
  });

  test('answers heartbeats without waking the object, and still pushes after it has been evicted', async () => {
    const { name, path } = await api.service(ttiOf('100', 'One'));
    const socket = await api.socket(`${path}/stream`);
    await sync(socket, new Replica());
    await api.runtime.unsafeEvictDurableObject('edgefax', 'ServiceObject', { name, webSockets: 'hibernate' });
    await api.usage();
    socket.send('ping');
    await expect.poll(() => socket.texts.at(-1)).toBe('pong');
    expect(await api.usage()).toMatchObject({ objectEvents: 0, queries: 0 });
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Two'));
    await expect
      .poll(() => socket.binaries.map(decodeUpdate))
      .toMatchObject([{ from: 2, to: 3, pages: [{ page: '100' }] }]);
  });

  test('drops a client that stalls, and not the others', async () => {
    const { path } = await api.service();
    const [stalled, healthy] = [await api.socket(`${path}/stream`), await api.socket(`${path}/stream`)];
    stalled.pause();
    healthy.on('message', () => healthy.texts.splice(1).length > 0 && healthy.send(STATUS));
    const clients = async () => (await api.must('GET', `${path}/relay`)).clients.carousel;
    let edits = 0;
    while ((await clients()) === 2 && edits < 30) {
      await api.must(
        'PUT',
        `${path}/pages/100`,
        pageToJson(pageOf('100', ...new Array(400).fill(fullPage('100', ++edits).frames[0]))),
      );
    }
    expect(await clients()).toBe(1);
    await expect.poll(() => healthy.binaries.length).toBe(edits);
    stalled.resume();
    await expect.poll(() => stalled.closedWith).toBe(CLOSE.stalled);
  });

  test.each([
    ['nonsense', ['{"type":"sing"}']],
    ['too much', [JSON.stringify({ type: 'sync', epoch: '', revision: 0, more: 'x'.repeat(70_000) })]],
    ['too often', new Array(1000).fill(STATUS)],
  ])('closes a client that sends %s', async (_, messages) => {
    const socket = await api.socket(`${(await api.service()).path}/stream`);
    for (const message of messages) socket.send(message);
    await expect.poll(() => socket.closedWith).toBe(CLOSE.misbehaved);
  });

  test('refuses a protocol that it does not speak', async () => {
    await expect(api.socket(`${(await api.service()).path}/stream?protocol=2`)).rejects.toThrow('400');
  });
});

test('withdrawing access closes the sockets that had it', async () => {
  const { name, path } = await api.service();
  const device = await api.token('device', name);
  const [anonymous, pi, live] = await Promise.all([
    api.socket(`${path}/stream`),
    api.socket('/v1/device/stream', device.token),
    api.socket('/v1/device/stream?mode=live', device.token),
  ]);
  await api.must('PUT', path, { private: true });
  await expect.poll(() => anonymous.closedWith).toBe(CLOSE.refused);
  expect([anonymous.binaries, pi.closedWith]).toEqual([[], undefined]);
  await api.must('DELETE', `/v1/tokens/${device.id}`);
  await expect.poll(() => [pi.closedWith, live.closedWith]).toEqual([CLOSE.refused, CLOSE.refused]);
});

describe('live mode', () => {
  const timer = async (path) => (await api.must('GET', `${path}/relay`)).liveTimer;

  test('needs a token, carries edits, and stops with its last client', async () => {
    const { path } = await api.service(ttiOf('100', 'One'));
    await expect(api.socket(`${path}/stream?mode=live`)).rejects.toThrow('401');
    const socket = await api.socket(`${path}/stream?mode=live&even=4&odd=6`, ADMIN);
    const shown = () => watch(Buffer.concat(socket.binaries)).pages.at(-1)?.text[1];
    await expect.poll(shown).toBe('One');
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Two'));
    await expect.poll(shown).toBe('Two');
    expect([socket.binaries[0].length, faults(Buffer.concat(socket.binaries), 6), await timer(path)]).toEqual([
      420,
      [],
      true,
    ]);
    socket.close();
    await expect.poll(() => timer(path)).toBe(false);
  });

  test('over plain HTTP does the same', async () => {
    const { path } = await api.service(ttiOf('100', 'One'));
    expect((await api.get(`${path}/stream.t42`)).status).toBe(401);
    const response = await fetch(`${api.url}${path}/stream.t42`, { headers: { Authorization: `Bearer ${ADMIN}` } });
    let stream = Buffer.alloc(0);
    for await (const chunk of response.body) {
      stream = Buffer.concat([stream, chunk]);
      if (stream.length <= 42 * 400) continue;
      expect(await timer(path)).toBe(true);
      break;
    }
    expect(watch(stream).pages[0].text[1]).toBe('One');
    await expect.poll(() => timer(path)).toBe(false);
  });
});
