// The requests that telstar-util makes, as it makes them.
import { describe, expect, test } from 'vitest';
import { formOf, telstarOf, ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();
let users = 0;

async function service() {
  const { name, path } = await api.service();
  const base = `/telstar/${name}`;
  const login = (id, password) => api.call('PUT', `${base}/login`, { token: null, body: { 'user-id': id, password } });
  async function logIn(fields = {}) {
    const id = String(1_000_000_000 + ++users);
    await api.must('PUT', `${base}/user`, {
      'user-id': id,
      password: 'secret',
      name: 'A',
      'base-page': 0,
      'api-access': true,
      ...fields,
    });
    const cookies = (await login(id, 'secret')).headers.getSetCookie();
    // The client keeps the cookie only if there is exactly one, and sends it under two names.
    const value = cookies.length === 1 ? /^token=([^;]+)/.exec(cookies[0])[1] : '';
    const call = (method, rest, body, headers) =>
      api.call(method, base + rest, {
        token: null,
        body,
        headers: { Cookie: `token=${value}; jwt=${value}`, ...headers },
      });
    return Object.assign(call, { id, cookie: cookies[0], value });
  }
  return { name, path, base, login, logIn };
}

const ids = ({ json }) => json?.map(({ pid }) => `${pid['page-no']}${pid['frame-id']}`) ?? null;

test('frames go to secondary, are published to primary, and are deleted from each', async () => {
  const { path, base, logIn } = await service();
  const util = await logIn();
  const frame = telstarOf('101a', 'Hello', {
    _id: '0'.repeat(24),
    'routing-table': null,
    title: { data: '', type: '', 'merge-data': null },
  });
  expect([(await api.get(`${base}/status`)).text, (await api.get(`${base}/ping`)).text]).toEqual([
    expect.stringMatching(/^\d+\.\d+\.\d+$/),
    'pong',
  ]);
  expect((await util('GET', '/frame')).text).toBe('null');
  expect((await util('PUT', '/frame', frame)).json).toEqual({ result: 'frame updated' });
  expect((await util('GET', '/frame/101a')).json).toMatchObject({
    content: frame.content,
    'routing-table': [1010, 1011, 1012, 1013, 1014, 1015, 1016, 1017, 1018, 1019, 10],
  });
  expect([(await util('GET', '/frame/101a?db=primary')).status, (await api.get(`${path}/pages/101`)).status]).toEqual([
    404, 404,
  ]);

  expect(await util('GET', '/publish/101a')).toMatchObject({ status: 200, text: '' });
  expect([(await api.get(`${path}/pages/101/1.txt`)).text.split('\n')[1], (await api.get(path)).json.viewdata]).toEqual(
    ['Hello', true],
  );
  expect((await util('DELETE', '/frames/101a')).json).toEqual({ result: 'frame deleted' });
  expect(await util('DELETE', '/frame/101a')).toMatchObject({ status: 404, json: { result: 'frame not found' } });
  expect(ids(await util('GET', '/frame?db=primary'))).toEqual(['101a']);
  expect(await util('PUT', '/frame', '{')).toMatchObject({
    status: 418,
    json: { status: expect.any(String), error: expect.stringMatching(/column/) },
  });
});

test.each([
  ['222c', '222a 222c 222e 2220a 22200z 2221a', '222a 2221a'],
  ['2a', '2a 20b 200a', '200a'],
  ['0a', '0a 0b 1a', '1a'],
])('purging %s', async (from, stored, left) => {
  const util = await (await service()).logIn();
  for (const db of ['primary', 'secondary']) {
    for (const id of stored.split(' ')) await util('PUT', `/frame?db=${db}`, telstarOf(id));
    expect((await util('DELETE', `/frame/${from}?purge=true&db=${db}`)).json.result).toBe(
      `${stored.split(' ').length - left.split(' ').length} frames deleted`,
    );
    expect(ids(await util('GET', `/frame?db=${db}`))).toEqual(left.split(' '));
  }
});

test('the malformed purges that end add-page delete nothing', async () => {
  const util = await (await service()).logIn();
  await util('PUT', '/frame', telstarOf('222d'));
  for (const rest of ['/frame222d/222d?purge=true', '/frame/222d?db=primary222d?purge=true'])
    await util('DELETE', rest);
  expect(ids(await util('GET', '/frame'))).toEqual(['222d']);
});

test('a user outside their base page sees and changes nothing', async () => {
  const { logIn } = await service();
  const [owner, tenant] = [await logIn(), await logIn({ 'base-page': 50 })];
  for (const id of ['5a', '501a']) await owner('PUT', '/frame', telstarOf(id, 'Mine'));
  const tries = [
    ['PUT', '/frame', telstarOf('5a', 'Theirs')],
    ['PUT', '/frame?db=primary', telstarOf('5a')],
    ['DELETE', '/frame/5a?purge=true'],
    ['GET', '/publish/5a'],
    ['GET', '/frame/5a'],
  ];
  expect(await Promise.all(tries.map(async (args) => (await tenant(...args)).status))).toEqual([
    500, 500, 500, 404, 404,
  ]);
  expect([
    ids(await tenant('GET', '/frame')),
    (await owner('GET', '/frame/5a')).json.content.data,
    ids(await owner('GET', '/frame?db=primary')),
  ]).toEqual([['501a'], 'Mine', null]);
});

describe('users', () => {
  test('only an admin manages them, and no password leaves the server', async () => {
    const { name, logIn } = await service();
    const [admin, plain] = [await logIn({ admin: true }), await logIn()];
    const promotion = { 'user-id': plain.id, password: 'x', admin: true, 'api-access': true };
    for (const args of [
      ['PUT', '/user', promotion],
      ['DELETE', `/user/${admin.id}`],
      ['GET', `/user/${admin.id}`],
    ])
      expect((await plain(...args)).status).toBe(401);
    expect((await admin('GET', `/user/${plain.id}`)).json).toEqual({
      'user-id': plain.id,
      name: 'A',
      'base-page': 0,
      admin: false,
      'api-access': true,
      editor: false,
    });
    const { results } = await (await api.database())
      .prepare('SELECT password FROM users WHERE service = ?')
      .bind(name)
      .all();
    expect(new Set(results.map(({ password }) => /^50000:\w{32}:(\w{64})$/.exec(password)[1])).size).toBe(2);
    expect((await admin('DELETE', `/user/${plain.id}`)).json).toEqual({ result: 'user deleted' });
    expect((await plain('GET', '/frame')).status).toBe(401);
  });

  test('a login is for one service, needs api-access, and may be sent as a bearer token', async () => {
    const [one, other] = [await service(), await service()];
    const user = await one.logIn();
    await other.logIn({ 'user-id': user.id });
    const statusAt = async ({ base }) => (await api.get(`${base}/frame`, { token: user.value })).status;
    expect([await statusAt(one), await statusAt(other), (await one.logIn({ 'api-access': false })).cookie]).toEqual([
      200,
      401,
      undefined,
    ]);
  });

  test('the cookie is no use to another site', async () => {
    const { path, logIn } = await service();
    const util = await logIn();
    await util('PUT', '/frame', telstarOf('1a'));
    expect(util.cookie).toMatch(/HttpOnly; SameSite=Strict/);
    for (const headers of [
      { 'Sec-Fetch-Site': 'cross-site' },
      { 'Sec-Fetch-Site': 'same-site' },
      { 'Sec-Fetch-Site': 'none' },
      { Origin: 'http://localhost:1' },
      { Referer: 'http://localhost:1/' },
    ]) {
      expect((await util('GET', '/publish/1a', undefined, headers)).status).toBe(401);
    }
    expect((await api.get(`${path}/pages/1`)).status).toBe(404);
    expect([(await util('GET', '/publish/1a')).status, (await api.get(`${path}/pages/1`)).status]).toEqual([200, 200]);
  });

  test('guessing a password is cut short', async () => {
    const { login, logIn } = await service();
    const { id } = await logIn();
    const statuses = await Promise.all(Array.from({ length: 12 }, async () => (await login(id, 'guess')).status));
    expect([statuses.filter((status) => status === 401).length, (await login(id, 'secret')).status]).toEqual([10, 429]);
  });
});

describe('through the ordinary routes', () => {
  test('a frame leaves the others of its page alone, and is like any other', async () => {
    const { path } = await api.service(ttiOf('100', 'Teletext'));
    await api.must('POST', `${path}/pages`, telstarOf('100c', 'Viewdata'));
    await api.must('PUT', `${path}/pages/200/2.telstar`, telstarOf('5a'));
    expect((await api.get(`${path}/pages/100`)).json.frames.map(({ number }) => number)).toEqual([1, 3]);
    expect((await api.get(`${path}/pages/100/3.ol`)).text).toContain('OL,1,Viewdata');
    expect([
      (await api.get(`${path}/pages/200/2.txt`)).text.includes('200b'),
      (await api.get(path)).json.viewdata,
    ]).toEqual([true, false]);
  });

  test('an invisible frame is nowhere that the public can look', async () => {
    const { path } = await api.service([telstarOf('100a'), telstarOf('100b', 'Secret')]);
    const watcher = await api.socket(`${path}/stream?mode=watch`);
    const hide = () =>
      api.must(
        'POST',
        `${path}/pages`,
        ['100b', '777a'].map((id) => telstarOf(id, 'Secret', { visible: false })),
      );
    expect([(await hide()).pages, (await hide()).pages].map((pages) => pages.map(({ status }) => status))).toEqual([
      ['changed', 'added'],
      ['unchanged', 'unchanged'],
    ]);
    const carousel = await api.socket(`${path}/stream`);
    carousel.send('{"type":"sync","epoch":"","revision":0}');
    await expect.poll(() => carousel.binaries.length).toBe(1);
    const read = await Promise.all(
      ['/pages', '/pages/100', '/pages/100?format=tti', '/magazines/7.json'].map((rest) => api.get(path + rest)),
    );
    expect(read.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
    const heard = String.fromCharCode(...carousel.binaries[0].map((byte) => byte & 127));
    expect([...read.map(({ text }) => text), ...watcher.texts, heard].join()).not.toMatch(/Secret|"777"/);
    expect([
      (await api.get(`${path}/pages/100/2.txt`)).status,
      (await api.must('GET', `${path}/unpublished`)).length,
    ]).toEqual([404, 2]);
  });

  test('only editors see an action’s arguments', async () => {
    const { path } = await api.service(formOf('1a', [{}], { exec: 'weather', args: ['api-key'] }));
    for (const rest of ['/pages/1/1.telstar', '/pages/1']) {
      const { text } = await api.get(path + rest);
      expect(text).toContain('Form 1a');
      expect(text).not.toContain('api-key');
    }
    expect((await api.call('GET', `${path}/pages/1/1.telstar`)).text).toContain('api-key');
  });
});

test.each([
  ['header-text', 'Да'],
  ['title', { type: 'markup', data: '[r[Да]]' }],
  ['content', { type: 'rawV', data: 'Да' }],
  ['footer', { type: 'markup', data: '', 'merge-data': ['Да'] }],
  ['navmessage-select', 'Да'],
  ['navmessage-notfound', 'Да'],
])('letters in the %s that a terminal cannot show are named, at each entry point', async (key, value) => {
  const { path, base } = await service();
  const frame = telstarOf('101a', '“£5½” – fine', { [key]: value });
  const warnings = [{ cause: expect.stringMatching(/cannot show Д а; /) }];
  expect(await api.must('PUT', `${base}/frame`, frame)).toEqual({ result: 'frame updated', warnings });
  expect(await api.must('POST', `${path}/pages`, frame)).toMatchObject({ warnings });
  const stored = (await api.get(`${path}/pages/101`)).text;
  expect(await api.must('PUT', `${path}/pages/101`, stored)).toMatchObject({ warnings });
});

test('a user id that is not ten digits is the caller’s mistake, and is said to be', async () => {
  const { base } = await service();
  const { status, text } = await api.call('PUT', `${base}/user`, { body: { 'user-id': '500', password: '1234' } });
  expect([status, text]).toEqual([400, expect.stringContaining('a user id is ten digits')]);
});
