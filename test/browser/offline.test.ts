// Screens that hold their service: no requests, no network, and nothing kept that has been withdrawn.
import { expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { colourAt, sharedBrowser } from '../support/browser.ts';
import { startWebServer } from '../support/local-servers.ts';
import { telstarOf, ttiOf } from '../support/pages.ts';
import { startProxy } from '../support/proxy.ts';
import { startWorker } from '../support/worker.ts';

const [api, browser] = [await startWorker(), await sharedBrowser()];

const PAGES = [
  'PN,100\nOL,1,Index\nFL,150,0,0,0,0,100\n',
  ttiOf('101', 'Next'),
  ttiOf('150', 'Linked'),
  `CT,1,T\n${ttiOf('200', 'Tick', 'Tock')}`,
  ttiOf('300', '\x1bA\x1b]Red'),
  ttiOf('400', 'Last'),
].join('');
const IDS = ['100', '101', '150', '200', '300', '400'];
const carouselOf = (id, count, word) => ttiOf(id, ...Array.from({ length: count }, (_, at) => `${word} ${at}`));

const onDisk = (page) =>
  page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    if ((await indexedDB.databases()).length === 0) return [];
    const db = await done(indexedDB.open('edgefax'));
    return (await done(db.transaction('pages').objectStore('pages').getAllKeys())).map(([, id]) => id);
  });

const saveData = (page) =>
  page.addInitScript(() => Object.defineProperty(navigator.connection, 'saveData', { value: true }));

async function watch(service, { app = '', prepare, ...options } = {}) {
  const proxy = await startProxy(api.port);
  const requests = [];
  const page = await browser.open(`${proxy.url}/${app}?service=${service.name}`, {
    ...options,
    async prepare(each) {
      each.on('request', (request) =>
        requests.push(...(/\/v1\/services\/\w+(\/.+)/.exec(request.url())?.slice(1) ?? [])),
      );
      await prepare?.(each);
    },
  });
  const shows = (text) => expect.poll(() => page.textContent('#text')).toMatch(text);
  return {
    page,
    requests,
    shows,
    go: (id, text) => page.keyboard.type(id).then(() => shows(text)),
    keeps: (ids) => expect.poll(() => onDisk(page)).toEqual(ids),
    isOffline: (is) => expect.poll(() => page.isVisible('#offline')).toBe(is),
    setAway(isAway) {
      proxy.isDown = isAway;
      if (isAway) proxy.cut();
    },
  };
}

test('pages need no request, follow edits, and leave at once when they are deleted', async () => {
  const service = await api.service(PAGES);
  const { page, requests, shows, go, keeps } = await watch(service);
  await keeps(IDS);
  requests.length = 0;
  await go('150', 'Linked');
  await api.must('PUT', `${service.path}/pages/400`, ttiOf('400', 'Edited'));
  await api.must('PUT', `${service.path}/pages/150`, ttiOf('150', 'Changed'));
  await shows('Changed');
  await go('400', 'Edited');
  await api.must('DELETE', `${service.path}/pages/400`);
  await shows(/not in this service/);
  await keeps(IDS.slice(0, -1));
  await page.keyboard.press('ArrowUp');
  await shows('Index');
  expect(requests).toEqual([]);

  // Too much for the socket.
  await api.must('POST', `${service.path}/pages`, carouselOf('101', 40, 'Long') + ttiOf('500', 'Added'));
  await keeps([...IDS.slice(0, -1), '500']);
  expect(requests.splice(0)).toEqual([expect.stringMatching(/^\/changes.*revision=[1-9]/)]);
  await go('101', 'Long 0');
  expect(requests).toEqual([]);
});

test('after a new epoch it downloads the service again, and then needs no request', async () => {
  const service = await api.service(PAGES);
  const { page, requests, go, keeps } = await watch(service);
  await keeps(IDS);
  const refilled = page.waitForResponse(/changes/);
  await api.must('PUT', service.path, { sendBlankRows: true });
  expect((await (await refilled).json()).from).toBe(0);
  await api.must('DELETE', `${service.path}/pages/101`);
  await keeps(IDS.filter((id) => id !== '101'));
  requests.length = 0;
  await go('400', 'Last');
  expect(requests).toEqual([]);
});

test('where sockets cannot get through, it still downloads the service, and finds that a service has become private', async () => {
  const service = await api.service(PAGES);
  const prepare = (page) => page.clock.install().then(() => page.routeWebSocket(/stream/, (socket) => socket.close()));
  const { page, go, keeps, isOffline } = await watch(service, { prepare });
  await keeps(IDS);
  await go('400', 'Last');
  await isOffline(false);
  await api.must('PUT', service.path, { private: true });
  await expect
    .poll(() => page.clock.fastForward(30_000).then(() => page.textContent('#text')))
    .toMatch(/not in this service/);
  await keeps([]);
});

