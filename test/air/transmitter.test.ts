// The one-file transmitter, on Node 18, against real workerd and a stand-in for `teletext`.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ADMIN, apiAt } from '../support/api.ts';
import { folder } from '../support/files.ts';
import { faults, parsePackets, transmissions } from '../support/packets.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax, NODE_18, serve, start, TRANSMITTER } from '../support/processes.ts';
import { startProxy } from '../support/proxy.ts';
import { showing, supervised } from '../support/teletext.ts';
import { watch } from '../support/television.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();

const transmit = (url, args, env) => start(NODE_18, [TRANSMITTER, '--url', url, ...args], { env });
const supervise = (args, env) =>
  supervised((more, settings) => transmit(api.url, [...args, ...more], { ...settings, ...env }));
const clocks = (stream) =>
  new Set(
    parsePackets(stream)
      .filter(({ row }) => row === 0)
      .map(({ text }) => text.slice(-8)),
  ).size;

test('is one small file that the Worker serves, and writes exactly the stream asked for', async () => {
  expect(statSync(TRANSMITTER).size).toBeLessThan(150_000);
  expect((await api.get('/pi/transmitter.cjs')).bytes.equals(readFileSync(TRANSMITTER))).toBe(true);
  const { name } = await api.service('PN,130\nOL,3,Grüße aus Köln\n');
  const { code, bytes } = await transmit(api.url, ['--service', name, '--seconds', '2', '-m', '0xF000', '-o', '0xFF00'])
    .done;
  expect([code, bytes.length / 42, faults(bytes, 12)]).toEqual([0, 50 * 20, []]);
  expect(watch(bytes).pages[0].text[3]).toBe('Grüße aus Köln');
});

test('stays on air while the server is killed, and picks up edits made in the outage', async () => {
  const env = { EDGEFAX_TOKEN: ADMIN };
  const first = await serve({ env });
  const { name, path } = await apiAt(first.url).service(ttiOf('100', 'Before') + ttiOf('101', 'Doomed'));
  const pi = transmit(first.url, ['--service', name]);
  await expect.poll(() => [showing(pi.bytes), showing(pi.bytes, '101')]).toEqual(['Before', 'Doomed']);
  await first.process.stop('SIGKILL');
  await expect.poll(() => pi.stderr).toMatch(/Staying on air/);
  const mark = pi.bytes.length;
  await expect.poll(() => clocks(pi.bytes.subarray(mark))).toBeGreaterThan(2);
  expect(showing(pi.bytes)).toBe('Before');

  const elsewhere = await serve({ env, data: first.data });
  await apiAt(elsewhere.url).must('PUT', `${path}/pages/100`, ttiOf('100', 'During'));
  await apiAt(elsewhere.url).must('DELETE', `${path}/pages/101`);
  await elsewhere.process.stop();
  await serve({ env, data: first.data, port: first.port });
  await expect
    .poll(() => [showing(pi.bytes), showing(pi.bytes, '101')], { timeout: 45_000, interval: 200 })
    .toEqual(['During', undefined]);
  expect(faults((await pi.stop()).bytes)).toEqual([]);
});

test('notices a link that has gone silent', async () => {
  const [{ name, path }, proxy] = [await api.service(ttiOf('100', 'One')), await startProxy(api.port)];
  const pi = transmit(proxy.url, ['--service', name], { EDGEFAX_HEARTBEAT_SECONDS: '1' });
  await expect.poll(() => showing(pi.bytes)).toBe('One');
  proxy.silence();
  await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Two'));
  await expect.poll(() => showing(pi.bytes)).toBe('Two');
  expect((await pi.stop()).stderr).toMatch(/gone silent/);
});

describe('with no server', () => {
  test('boots from its cache, which it writes rarely, and replaces one that is corrupt', async () => {
    const [{ name, path }, proxy, cache] = [
      await api.service(ttiOf('100', 'One')),
      await startProxy(api.port),
      folder(),
    ];
    const file = join(cache, `${name}.cache`);
    const run = (...more) => transmit(proxy.url, ['--service', name, '--cache', cache, ...more]);
    const online = run();
    await expect.poll(() => existsSync(file)).toBe(true);
    const saved = readFileSync(file);
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Two'));
    await expect.poll(() => showing(online.bytes)).toBe('Two');
    expect(readFileSync(file).equals(saved)).toBe(true);
    await online.stop();

    proxy.isDown = true;
    expect(showing((await run('--seconds', '1').done).bytes)).toBe('Two');
    writeFileSync(file, readFileSync(file).fill(7, 500, 501));
    const corrupt = await run('--seconds', '1').done;
    expect([corrupt.stderr, showing(corrupt.bytes)]).toEqual([
      expect.stringMatching(/corrupt.*checksum/),
      expect.stringContaining('EDGEFAX TRANSMITTER'),
    ]);
    proxy.isDown = false;
    const again = run();
    await expect.poll(() => showing(again.bytes)).toBe('Two');
    await again.stop();
    expect((await run('--seconds', '0.1').done).stderr).toMatch(/^Starting from the cache/);
    expect(readdirSync(cache)).toEqual([`${name}.cache`]);
  });

  test('and no cache, says so in one line', async () => {
    const proxy = Object.assign(await startProxy(api.port), { isDown: true });
    expect(await transmit(proxy.url, ['--service', 'x']).done).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^Cannot reach .*\n$/),
    });
    expect(await transmit(api.url, ['--service', 'absent']).done).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/no service "absent"/),
    });
  });
});

