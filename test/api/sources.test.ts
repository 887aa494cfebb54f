import { expect, test } from 'vitest';
import { startWebServer } from '../support/local-servers.ts';
import { rssOf, snapshotOf, ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();
const db = await api.database();

/** A source on a local server. `serve(answer)` changes what that gives, and waits for the cron trigger to act on it. */
async function source(config, tti) {
  let answer = null;
  const server = await startWebServer((request, response) => answer(request, response));
  const { path } = await api.service(tti);
  await db.prepare('DELETE FROM sources').run();
  await api.must('PUT', `${path}/sources/a`, { url: `${server.url}/a`, allowPrivate: true, ...config });
  const status = async () => (await api.must('GET', `${path}/sources`)).sources[0].status;
  async function serve(next) {
    answer = typeof next === 'string' ? (_, response) => response.end(next) : next;
    await db.prepare('UPDATE sources SET due_at = 0').run();
    await api.cron();
    await expect.poll(async () => (await status()).state, { timeout: 40_000 }).not.toBe('working');
    return status();
  }
  const ids = async () => (await api.must('GET', `${path}/pages?limit=1000`)).pages.map(({ page }) => page);
  return { path, server, serve, ids };
}

const FEED = { kind: 'feed', first: 110, last: 112 };

test('a feed fills its range and no more, with Fastext, and gives back pages that it no longer needs', async () => {
  const { path, serve, ids, server } = await source(FEED, ttiOf('113', 'Mine'));
  expect(await serve(rssOf('One', 'Two', 'Three'))).toMatchObject({ state: 'ok', pages: 3, error: null });
  expect((await api.get(`${path}/pages/110/1.txt`)).text).toMatch(/One\.+ 111\n Two\.+ 112\n\n/);
  expect((await api.get(`${path}/pages/111`)).json.frames[0].links).toEqual(['112', '112', '110', '100', null, '110']);
  await api.cron();
  expect(server.requests).toHaveLength(1);
  await serve(rssOf('Only'));
  expect([await ids(), await api.row(path, '113')]).toEqual([['110', '111', '113'], 'Mine']);
});

test('asks only for what has changed, unless its template has', async () => {
  const { path, serve, server } = await source({ ...FEED, template: '109' }, ttiOf('109', 'Old banner'));
  const tagged = ({ url, headers }, response) =>
    url === '/a'
      ? response.writeHead(301, { Location: '/b' }).end()
      : response.writeHead(headers['if-none-match'] === '"1"' ? 304 : 200, { ETag: '"1"' }).end(rssOf('One'));
  await serve(tagged);
  expect([(await serve(tagged)).state, server.requests.at(-1).headers['if-none-match']]).toEqual(['ok', '"1"']);
  await api.must('PUT', `${path}/pages/109`, ttiOf('109', 'New banner'));
  await serve(tagged);
  expect(await api.row(path, '111')).toBe('New banner');
});

test.each([
  ['HTTP 500', (_, response) => response.writeHead(500).end()],
  ['not an RSS or Atom feed', '<html>Please log in</html>'],
  ['no stories', rssOf()],
  ['over the limit of 2 MB', 'x'.repeat(3 << 20)],
  [
    'broke off',
    (_, response) => response.writeHead(200, { 'Content-Length': 999 }).write('<rss>', () => response.destroy()),
  ],
  ['more than 15 seconds', (_, response) => response.write('<rss>')],
])('a failure (%s) keeps the pages, and shows in the status', async (cause, answer) => {
  const { serve, ids } = await source(FEED);
  const { succeeded } = await serve(rssOf('One'));
  expect(succeeded).toMatch(/^\d{4}-\d\d-\d\dT/);
  expect(await serve(answer)).toMatchObject({ state: 'failed', error: expect.stringContaining(cause), succeeded });
  expect(await ids()).toEqual(['110', '111']);
});

test('a whole station is mirrored in parts, and a damaged copy deletes nothing', async () => {
  const { path, serve, ids } = await source({ kind: 'mirror' });
  const station = (count, text) =>
    snapshotOf(
      '2022-01-01T00:00:00',
      Object.fromEntries(Array.from({ length: count }, (_, page) => [100 + page, [text, 'b', 'c']])),
    );
  expect(await serve(station(300, 'First'))).toMatchObject({ state: 'ok', pages: 300 });
  await serve(station(100, 'Second').slice(0, -5));
  expect([(await ids()).length, await api.row(path, '150')]).toEqual([300, 'Second']);
  await serve(station(100, 'Third'));
  expect(await ids()).toHaveLength(100);
});

test('a private address is refused unless allowed, by name and at the socket', async () => {
  const [{ path }, server] = [await api.service(), await startWebServer((_, response) => response.end())];
  expect(await api.call('PUT', `${path}/sources/a`, { body: { kind: 'mirror', url: server.url } })).toMatchObject({
    status: 422,
    text: expect.stringContaining('private address'),
  });
  const { PUBLIC_NETWORK } = await api.runtime.getBindings('edgefax');
  expect([
    await PUBLIC_NETWORK.fetch(server.url).then(
      ({ ok }) => ok,
      () => false,
    ),
    server.requests,
  ]).toEqual([false, []]);
});
