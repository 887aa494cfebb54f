// The shared client against the real Worker. Its retries meet Cloudflare's failures in test/cli/cloudflare.test.ts.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Client, listPageIds, listVersions, Refusal, Unreachable, uploadPages } from '@edgefax/client';
import { expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { folder, ROOT } from '../support/files.ts';
import { startWebServer } from '../support/local-servers.ts';
import { frameOf, pageOf, ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();
const client = new Client(api.url, ADMIN);

test('arguments go into the path or the query, whatever characters they have', async () => {
  const { url, requests } = await startWebServer((_, response) => response.end('{}'));
  const args = { name: 'a/b?', q: 'x&y=1 +', limit: 0, dry: false, cursor: undefined, body: { n: 1 } };
  await new Client(url, 'secret').service('s').call('PUT', '/sources/{name}', args);
  expect(requests).toMatchObject([
    {
      url: '/v1/services/s/sources/a%2Fb%3F?q=x%26y%3D1%20%2B&limit=0&dry=false',
      headers: { authorization: 'Bearer secret' },
      body: '{"n":1}',
    },
  ]);
});

test('a refusal has the server’s words, and an answer that is not JSON is no answer', async () => {
  const missing = await client
    .service('none')
    .call('GET', '')
    .catch((error) => error);
  expect(missing).toBeInstanceOf(Refusal);
  expect(missing).toMatchObject({ status: 404, message: (await api.get('/v1/services/none')).json.detail });
  expect(await client.service('none').find('')).toBeUndefined();
  await expect(new Client(api.url).find('/v1/tokens')).rejects.toMatchObject({ status: 401 });
  const { url } = await startWebServer((_, response) => response.end('<html>'));
  await expect(new Client(url).find('/healthz')).rejects.toBeInstanceOf(Unreachable);
});

test('paging follows the cursor to the end', async () => {
  const ids = Array.from({ length: 1003 }, (_, index) => String(1000 + index));
  const service = client.service((await api.service()).name);
  const pages = ids.map((id) => ({ ...pageOf(id, frameOf({ 1: id })), mode: 'whole' }));
  await uploadPages(service, pages, { stored: () => undefined });
  expect(await listPageIds(service)).toEqual(ids);
  await service.call('DELETE', '/pages/{page}', { page: '1000' });
  expect((await listVersions(service, '1000')).map(({ frames }) => frames)).toEqual([0, 1]);
});

test('a refused page stops an upload, unless the caller takes refusals', async () => {
  const { name, path } = await api.service(ttiOf('101', 'One', 'Two'));
  const pages = ['100', '101', '102'].map((id) => ({ ...pageOf(id, frameOf({ 1: 'New' })), mode: 'cut' }));
  const heard = [];
  const stored = ({ id }, status) => heard.push([id, status]);
  await expect(uploadPages(client.service(name), pages, { stored })).rejects.toMatchObject({ status: 422 });
  await uploadPages(client.service(name), pages, { stored, refused: ({ id }, { status }) => heard.push([id, status]) });
  expect(heard).toEqual([
    ['100', 'added'],
    ['101', 422],
    ['102', 'added'],
  ]);
  expect(await api.row(path, '101')).toBe('One');
});

const TYPED = `import { Client } from '${join(ROOT, 'packages/client/src/index.ts')}';
const client = new Client('');
const service = client.service('demo');
export const packed: string = (await service.call('GET', '/pages/{page}', { page: '100', smooth: true })).frames[0].packed;
// @ts-expect-error No such route.
client.call('PATCH', '/v1/tokens');
// @ts-expect-error A path parameter is missing.
service.call('GET', '/pages/{page}');
// @ts-expect-error No such query parameter.
service.call('GET', '/search', { q: 'news', page: '100' });
// @ts-expect-error No such role.
client.call('POST', '/v1/tokens', { body: { role: 'owner' } });
// @ts-expect-error No such field in the answer.
(await client.call('GET', '/v1/cast')).devices;
// @ts-expect-error Its results come all at once.
client.paged('GET', '/v1/tokens');
`;

test('a call that its route would not take fails the type check', () => {
  const config = { extends: join(ROOT, 'tsconfig.base.json'), compilerOptions: { lib: ['es2023', 'dom'] } };
  const project = folder({ 'calls.ts': TYPED, 'tsconfig.json': JSON.stringify(config) });
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  expect(execFileSync(process.execPath, [tsc, '-p', project], { encoding: 'utf8' })).toBe('');
});
