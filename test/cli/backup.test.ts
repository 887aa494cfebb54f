import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { OVER_CPU, startEdge } from '../support/edge.ts';
import { folder } from '../support/files.ts';
import { startWebServer } from '../support/local-servers.ts';
import { onAir } from '../support/on-air.ts';
import { formOf, rssOf, snapshotOf, telstarOf, ttiOf } from '../support/pages.ts';
import { edgefax, startEdgefax } from '../support/processes.ts';
import { startWorker } from '../support/worker.ts';

const [from, to] = [await startWorker(), await startWorker()];

test('a backup carries pages, history, tokens, users and sources to another installation', async () => {
  const { name, path } = await from.service(ttiOf('100', 'Now') + ttiOf('200', 'Gone'), {
    title: 'Kept',
    private: true,
  });
  await from.must(
    'POST',
    `${path}/pages`,
    snapshotOf(
      '2020-01-01T00:00:00',
      Object.fromEntries(Array.from({ length: 250 }, (_, page) => [100 + page, 'Then'])),
    ),
  );
  await from.must('DELETE', `${path}/pages/200`);
  await from.must('POST', `${path}/pages`, [telstarOf('7a', 'Hidden', { visible: false })]);
  await from.must('PUT', `${path}/sources/a`, { kind: 'mirror', url: 'http://127.0.0.1:1/', allowPrivate: true });
  await from.must('PUT', `${path}/outbound`, { gateways: ['localhost:1'] });
  await edgefax(['viewdata', 'user', '2222222222', '--service', name, ...from.flags]);
  const { token } = await from.token('reader', name);
  const file = join(folder(), 'backup.gz');
  expect((await edgefax(['backup', file, ...from.flags])).code).toBe(0);

  writeFileSync(`${file}.cut`, readFileSync(file).subarray(0, -40));
  expect((await edgefax(['restore', `${file}.cut`, ...to.flags])).stderr).toMatch(/^edgefax: .*cut short/);
  expect((await to.must('GET', '/v1/services')).services).toEqual([]);
  await to.service(ttiOf('899', 'In the way'), {}, name);
  expect((await edgefax(['restore', file, ...to.flags])).stderr).toMatch(/already has/);
  expect((await edgefax(['restore', file, '--replace', ...to.flags])).code).toBe(0);

  const PARTS = [
    '',
    '/pages',
    '/pages/100',
    '/pages/200/history',
    '/pages/100?at=2021-01-01',
    '/search?q=now',
    '/unpublished',
    '/sources',
    '/outbound',
    '/users',
  ];
  const everything = (api) => Promise.all(PARTS.map((part) => api.must('GET', path + part)));
  expect(await everything(to)).toEqual(await everything(from));
  expect([(await to.get(`${path}/pages/100`, { token })).status, await to.row(path)]).toEqual([200, 404]);
  await to.must('PUT', `${path}/pages/100`, ttiOf('100', 'Later'));
  expect((await to.must('GET', `${path}/pages/100/history`)).versions).toHaveLength(3);
});

const through = ({ url }) => ['--url', url, '--token', ADMIN];
const linesOf = (file) =>
  gunzipSync(readFileSync(file))
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const fileOf = (lines) =>
  join(folder({ 'a.gz': gzipSync(lines.map((line) => `${JSON.stringify(line)}\n`).join('')) }), 'a.gz');
const restore = (file, flags = from.flags) => edgefax(['restore', file, '--replace', ...flags]);

/** The installation's only service. */
async function only(...content) {
  for (const { service } of (await from.must('GET', '/v1/services')).services)
    await from.must('DELETE', `/v1/services/${service}`);
  return from.service(...content);
}

async function backup(flags = from.flags) {
  const file = join(folder(), 'backup.gz');
  expect(await edgefax(['backup', file, ...flags])).toMatchObject({ code: 0 });
  return file;
}

/** A dump of tables, which is all that can be had of a server that lacks the newer routes. */
async function dump(fault = () => undefined) {
  const edge = await startEdge(from.port, (request) =>
    request.url === '/v1/keyring' ? { status: 404, body: '' } : fault(request),
  );
  const file = await backup(through(edge));
  expect(linesOf(file)[0].version).toBe(1);
  return file;
}

