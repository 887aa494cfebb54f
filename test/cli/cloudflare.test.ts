// The failures that are ordinary on Cloudflare.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cloudflareCode } from '@edgefax/client';
import { describe, expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { DAILY_LIMIT, OVER_CPU, startEdge } from '../support/edge.ts';
import { folder } from '../support/files.ts';
import { transmissions } from '../support/packets.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax, startEdgefax } from '../support/processes.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();
const through = ({ url }, token = ADMIN) => ['--url', url, '--token', token];
const pagesOf = (count) =>
  folder({ 'a.tti': Array.from({ length: count }, (_, page) => ttiOf(String(100 + page), 'a')).join('') });
const countOf = async (path) => (await api.must('GET', `${path}/pages`)).pages.length;

describe('a command', () => {
  test('halves a batch that runs out of CPU, until it fits', async () => {
    const { name, path } = await api.service();
    const edge = await startEdge(api.port, ({ method, body }) =>
      method === 'POST' && JSON.parse(body).length > 10 ? OVER_CPU : undefined,
    );
    const { code, stderr } = await edgefax(['import', pagesOf(120), '--service', name, ...through(edge)]);
    expect([code, stderr, await countOf(path)]).toEqual([0, expect.stringMatching(/120 added/), 120]);
  });

  test('does so too when it is an object that runs out, which is an exception and no error page', async () => {
    const { name, path } = await api.service();
    await api.fail({ mostPages: 10 });
    const { code, stderr } = await edgefax(['import', pagesOf(60), '--service', name, ...api.flags]);
    await api.fail({});
    expect([code, stderr, await countOf(path)]).toEqual([0, expect.stringMatching(/^[^\n]*60 added.*\n$/), 60]);
  });

  test('skips a page that never fits, names the cause, and stores the rest', async () => {
    const { name, path } = await api.service();
    const edge = await startEdge(api.port, ({ body }) => (body.includes('"page":"101"') ? OVER_CPU : undefined));
    const { code, stderr } = await edgefax(['import', pagesOf(4), '--service', name, ...through(edge)]);
    expect([code, stderr, await countOf(path)]).toEqual([
      1,
      expect.stringMatching(/skipped: .*page 101 .*more CPU.*1102/),
      3,
    ]);
  });

  test.each([
    ['a 502', { status: 502, body: '<html>Bad gateway</html>' }],
    ['a cut connection', { cut: true }],
    ['an answer that is lost', { ...OVER_CPU, after: true }],
  ])('outlasts %s at every other request, deletions too', async (_, failure) => {
    const { name, path } = await api.service(ttiOf('899', 'Stale'));
    const edge = await startEdge(api.port, (_request, nth) => (nth % 2 ? failure : undefined));
    const { code, stderr } = await edgefax(['import', pagesOf(1), '--prune', '--service', name, ...through(edge)]);
    expect([code, stderr, await countOf(path), await api.row(path)]).toEqual([
      0,
      expect.stringMatching(/1 deleted/),
      1,
      'a',
    ]);
  });

  test('tries again after D1 has failed a write', async () => {
    const { name, path } = await api.service();
    const edge = await startEdge(api.port, async ({ method }) => {
      const isFirst = edge.requests.filter((request) => request.startsWith('POST')).length === 1;
      await api.fail(method === 'POST' && isFirst ? { d1: 'INTO pages' } : {});
    });
    expect([
      (await edgefax(['import', pagesOf(2), '--service', name, ...through(edge)])).code,
      await countOf(path),
    ]).toEqual([0, 2]);
    expect(edge.requests.filter((request) => request.startsWith('POST'))).toHaveLength(2);
  });

  test('does not repeat what would happen twice, or wait for tomorrow', async () => {
    const { name } = await api.service();
    const [flaky, spent] = [await startEdge(api.port, () => OVER_CPU), await startEdge(api.port, () => DAILY_LIMIT)];
    const made = await edgefax(['token', 'create', '--role', 'reader', '--service', name, ...through(flaky)]);
    const listed = await edgefax(['token', 'list', ...through(spent)]);
    expect([made.stderr, flaky.requests, listed.stderr, spent.requests]).toEqual([
      expect.stringMatching(/more CPU.*\(error 1102\)\.\n$/),
      ['POST /v1/tokens'],
      expect.stringMatching(/requests for today.*00:00 UTC \(error 1027\)/),
      ['GET /v1/tokens'],
    ]);
  });
});

test.each([
  ['error code: 1102', 1102],
  ['{"title":"Error 1027","error_code":1027}', 1027],
  ['<h1><span class="cf-error-type">Error</span>\n  <span class="cf-error-code">1102</span></h1>', 1102],
  ['{"detail":"There is no page 1102."}', undefined],
])('Cloudflare’s code in %j', (body, code) => expect(cloudflareCode(body)).toBe(code));

test.each([
  [
    "D1_ERROR: Your account has exceeded D1's free tier daily row write limit. Upgrade to a paid plan",
    /D1’s daily limit of rows written.*resets at 00:00 UTC, in \d+ h \d+ min/,
  ],
  ["D1_ERROR: Your account has exceeded D1's free tier daily row read limit.", /rows read.*00:00 UTC/],
  ['Exceeded allowed duration in Durable Objects free tier.', /Durable Objects’ daily limit \(duration\).*00:00 UTC/],
  ['D1_ERROR: Exceeded maximum DB size', /database is full/],
])('%s is named, from the Worker and from an object, and not tried again', async (throws, detail) => {
  const [{ name, path }, edge] = [await api.service(), await startEdge(api.port)];
  await api.fail({ throws });
  const [read, { stderr }] = [
    await api.get(path),
    await edgefax(['import', pagesOf(1), '--service', name, ...through(edge)]),
  ];
  await api.fail({});
  expect([read.status, read.json.detail, stderr, edge.requests]).toEqual([
    503,
    expect.stringMatching(detail),
    expect.stringMatching(detail),
    [`PUT ${path}`],
  ]);
});

test('a transmitter waits out the daily limit, before it is on air and after', async () => {
  const { name, path } = await api.service(ttiOf('100', 'First'));
  const edge = await startEdge(api.port, () => DAILY_LIMIT);
  const transmitter = startEdgefax(['transmit', '--service', name, ...through(edge)]);
  const onAir = () =>
    transmissions(transmitter.bytes)
      .findLast(({ page, body }) => page === '100' && body.length > 0)
      ?.body[0].text.trim();
  for (const text of ['First', 'Second']) {
    const before = edge.requests.length;
    await expect.poll(() => edge.requests.length).toBeGreaterThan(before + 1);
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', text));
    edge.fault = () => undefined;
    await expect.poll(onAir).toBe(text);
    edge.fault = () => DAILY_LIMIT;
    edge.cut();
  }
  expect(await transmitter.stop()).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/00:00 UTC \(error 1027\)/),
  });
});

