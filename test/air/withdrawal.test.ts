// What a Pi does with its pages when the server will no longer have it.
import { readdirSync } from 'node:fs';
import { CLOSE } from '@edgefax/core/protocols';
import { expect, test } from 'vitest';
import { folder } from '../support/files.ts';
import { startWebServer } from '../support/local-servers.ts';
import { ttiOf } from '../support/pages.ts';
import { NODE_18, start, TRANSMITTER } from '../support/processes.ts';
import { showing } from '../support/teletext.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const STANDBY = expect.stringContaining('EDGEFAX TRANSMITTER');

/** A Pi that is on air, with its cache written. */
async function onAir(hasToken) {
  const service = await api.service(ttiOf('100', 'Index') + ttiOf('101', 'Secret'), {
    private: hasToken,
    statusText: 'OURS',
  });
  const { id, token } = hasToken ? await api.token('device', service.name) : {};
  const cache = folder();
  const run = (url = api.url, ...more) =>
    start(
      NODE_18,
      [TRANSMITTER, '--url', url, '--cache', cache, ...(token ? [] : ['--service', service.name]), ...more],
      {
        env: token ? { EDGEFAX_TOKEN: token } : {},
      },
    );
  const pi = run();
  await expect
    .poll(() => [showing(pi.bytes, '101'), readdirSync(cache).map((name) => name.slice(-6))])
    .toEqual(['Secret', ['.cache']]);
  const withdraw = () =>
    hasToken ? api.must('DELETE', `/v1/tokens/${id}`) : api.must('PUT', service.path, { private: true });
  return { ...service, pi, run, cache, withdraw };
}

async function expectDropped(pi, cache) {
  await expect.poll(() => [showing(pi.bytes), showing(pi.bytes, '101')]).toEqual([STANDBY, undefined]);
  // The status text is sent once in 800 packets.
  pi.forget();
  await expect.poll(() => pi.bytes.length).toBeGreaterThan(42 * 800);
  const { stderr, bytes } = await pi.stop();
  const text = bytes.map((byte) => byte & 0x7f).toString();
  expect([readdirSync(cache), /OURS|Secret/.test(text), stderr]).toEqual([
    [],
    false,
    expect.stringMatching(/off the air/),
  ]);
}

const CASES = [
  ['its token is revoked', true],
  ['it has none, and the service is made private', false],
];

test.each(CASES)('they leave the air and the cache when %s', async (_, hasToken) => {
  const { pi, cache, withdraw } = await onAir(hasToken);
  await withdraw();
  await expectDropped(pi, cache);
});

test.each(CASES)('and if it was switched off when %s', async (_, hasToken) => {
  const { pi, run, cache, withdraw } = await onAir(hasToken);
  await pi.stop();
  await withdraw();
  await expectDropped(run(), cache);
});

test('making a service private closes the sockets of other services’ tokens, and leaves its own', async () => {
  const [ours, theirs] = [await api.service(ttiOf('100', 'Index')), await api.service()];
  const [member, outsider] = await Promise.all(
    [ours, theirs].map(async ({ name }) =>
      api.socket(`${ours.path}/stream?mode=watch&pages=1`, (await api.token('reader', name)).token),
    ),
  );
  await api.must('PUT', ours.path, { private: true });
  await api.must('PUT', `${ours.path}/pages/101`, ttiOf('101', 'Secret'));
  await expect.poll(() => member.texts.join()).toContain('"101"');
  expect(outsider.texts.join()).not.toContain('"101"');
  await expect.poll(() => outsider.closedWith).toBe(CLOSE.refused);
  member.terminate();
});

test('they come back if the service is made public again', async () => {
  const { pi, path, withdraw } = await onAir(false);
  await withdraw();
  await expect.poll(() => showing(pi.bytes)).toEqual(STANDBY);
  await api.must('PUT', path, { private: false });
  await expect.poll(() => showing(pi.bytes, '101'), { timeout: 45_000 }).toBe('Secret');
  await pi.stop();
});

test('a refusal by something else on the way is no reason to drop them', async () => {
  const { pi, run, cache } = await onAir(true);
  await pi.stop();
  const { url } = await startWebServer((_, response) => response.writeHead(401).end('Sign in to the hotel’s network'));
  const behind = run(url);
  await expect.poll(() => behind.stderr).toMatch(/HTTP 401/);
  const mark = behind.bytes.length;
  await expect.poll(() => showing(behind.bytes.subarray(mark - (mark % 42)), '101')).toBe('Secret');
  await behind.stop();
  expect(readdirSync(cache)).toHaveLength(1);
});
