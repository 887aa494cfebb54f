import { expect, onTestFinished, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { startWebServer } from '../support/local-servers.ts';
import { rssOf, snapshotOf, ttiOf } from '../support/pages.ts';
import { addSource } from '../support/sources.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker({ ADMIN_TOKEN: ADMIN, SOURCE_CONTACT: 'https://example.org/about' });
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
  ['no stories', rssOf().replace('</channel>', '<item><guid>1</guid></item></channel>')],
  ['feed', rssOf().replace(/<\/channel>.*/s, '')],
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

test('a feed that becomes empty says so, and its stories go', async () => {
  const { path, serve, ids } = await source(FEED);
  await serve(rssOf('Flood warning'));
  expect([(await serve(rssOf())).state, await ids()]).toEqual(['ok', ['110']]);
  expect((await api.call('GET', `${path}/pages/110/1.txt`)).text).toMatch(/nothing to report/);
});

test('a change that is made during a fetch takes effect, and what was fetched does not', async () => {
  const { path, serve, server } = await source(FEED);
  await serve(async ({ url }, response) => {
    if (url === '/a')
      await api.must('PUT', `${path}/sources/a`, { ...FEED, url: `${server.url}/b`, allowPrivate: true });
    response.end(rssOf(`From ${url}`));
  });
  await api.cron();
  const { versions } = await api.must('GET', `${path}/pages/111/history`);
  expect([(await api.call('GET', `${path}/pages/111/1.txt`)).text, versions.length]).toEqual([
    expect.stringContaining('From /b'),
    1,
  ]);
});

test('page ids are compared as ids, and a range that leaves the air is warned of', async () => {
  const service = await api.service(ttiOf('5E2', 'Banner'));
  const styled = await addSource(
    api,
    service,
    'a',
    { kind: 'feed', first: 500, last: 519, template: '5E2' },
    rssOf('One'),
  );
  expect([styled.status.state, styled.warnings]).toEqual(['ok', []]);
  await expect(styled.change({ first: '5E2' })).rejects.toThrow(/422.*decimal/);
  await expect(styled.change({ template: '502' })).rejects.toThrow(/overwritten/);
  const high = await addSource(api, service, 'b', { kind: 'feed', first: 895, last: 910 }, rssOf('One'));
  for (const warnings of [high.warnings, high.status.warnings])
    expect(warnings).toEqual([expect.stringContaining('900-910 are not broadcast')]);
});

test('a user and password are sent to their own host alone, and never shown', async () => {
  const { path } = await api.service();
  const other = await startWebServer((_, response) => response.end(rssOf('One')));
  const own = await startWebServer(({ url }, response) =>
    response.writeHead(302, { Location: url === '/' ? '/next' : other.url }).end(),
  );
  const url = own.url.replace('//', '//reader:s%C3%A9same%40@');
  const answers = [
    await api.must('PUT', `${path}/sources/a`, { ...FEED, url, allowPrivate: true }),
    await api.must('POST', `${path}/sources/a/refresh`),
    await api.must('GET', `${path}/sources`),
  ];
  expect([answers[1].status.state, /reader|same/.test(JSON.stringify(answers))]).toEqual(['ok', false]);
  const basic = `Basic ${Buffer.from('reader:sésame@').toString('base64')}`;
  expect([...own.requests, ...other.requests].map(({ headers }) => headers.authorization)).toEqual([
    basic,
    basic,
    undefined,
  ]);
  expect(other.requests[0].headers).toMatchObject({
    accept: expect.stringContaining('application/rss+xml'),
    'user-agent': expect.stringMatching(/^Edgefax\/\d+\.\d+\.\d+ \(.*https:\/\/example.org\/about\)$/),
  });
});

test.each([
  ['500', {}, [15, 30, 60, 120, 120]],
  ['429', { 'Retry-After': '3000' }, [50, 50, 60]],
  ['503', { Date: 'Mon, 01 Jan 2001 00:00:00 GMT', 'Retry-After': 'Mon, 01 Jan 2001 03:00:00 GMT' }, [180]],
  ['410', {}, [Infinity]],
])('after HTTP %s with %j, it waits %j minutes, until it succeeds', async (status, headers, minutes) => {
  const { serve } = await source(FEED);
  async function waitAfter(answer) {
    const { checked } = await serve(answer);
    const wait = ((await db.prepare('SELECT due_at FROM sources').first('due_at')) - Date.parse(checked)) / 60_000;
    return wait > 1e6 ? Infinity : Math.round(wait + 0.25);
  }
  const refusing = (_, response) => response.writeHead(Number(status), headers).end();
  for (const wanted of minutes) expect(await waitAfter(refusing)).toBe(wanted);
  expect([await waitAfter(rssOf('One')), await waitAfter(refusing)]).toEqual([15, minutes[0]]);
});

test('once a fast clock is put right, feeds carry on, and writes are dated now and stay in order', async () => {
  const { path, serve, server } = await source(FEED);
  onTestFinished(() => api.setClock(undefined));
  const now = Date.UTC(2030, 0, 1);
  await api.setClock(now + 365 * 86_400_000);
  for (const word of ['One', 'Two']) await api.must('PUT', `${path}/pages/100`, ttiOf('100', word));
  await serve(rssOf('One'));
  await api.setClock(now);
  await api.cron();
  expect(server.requests).toHaveLength(2);
  await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Three'));
  const history = async () => (await api.must('GET', `${path}/pages/100/history`)).versions;
  const versions = await history();
  expect(versions.map(({ at }) => Date.parse(at) - now)).toEqual([0, -1, -1]);
  expect(await Promise.all(versions.map(({ revision }) => api.row(path, '100', `?revision=${revision}`)))).toEqual([
    'Three',
    'Two',
    'One',
  ]);
  // A clock that has not been set at all changes no date.
  await api.setClock(1000);
  await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Four'));
  expect((await history()).slice(1)).toEqual(versions);
});