test('while the server is away, it asks less and less often, and keeps what it holds', async () => {
  const prepare = (page) => page.clock.install();
  const { page, go, keeps, isOffline, setAway } = await watch(await api.service(PAGES), { prepare });
  await keeps(IDS);
  setAway(true);
  await isOffline(true);
  await page.evaluate(() => {
    window.asked = 0;
    window.fetch = () => Promise.reject(new TypeError(`Failed to fetch ${++window.asked}`));
  });
  await page.clock.runFor(150_000);
  // After 10, 20, 40 and 80 seconds. Every five seconds would make 30.
  expect(await page.evaluate(() => window.asked)).toSatisfy((count) => count >= 2 && count <= 6);
  await go('400', 'Last');
  await keeps(IDS);
});

test('a page whose change it has heard of, but cannot fetch, is never shown as it was', async () => {
  const service = await api.service(PAGES);
  const prepare = (page) => page.route(/changes.*revision=[1-9]|pages\/101/, (route) => route.abort());
  const { go, keeps } = await watch(service, { prepare });
  await keeps(IDS);
  await api.must('POST', `${service.path}/pages`, carouselOf('101', 40, 'Long'));
  await keeps(IDS.filter((id) => id !== '101'));
  await go('101', /Cannot reach/);
  await go('400', 'Last');
});

test('a return visit fetches only what has changed', async () => {
  const service = await api.service(PAGES);
  const { page, requests, shows, go, keeps } = await watch(service);
  await keeps(IDS);
  const address = page.url();
  await page.goto('about:blank');
  await api.must('DELETE', `${service.path}/pages/101`);
  await api.must('PUT', `${service.path}/pages/400`, ttiOf('400', 'Edited'));
  const caughtUp = page.waitForResponse(/changes/);
  await page.goto(address);
  expect((await (await caughtUp).json()).pages.map((each) => each.page)).toEqual(['101', '400']);
  await keeps(IDS.filter((id) => id !== '101'));
  await shows('Index');
  expect(requests.splice(0).filter((each) => each.startsWith('/pages?'))).toEqual([]);
  await go('400', 'Edited');
  expect(requests).toEqual([]);
});

test('without the network pages come, carousels turn, the viewer restarts, and then it catches up', async () => {
  const service = await api.service(PAGES);
  const { page, shows, go, keeps, isOffline, setAway } = await watch(service, { serviceWorkers: 'allow' });
  await keeps(IDS);
  await page.evaluate(() => navigator.serviceWorker.ready);
  await isOffline(false);
  setAway(true);
  await isOffline(true);
  await go('200', 'Tick');
  await shows('Tock');
  await go('400', 'Last');
  await page.reload();
  await shows('Last');
  await isOffline(true);
  await api.must('PUT', `${service.path}/pages/400`, ttiOf('400', 'Edited'));
  setAway(false);
  await shows('Edited');
  await isOffline(false);
});

test('without the network, the viewer’s bare address opens the service that it last showed', async () => {
  // It comes first in the server's list.
  await api.must('PUT', '/v1/services/a', {});
  const { page, shows, keeps, setAway } = await watch(await api.service(PAGES), { serviceWorkers: 'allow' });
  await keeps(IDS);
  await page.evaluate(() => navigator.serviceWorker.ready);
  await expect.poll(() => page.locator('#services option').count()).toBeGreaterThan(1);
  setAway(true);
  await page.goto(new URL('/', page.url()).href);
  await shows('Index');
});

test('a kiosk restarts without the network, on the page that it was showing', async () => {
  const { page, keeps, isOffline, setAway } = await watch(await api.service(PAGES), {
    app: 'receiver/',
    serviceWorkers: 'allow',
  });
  const isRed = () => expect.poll(() => colourAt(page.locator('#screen'), 1, 20)).toBe('1001');
  await keeps(IDS);
  await page.evaluate(() => navigator.serviceWorker.ready);
  setAway(true);
  await page.keyboard.type('300');
  await isRed();
  await page.goto(new URL('/receiver/', page.url()).href);
  await isRed();
  await isOffline(true);
});