describe('supervising teletext', () => {
  test('holds one token, reports, is tuned from afar, and is cut off when revoked', async () => {
    const [one, two] = [
      await api.service(ttiOf('100', 'One'), { private: true }),
      await api.service(ttiOf('100', 'Two')),
    ];
    const device = (...args) => edgefax(['device', ...args, ...api.flags]);
    const token = (await device('add', 'den', '--service', one.name, '-l', '80')).stdout.trim();
    const listed = async () => JSON.parse((await device('list', '--json')).stdout).devices[0];
    expect(await listed()).toMatchObject({ name: 'den', online: false });

    const pi = supervise([], { EDGEFAX_TOKEN: token });
    await expect.poll(() => showing(pi.stream())).toBe('One');
    expect(await listed()).toMatchObject({
      online: true,
      revision: 2,
      packetsPerSecond: expect.toSatisfy((rate) => rate > 0),
      underruns: expect.any(Number),
    });
    await device('tune', 'den', '--service', two.name, '-m', '0xFFF0', '-o', '0xFF00');
    await expect.poll(() => pi.runs().length === 2 && showing(pi.stream())).toBe('Two');
    expect(pi.runs().map(({ args, hasToken }) => [args, hasToken])).toEqual([
      ['-l 80 -', false],
      ['-m 0xFFF0 -o 0xFF00 -l 80 -', false],
    ]);
    expect(faults(pi.stream(), 8)).toEqual([]);

    await device('revoke', 'den');
    await expect.poll(() => pi.process.stderr).toMatch(/revoked/);
    expect((await pi.process.stop()).stderr).not.toContain(token);
  });

  test.each([
    ['dies', 'SIGKILL', /killed by SIGKILL/],
    ['stalls', 'SIGSTOP', /stopped reading/],
  ])('starts it again if it %s', async (_, signal, message) => {
    const pi = supervise(['--service', (await api.service(ttiOf('100', 'One'))).name]);
    await expect.poll(() => showing(pi.stream())).toBe('One');
    process.kill(pi.runs()[0].pid, signal);
    await expect.poll(() => pi.runs().length === 2 && showing(pi.stream()), { timeout: 30_000 }).toBe('One');
    expect([faults(pi.stream()), (await pi.process.stop()).stderr]).toEqual([[], expect.stringMatching(message)]);
  });

  test('follows a slow reader without filling the pipe', async () => {
    const { name, path } = await api.service(ttiOf('100', 'One'));
    const { id, token } = await api.token('device', name);
    const pi = supervise([], { RATE: '0.5', EDGEFAX_TOKEN: token });
    await expect.poll(() => pi.stream().length).toBeGreaterThan(42 * 1600);
    const { revision } = await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Two'));
    const device = async () => (await api.must('GET', '/v1/devices')).devices.find((each) => each.id === id);
    await expect.poll(device).toMatchObject({ revision });
    const readByThen = pi.stream().length / 42;
    await expect.poll(() => showing(pi.stream())).toBe('Two');
    // A full pipe holds 1,560 packets.
    expect(transmissions(pi.stream()).find(({ update }) => update).index - readByThen).toBeLessThan(500);
    expect(faults(pi.stream())).toEqual([]);
    await pi.process.stop();
  });

  test('names a program that is not there', async () => {
    const { name } = await api.service(ttiOf('100', 'One'));
    expect(await transmit(api.url, ['--service', name, '--exec', 'no-such-teletext']).done).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Cannot run no-such-teletext/),
    });
  });
});

test('ends quietly when the reader of its pipe goes', async () => {
  const { name } = await api.service(ttiOf('100', 'One'));
  const script = 'set -o pipefail; "$0" "$1" --url "$2" --service "$3" | (sleep 1; head -c 42000)';
  const { code, bytes } = await start('bash', ['-c', script, NODE_18, TRANSMITTER, api.url, name]).done;
  expect([code, bytes.length, faults(bytes)]).toEqual([0, 42_000, []]);
});

test('ends when a reader that had stalled goes', async () => {
  const { name } = await api.service(ttiOf('100', 'One'));
  const script = 'set -o pipefail; timeout 20 "$0" "$1" --url "$2" --service "$3" | sleep 1.5';
  expect((await start('bash', ['-c', script, NODE_18, TRANSMITTER, api.url, name]).done).code).toBe(0);
});

test('copies the live stream', async () => {
  const { name } = await api.service(ttiOf('100', 'One'));
  const { bytes } = await edgefax([
    'transmit',
    '--service',
    name,
    '--live',
    '--seconds',
    '1',
    '--lines',
    '12',
    ...api.flags,
  ]);
  expect([bytes.length / 42, faults(bytes, 12), showing(bytes)]).toEqual([600, [], 'One']);
});