/** The requests of a `restore --replace` that knows only dumps of tables. Returns what `whileEmpty` does. */
async function restoreAsReleased(file, whileEmpty) {
  const parts = linesOf(file).filter(({ rows }) => rows);
  const send = (table, rows) => from.must('POST', `/v1/backup/${table}`, rows);
  const [{ rows: services }] = parts.filter(({ table }) => table === 'services');
  const renew = (changes) =>
    send(
      'services',
      services.map((row) => ({ ...row, ...changes, epoch: crypto.randomUUID() })),
    );
  for (const { name } of services) await from.must('DELETE', `/v1/services/${name}`);
  await renew({ settings: '{"private":true}' });
  const result = await whileEmpty?.();
  for (const { table, rows } of parts) if (!['services', 'tokens'].includes(table)) await send(table, rows);
  await renew({});
  for (const { table, rows } of parts) if (table === 'tokens') await send(table, rows);
  return result;
}

function transmit(name) {
  const transmitter = startEdgefax(['transmit', '--service', name, '--cache', folder(), ...from.flags]);
  const airs = (pages) =>
    expect.poll(() => [onAir(transmitter.bytes), transmitter.forget()][0], { interval: 400 }).toEqual(pages);
  return { transmitter, airs };
}

const stagedRows = async () =>
  (await from.database()).prepare("SELECT count(*) AS n FROM frames WHERE service LIKE '%~'").first('n');

describe.each([
  ['a backup', backup, restore],
  ['a dump of tables', dump, restore],
  ['a dump of tables, by the released command', dump, restoreAsReleased],
])('restoring %s', (_, save, putBack) => {
  test('brings no revoked token back, and gives a connected transmitter the pages', async () => {
    const { name, path } = await only(ttiOf('100', 'Then') + ttiOf('200', 'Deleted since'));
    const [kept, ...revoked] = [
      await from.token('reader', name),
      await from.token('editor', name),
      await from.token('admin'),
    ];
    const file = await save();
    for (const { id } of revoked) await from.must('DELETE', `/v1/tokens/${id}`);
    await from.must('POST', `${path}/pages`, ttiOf('100', 'Now') + ttiOf('300', 'Added since'));
    await from.must('DELETE', `${path}/pages/200`);
    const { transmitter, airs } = transmit(name);
    await airs({ 100: ['Now'], 300: ['Added since'] });
    await putBack(file);
    await airs({ 100: ['Then'], 200: ['Deleted since'] });
    const statuses = [kept, ...revoked].map(async ({ token }) => (await from.get('/v1/token', { token })).status);
    expect(await Promise.all(statuses)).toEqual([200, 401, 401]);
    await transmitter.stop();
  });

  test('keeps a withdrawn frame unseen, and ids of responses rising', async () => {
    const { path } = await only([telstarOf('100a', 'Libel'), formOf('5a', [{}], { exec: 'store' })]);
    const [{ revision }] = (await from.must('GET', `${path}/pages/100/history`)).versions;
    await from.must('POST', `${path}/pages`, [telstarOf('100a', 'Libel', { visible: false })]);
    await from.must('DELETE', `${path}/pages/100`);
    const respond = () => from.must('POST', `${path}/pages/5/1/response`, { values: ['x'] });
    await respond();
    await from.must('DELETE', `${path}/responses?through=1`);
    await putBack(await save());
    await respond();
    expect([
      await from.row(path, '100', `?revision=${revision}`),
      (await from.must('GET', `${path}/responses`)).responses,
    ]).toMatchObject([404, [{ id: 2 }]]);
  });
});

test('a transmitter that connects in the middle of the released command’s restore gets the pages', async () => {
  const { name } = await only(ttiOf('100', 'Then'));
  const { transmitter, airs } = await restoreAsReleased(await dump(), async () => {
    const pi = transmit(name);
    await expect.poll(() => pi.transmitter.stderr).toMatch(/Connected to/);
    await pi.airs({});
    return pi;
  });
  await airs({ 100: ['Then'] });
  await transmitter.stop();
});

