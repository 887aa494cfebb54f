import { once } from 'node:events';
import { connect } from 'node:net';
import { parseOutputOptions } from '@edgefax/transmitter';
import { expect, onTestFinished, test } from 'vitest';
import { folder } from '../support/files.ts';
import { faults } from '../support/packets.ts';
import { ttiOf } from '../support/pages.ts';
import { BIN, edgefax, NODE_18, start, startEdgefax, TRANSMITTER } from '../support/processes.ts';
import { showing } from '../support/teletext.ts';
import { watch } from '../support/television.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const FRAME = 1344;
const pages = () => folder({ 'a.tti': ttiOf('100', 'Hello BBC') });

async function portOf(process) {
  await expect.poll(() => process.stderr).toMatch(/Serving packets on 127\.0\.0\.1:\d+/);
  return Number(/:(\d+)\.$/m.exec(process.stderr)[1]);
}

async function tuneIn(port, isReading = true) {
  const socket = connect(port, '127.0.0.1').on('error', () => undefined);
  onTestFinished(() => socket.destroy());
  await once(socket, 'connect');
  const chunks = [];
  if (isReading) socket.on('data', (chunk) => chunks.push(chunk));
  const frames = () => Math.floor(Buffer.concat(chunks).length / FRAME);
  const lines = () => Array.from({ length: 32 * frames() }, (_, line) => 42 * line);
  const bytes = () => Buffer.concat(chunks);
  /** As BeebEm does, it skips a line whose first byte is 0. */
  function t42() {
    const all = bytes();
    return Buffer.concat(lines().flatMap((at) => (all[at] === 0 ? [] : all.subarray(at, at + 42))));
  }
  return { socket, frames, bytes, t42 };
}

test('an emulator gets whole frames of two fields of 16 lines, with zeros in those not used', async () => {
  const { name, path } = await api.service(ttiOf('100', 'One'), { linesPerField: 12 });
  const pi = start(NODE_18, [TRANSMITTER, '--url', api.url, '--service', name, '--packet-server', '0']);
  const beeb = await tuneIn(await portOf(pi));
  beeb.socket.end('Whatever it sends is ignored');
  await expect.poll(() => showing(beeb.t42())).toBe('One');
  await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Two'));
  await expect.poll(() => watch(beeb.t42()).pages.at(-1)?.text[1]).toBe('Two');
  const { bytes } = await pi.stop();
  const used = Array.from({ length: 64 }, (_, line) =>
    beeb
      .bytes()
      .subarray(42 * line, 42 * line + 42)
      .some(Boolean),
  );
  expect(used).toEqual(used.map((_, line) => line % 16 < 12));
  expect([faults(beeb.t42(), 12), bytes.includes(beeb.t42().subarray(0, 42 * 240))]).toEqual([[], true]);
});

test('a client that stops reading is dropped, and the others lose nothing', async () => {
  const pi = startEdgefax(['stream', pages(), '--packet-server', '0']);
  const port = await portOf(pi);
  const [stalled, beeb] = [await tuneIn(port, false), await tuneIn(port)];
  await expect.poll(() => pi.stderr, { timeout: 60_000 }).toMatch(/Dropped a client/);
  await once(stalled.socket.resume(), 'close').catch(() => undefined);
  const mark = beeb.frames();
  await expect.poll(() => beeb.frames()).toBeGreaterThan(mark + 10);
  const { bytes, stderr } = await pi.stop();
  expect([bytes.includes(beeb.t42().subarray(0, (mark + 10) * FRAME)), stderr.match(/Dropped/g).length]).toEqual([
    true,
    1,
  ]);
});

test('nor do they wait for a stalled reader of stdout', async () => {
  const script = 'exec "$0" "$1" stream "$2" --packet-server 0 > >(exec tail --pid=$$ -f /dev/null 2>&-)';
  const pi = start('bash', ['-c', script, process.execPath, BIN, pages()]);
  const beeb = await tuneIn(await portOf(pi));
  await expect.poll(() => beeb.frames()).toBeGreaterThan(60);
  expect(showing(beeb.t42())).toBe('Hello BBC');
});

test('a port that is taken is named', async () => {
  const first = startEdgefax(['stream', pages(), '--packet-server', '0']);
  const port = await portOf(first);
  expect(await edgefax(['stream', pages(), '--packet-server', `${port}`])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`Cannot serve packets on 127.0.0.1:${port}`),
  });
  await first.stop();
});

test('it is for this computer alone unless a host is given, and has room for 16 lines', () => {
  const addressOf = (packetServer, more) => parseOutputOptions({ packetServer, ...more }).packetServer;
  expect(['19761', '0.0.0.0:19762', '[::1]:5'].map((text) => addressOf(text))).toEqual([
    { host: '127.0.0.1', port: 19761 },
    { host: '0.0.0.0', port: 19762 },
    { host: '::1', port: 5 },
  ]);
  expect(() => addressOf('beeb')).toThrow(/takes a port/);
  expect(() => addressOf('19761', { lines: '17' })).toThrow(/at most 16 lines/);
});