test('a service that is made private leaves screens and disks, and one that is allowed it keeps it only in memory', async () => {
  const service = await api.service(PAGES);
  const signIn = (page) => page.addInitScript((token) => sessionStorage.setItem('edgefax.token', token), ADMIN);
  const [visitor, away, owner] = [
    await watch(service),
    await watch(service),
    await watch(service, { prepare: signIn }),
  ];
  for (const each of [visitor, away, owner]) await each.keeps(IDS);
  away.setAway(true);
  await away.isOffline(true);
  await api.must('PUT', service.path, { private: true });
  away.setAway(false);
  for (const each of [visitor, away]) await each.shows(/not in this service/);
  await visitor.go('400', /400\nis not in this service/);
  await api.must('PUT', `${service.path}/pages/400`, ttiOf('400', 'Secret'));
  await owner.go('400', 'Secret');
  owner.setAway(true);
  await owner.go('150', 'Linked');
  for (const each of [visitor, away, owner]) await each.keeps([]);
});

test.each([
  ['made private', 'PUT', { private: true }],
  ['deleted', 'DELETE', undefined],
])('a service that is %s leaves a screen before its socket has closed', async (_, method, body) => {
  const service = await api.service(PAGES);
  // A browser says that a socket has closed only when its connection has, or two seconds later.
  const prepare = (page) =>
    page.addInitScript(() => Object.defineProperty(WebSocket.prototype, 'onclose', { set() {} }));
  const { shows, keeps } = await watch(service, { prepare });
  await keeps(IDS);
  await api.must(method, service.path, body);
  await shows(/not in this service/);
  await keeps([]);
});

test('a viewdata frame leaves when it is hidden, or its service made private', async () => {
  const service = await api.service(JSON.stringify([telstarOf('0a', 'Welcome'), telstarOf('1a', 'Other')]));
  const { page, shows, keeps } = await watch(service);
  const lacks = (text) => expect.poll(() => page.textContent('#text')).not.toMatch(text);
  await keeps(['0', '1']);
  await shows('Welcome');
  await api.must('POST', `${service.path}/pages`, JSON.stringify([telstarOf('0a', 'Welcome', { visible: false })]));
  await lacks('Welcome');
  await keeps(['1']);
  await page.keyboard.type('*1#');
  await shows('Other');
  await api.must('PUT', service.path, { private: true });
  await lacks('Other');
});

test('with Save-Data, only what is asked for is fetched, and that is kept', async () => {
  const service = await api.service(PAGES);
  const { page, requests, shows, go, isOffline, setAway } = await watch(service, { prepare: saveData });
  await expect.poll(async () => (await api.must('GET', `${service.path}/relay`)).clients.watch).toBe(1);
  await go('200', 'Tick');
  await shows('Tock');
  await go('400', 'Last');
  expect(new Set(requests.map((each) => each.split('?')[0]))).toEqual(
    new Set(['/pages', '/pages/100', '/pages/200', '/pages/400']),
  );
  setAway(true);
  await isOffline(true);
  await go('200', 'Tick');
  expect(await onDisk(page)).toEqual([]);
});

test('with Save-Data, a copy from an earlier visit is dropped, since nothing would keep it current', async () => {
  const service = await api.service(PAGES);
  const { page, shows, go, keeps, setAway } = await watch(service);
  await keeps(IDS);
  await saveData(page);
  await page.reload();
  await shows('Index');
  await keeps([]);
  setAway(true);
  await go('300', /Cannot reach/);
});

const hasNearby = (requests) =>
  expect
    .poll(() => [...new Set(requests.flatMap((each) => /pages\/(\d+)/.exec(each)?.[1] ?? []))].sort())
    .toEqual(['100', '101', '150', '400']);

test('past the bound, it keeps the linked and neighbouring pages', async () => {
  const service = await api.service(PAGES);
  // The count of frames is all that the bound goes by, and 6,000 real ones would take long to store.
  const db = await api.database();
  await db.prepare("UPDATE pages SET frames = 6000 WHERE service = ? AND page = '400'").bind(service.name).run();
  const { page, requests, go, setAway } = await watch(service);
  await hasNearby(requests);
  await page.waitForLoadState('networkidle');
  setAway(true);
  await go('150', 'Linked');
  await go('300', /Cannot reach/);
  expect(await onDisk(page)).toEqual([]);
});

test('so does an interactive embed', async () => {
  const { path } = await api.service(PAGES);
  const html = `<script src="${api.url}/sdk/embed.js"></script><teletext-page interactive src="${api.url}${path}"></teletext-page>`;
  const { url } = await startWebServer((_, response) => response.setHeader('Content-Type', 'text/html').end(html));
  const requests = [];
  const page = await browser.open(url, {
    prepare: (each) => each.on('requestfinished', (request) => requests.push(request.url())),
  });
  await hasNearby(requests);
  await page.route(/pages/, (route) => route.abort());
  await page.locator('teletext-page').evaluate((element) => element.press('red'));
  await expect.poll(() => page.locator('pre').textContent()).toBe('Linked');
});