test('a token that was revoked before that was recorded stays so, each time', async () => {
  const { name } = await only(ttiOf('100', 'a'));
  const tokens = [await from.token('editor', name), await from.token('admin')];
  const file = await dump();
  const db = await from.database();
  for (const { id } of tokens) await db.prepare('DELETE FROM tokens WHERE id = ?').bind(id).run();
  for (const each of [await dump(), file, file]) expect((await restore(each)).code).toBe(0);
  for (const { token } of tokens) expect((await from.get('/v1/token', { token })).status).toBe(401);
});

test('a service that has been made private since stays so', async () => {
  const { path } = await only(ttiOf('100', 'a'));
  const file = await backup();
  await from.must('PUT', path, { private: true });
  expect([(await restore(file)).stderr, await from.row(path)]).toEqual([
    expect.stringMatching(/is private, and stays so/),
    404,
  ]);
});

test('--prune waits for a source whose pages a dump of tables did not list', async () => {
  const { name, path } = await only(ttiOf('100', 'a'));
  const feed = await startWebServer((_, response) => response.end(rssOf('One')));
  await from.must('PUT', `${path}/sources/news`, {
    kind: 'feed',
    url: feed.url,
    first: 110,
    last: 119,
    allowPrivate: true,
  });
  await from.must('POST', `${path}/sources/news/refresh`);
  await restore(await dump(), to.flags);
  const { stderr } = await edgefax([
    'import',
    folder({ 'a.tti': ttiOf('100', 'a') }),
    '--prune',
    '--service',
    name,
    ...to.flags,
  ]);
  expect([stderr, await to.row(path, '111')]).toEqual([expect.stringMatching(/Deleting nothing until.*news/), 'News']);
});

test('a restore keeps later tokens, tells an open viewer, and leaves a source its pages', async () => {
  const { name, path } = await only(ttiOf('100', 'Then'));
  let story = 'Old story';
  const feed = await startWebServer(({ headers }, response) =>
    response.writeHead(headers['if-none-match'] === `"${story}"` ? 304 : 200, { ETag: `"${story}"` }).end(rssOf(story)),
  );
  const refresh = () => from.must('POST', `${path}/sources/news/refresh`);
  await from
    .must('PUT', `${path}/sources/news`, { kind: 'feed', url: feed.url, first: 110, last: 119, allowPrivate: true })
    .then(refresh);
  const file = await backup();
  story = 'New story';
  await refresh();
  const [{ token }, viewer] = [await from.token('device', name), await from.socket(`${path}/stream?mode=watch`)];
  await restore(file).then(refresh);
  await expect.poll(() => viewer.closedWith).toBe(4000);
  expect([(await from.get('/v1/device', { token })).status, (await from.get(`${path}/pages/110/1.txt`)).text]).toEqual([
    200,
    expect.stringContaining('New story'),
  ]);
  await restore(file, to.flags);
  expect((await to.must('GET', `${path}/sourced`)).pages.map(({ page }) => page).sort()).toEqual(['110', '111']);
});

