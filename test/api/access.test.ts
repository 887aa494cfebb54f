import { describe, expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();
const closed = await startWorker({});

const WHO = ['nobody', 'forger', 'stranger', 'reader', 'device', 'editor', 'admin'];
const [ANYONE, HOLDERS, OWN, EDITORS, ADMINS] = [
  'nobody stranger reader device editor admin',
  'stranger reader device editor admin',
  'reader device editor admin',
  'editor admin',
  'admin',
];

/** Who may use each route of a private service. A route that is not here fails the test, so none can be left open by mistake. */
const ALLOWED = {
  'GET /healthz': ANYONE,
  'GET /openapi.json': ANYONE,
  'GET /v1/services': ANYONE,
  'GET /v1/cast': ANYONE,
  'GET /v1/cast/devices': HOLDERS,
  'PUT /v1/cast/devices/{id}': HOLDERS,
  'GET /v1/cast/devices/{id}': HOLDERS,
  'DELETE /v1/cast/devices/{id}': HOLDERS,
  'GET /v1/screen': ANYONE,
  'POST /v1/screen/code': ANYONE,
  'POST /v1/screens': ANYONE,
  'POST /v1/screen/key': ANYONE,
  'POST /v1/screens/{id}/code': ANYONE,
  'POST /v1/pairings': ANYONE,
  'POST /v1/sign-in': ANYONE,
  'POST /v1/sign-ins': ADMINS,
  'GET /v1/screens/{id}': ANYONE,
  'GET S': OWN,
  'PUT S': EDITORS,
  'DELETE S': ADMINS,
  'GET S/pages': OWN,
  'POST S/pages': EDITORS,
  'GET S/pages/{page}': OWN,
  'PUT S/pages/{page}': EDITORS,
  'DELETE S/pages/{page}': EDITORS,
  'GET S/pages/{page}/{frame}.{format}': OWN,
  'PUT S/pages/{page}/{frame}.{format}': EDITORS,
  'DELETE S/pages/{page}/{frame}': EDITORS,
  'GET S/pages/{page}/history': OWN,
  'POST S/pages/{page}/restore': EDITORS,
  'GET S/search': OWN,
  'POST S/search/rebuild': EDITORS,
  'GET S/sourced': EDITORS,
  'POST S/pages/{page}/hand-back': EDITORS,
  'GET S/sources': ADMINS,
  'PUT S/sources/{name}': ADMINS,
  'DELETE S/sources/{name}': ADMINS,
  'POST S/sources/{name}/refresh': ADMINS,
  'GET S/magazines/{magazine}.json': OWN,
  'GET S/changes': OWN,
  'GET S/stream': OWN,
  'GET S/stream.t42': OWN,
  'GET S/relay': EDITORS,
  'POST S/captions': EDITORS,
  'GET S/notice': OWN,
  'PUT S/notice': EDITORS,
  'DELETE S/notice': EDITORS,
  'GET S/viewdata': OWN,
  'POST S/pages/{page}/{frame}/response': OWN,
  'GET S/responses': EDITORS,
  'DELETE S/responses': EDITORS,
  'GET S/unpublished': EDITORS,
  'GET S/users': ADMINS,
  'GET S/outbound': ADMINS,
  'PUT S/outbound': ADMINS,
  'GET T/': ANYONE,
  'GET T/status': ANYONE,
  'GET T/ping': ANYONE,
  'PUT T/login': ANYONE,
  'GET T/frame': EDITORS,
  'PUT T/frame': EDITORS,
  'GET T/frame/{id}': EDITORS,
  'DELETE T/frame/{id}': EDITORS,
  'GET T/frames': EDITORS,
  'PUT T/frames': EDITORS,
  'GET T/frames/{id}': EDITORS,
  'DELETE T/frames/{id}': EDITORS,
  'GET T/publish/{id}': EDITORS,
  'PUT T/user': ADMINS,
  'GET T/user/{id}': ADMINS,
  'DELETE T/user/{id}': ADMINS,
  'GET /v1/token': HOLDERS,
  'GET S/backup': ADMINS,
  'GET S/backup/{part}': ADMINS,
  'POST S/restores': ADMINS,
  'POST S/restores/{id}/{part}': ADMINS,
  'PUT S/restores/{id}': ADMINS,
  'DELETE S/restores/{id}': ADMINS,
  'GET /v1/keyring': ADMINS,
  'PUT /v1/keyring': ADMINS,
  'GET /v1/backup': ADMINS,
  'GET /v1/backup/{table}': ADMINS,
  'POST /v1/backup/{table}': ADMINS,
  'GET /v1/tokens': ADMINS,
  'POST /v1/tokens': ADMINS,
  'DELETE /v1/tokens/{id}': ADMINS,
  'GET /v1/devices': ADMINS,
  'PATCH /v1/devices/{id}': ADMINS,
  'GET /v1/device': 'device',
  'GET /v1/device/stream': 'device',
};

const { paths } = (await api.get('/openapi.json')).json;
const routes = Object.entries(paths).flatMap(([path, methods]) =>
  Object.keys(methods).map((method) => [method.toUpperCase(), path]),
);
const VALUES = {
  page: '100',
  frame: '1',
  format: 'ol',
  magazine: '1',
  table: 'pages',
  part: 'pages',
  id: '0'.repeat(32),
};
const fill = (path, service) =>
  path
    .replace('{service}', service)
    .replace(/\{(\w+)\}/g, (_, name) => (path.startsWith('/telstar') ? '100a' : (VALUES[name] ?? '1')));

async function tokensOf(name) {
  const other = await api.service();
  const made = await Promise.all(
    [
      ['editor', other.name],
      ['reader', name],
      ['device', name],
      ['editor', name],
    ].map((args) => api.token(...args)),
  );
  const secrets = [null, 'efx_forged', ...made.map(({ token }) => token), ADMIN];
  return Object.fromEntries(WHO.map((who, index) => [who, secrets[index]]));
}

const keyOf = (method, path) =>
  `${method} ${path.replace('/v1/services/{service}', 'S').replace('/telstar/{service}', 'T')}`;

test('every route with a rule is in the OpenAPI document, and so is tried', () => {
  expect(routes.map((route) => keyOf(...route)).sort()).toEqual(Object.keys(ALLOWED).sort());
});

test.each(routes)('%s %s lets in only whom it should', async (method, path) => {
  const { name } = await api.service(ttiOf('100', 'Secret'), { private: true });
  const tokens = await tokensOf(name);
  const admitted = [];
  for (const who of WHO) {
    const ask = (service) =>
      api.call(path.endsWith('.t42') ? 'HEAD' : method, fill(path, service), { token: tokens[who] });
    const { status, text } = await ask(name);
    const isRefused = status === 401 || status === 403 || (status === 404 && /no service|^$/.test(text));
    expect(status).toBeLessThan(500);
    if (!isRefused) admitted.push(who);
    // A refusal must not tell a private service from one that does not exist.
    else if (['nobody', 'stranger'].includes(who))
      expect(await ask('absent')).toMatchObject({ status, text: text.replaceAll(`"${name}\\"`, '"absent\\"') });
  }
  expect(admitted.join(' ')).toBe(ALLOWED[keyOf(method, path)]);
});

describe('a private service', () => {
  test('is listed only for its own tokens, and is never cached', async () => {
    const { name, path } = await api.service(ttiOf('100', 'Secret'), { private: true });
    const tokens = await tokensOf(name);
    const isListed = async (who) => (await api.get('/v1/services', { token: tokens[who] })).text.includes(`"${name}"`);
    expect(await Promise.all(['nobody', 'stranger', 'reader', 'admin'].map(isListed))).toEqual([
      false,
      false,
      true,
      true,
    ]);
    const { headers } = await api.get(`${path}/pages/100/1.packed`, { token: tokens.reader });
    expect([headers.get('Cache-Control'), headers.get('Vary')]).toEqual(['private, no-store', 'Authorization']);
    expect(
      (await api.get(`${path}/pages/100/1.packed`, { headers: { 'If-None-Match': headers.get('ETag') } })).status,
    ).toBe(404);
  });

  test('cannot be made public by its editor', async () => {
    const { name, path } = await api.service('', { private: true });
    expect(
      (await api.call('PUT', path, { token: (await api.token('editor', name)).token, body: { private: false } }))
        .status,
    ).toBe(403);
  });
});

test('a token is stored hashed, and stops when it is revoked or its service is deleted', async () => {
  const { name, path } = await api.service();
  const [revoked, orphan] = [await api.token('editor', name), await api.token('editor', name)];
  const stored = JSON.stringify((await (await api.database()).prepare('SELECT * FROM tokens').all()).results);
  expect([stored.includes(revoked.id), stored.includes(revoked.token.slice(4))]).toEqual([true, false]);
  const write = async ({ token }) => (await api.call('PUT', `${path}/pages/100`, { token, body: 'OL,1,x' })).status;
  await api.must('DELETE', `/v1/tokens/${revoked.id}`);
  expect([await write(revoked), await write(orphan)]).toEqual([401, 201]);
  await api.must('DELETE', path);
  await api.must('PUT', path, {});
  expect(await write(orphan)).toBe(401);
});

test('with no admin secret, nothing can be written', async () => {
  for (const token of [null, ADMIN, 'undefined'])
    expect((await closed.call('PUT', '/v1/services/x', { token, body: {} })).status).toBe(403);
});