test('record and monitor reconnect, in step with the packets, until their token is revoked', async () => {
  const { name, path } = await api.service(ttiOf('100', 'First'));
  const [edge, { token, id }, out] = [
    await startEdge(api.port),
    await api.token('reader', name),
    join(folder(), 'a.t42'),
  ];
  const commands = [
    ['record', '--out', out],
    ['monitor', '--json'],
  ].map((args) => startEdgefax([...args, '--service', name, ...through(edge, token)]));
  const listeners = async () => (await api.must('GET', `${path}/relay`)).clients.live;
  await expect.poll(listeners).toBe(2);
  await expect.poll(() => commands[1].stdout).toMatch(/"packets":[1-9]/);
  edge.cut();
  for (const command of commands)
    await expect.poll(() => command.stderr).toMatch(/gap in the stream.*The stream is back/s);
  await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Second'));
  await expect
    .poll(() => transmissions(readFileSync(out)).some(({ body }) => body[0]?.text.trim() === 'Second'))
    .toBe(true);
  await api.must('DELETE', `/v1/tokens/${id}`);
  for (const command of commands)
    expect(await command.done).toMatchObject({ code: 1, stderr: expect.stringMatching(/may have been revoked/) });
});

test('while a listener that never speaks takes the stream, its object is still sent events', async () => {
  const { path } = await api.service(ttiOf('100', 'First'));
  const socket = await api.socket(`${path}/stream?mode=live`, ADMIN);
  await api.usage();
  await expect
    .poll(async () => (await api.usage()).objectEvents, { timeout: 40_000, interval: 500 })
    .toBeGreaterThan(0);
  socket.terminate();
});