describe('a restore that does not finish leaves the service serving', () => {
  async function edited(save = backup) {
    const service = await only(Array.from({ length: 150 }, (_, page) => ttiOf(String(100 + page), 'Then')).join(''));
    await from.must('PUT', `${service.path}/pages/100`, ttiOf('100', 'Then too'));
    const file = await save();
    await from.must('PUT', `${service.path}/pages/100`, ttiOf('100', 'Now'));
    const look = () =>
      Promise.all(
        ['', '/pages', '/pages/100/history', '/search?q=now', '/search?q=too'].map((part) =>
          from.must('GET', service.path + part),
        ),
      );
    return { ...service, file, look, before: await look() };
  }

  test.each([
    [
      'a dump with a new column',
      dump,
      (lines) => Object.assign(lines.findLast(({ table }) => table === 'frames').rows[0], { colour: 1 }),
    ],
    ['a backup with a new field', backup, (lines) => Object.assign(lines.at(-2).items[0], { colour: 1 })],
  ])('%s', async (_, save, alter) => {
    const { file, look, before } = await edited(save);
    const lines = linesOf(file);
    alter(lines);
    expect(await restore(fileOf(lines))).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/from a later Edgefax.*colour/),
    });
    expect(await look()).toEqual(before);
  });

  test('two pages with one revision', async () => {
    const { file, look, before } = await edited();
    const lines = linesOf(file);
    const [first, second] = lines.find(({ part }) => part === 'pages').items;
    second.current.revision = first.current.revision;
    expect((await restore(fileOf(lines))).stderr).toMatch(/150 pages .* and 149 have been/);
    expect([await look(), await stagedRows()]).toEqual([before, 0]);
  });

  test('killed at each of its requests in turn; and what it leaves is cleared away', async () => {
    const { file, look, before, path } = await edited();
    let [command, last, isCommitted] = [undefined, 0, false];
    const edge = await startEdge(from.port, async ({ method, url }, nth) => {
      if (nth < last) return undefined;
      isCommitted = method === 'PUT' && url.includes('/restores/');
      await command.stop('SIGKILL');
      return { cut: true };
    });
    for (let requests = 3; !isCommitted; requests++) {
      last = edge.requests.length + requests;
      command = startEdgefax(['restore', file, '--replace', ...through(edge)]);
      expect([(await command.done).code, await look()]).toEqual([null, before]);
    }
    expect([await stagedRows(), JSON.stringify(linesOf(await dump())).includes('~"')]).toEqual([151, false]);
    await (await from.database()).prepare('UPDATE restores SET due_at = 0').run();
    await from.cron();
    expect([await stagedRows(), await from.row(path)]).toEqual([0, 'Now']);
  });

  test('D1 failing in the last step', async () => {
    const { file, look, before } = await edited();
    await from.fail({ d1: 'UPDATE search' });
    const { code, stderr } = await restore(file);
    await from.fail({});
    expect([code, stderr, await look()]).toEqual([1, expect.stringMatching(/wholly restored or as it was/), before]);
  });

  test('but it outlasts lost answers, and requests that are too large', async () => {
    const { path, look } = await edited();
    const seen = new Set();
    const edge = await startEdge(from.port, ({ method, url, body }) => {
      if (body.length > 60_000 || /limit=32/.test(url)) return OVER_CPU;
      const isFirst = method !== 'GET' && !seen.has(url) && seen.add(url);
      return isFirst ? { cut: true, after: true } : undefined;
    });
    const [file, then] = [await backup(through(edge)), await look()];
    await from.must('DELETE', `${path}/pages/100`);
    expect((await restore(file, through(edge))).code).toBe(0);
    expect((await look()).slice(1)).toEqual(then.slice(1));
  });
});

describe('a page that is edited between every two requests, and keeps only its latest version,', () => {
  async function restless(settings) {
    const { path } = await only(ttiOf('100', 'v0 a', 'v0 b'), settings);
    let edits = 0;
    const edit = async () =>
      void (await from.must('PUT', `${path}/pages/100`, ttiOf('100', `v${++edits} a`, `v${edits} b`)));
    const rows = () =>
      Promise.all([1, 2].map(async (frame) => (await from.get(`${path}/pages/100/${frame}.txt`)).text.split('\n')[1]));
    return { path, edit, rows };
  }

  test.each([1, null])('is whole in a backup, with historyVersions %s', async (historyVersions) => {
    const { path, edit, rows } = await restless({ historyVersions });
    await restore(await backup(through(await startEdge(from.port, edit))));
    const [first, second] = await rows();
    expect([first, second]).toEqual([expect.stringMatching(/^v\d+ a$/), first.replace('a', 'b')]);
    expect(await from.row(path, '100', '?at=2999-01-01')).toBe(first);
  });

  test('is named when a dump of tables lacks its frames', async () => {
    const { path, edit } = await restless({});
    // A new limit deletes old frames at once.
    const editAndSweep = async () => {
      await from.must('PUT', path, { historyVersions: null }).then(edit);
      await from.must('PUT', path, { historyVersions: 1 });
    };
    expect(await restore(await dump(editAndSweep))).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/warning: the backup lacks frames of page 100/),
    });
  });
});
