import { expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { telstarOf, ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker({ ADMIN_TOKEN: ADMIN, PAGE_READS: 'kv' });
const kv = await api.runtime.getKVNamespace('PAGES', 'edgefax');
// Alarms are then set for tomorrow, so a pass is made only when a test asks for one.
await api.setClock(Date.now() + 86_400_000);
// This one copies by itself.
const unattended = await startWorker({ ADMIN_TOKEN: ADMIN, PAGE_READS: 'kv', KV_COPY_SECONDS: '1' });

let reads = 0;
/** Row 1 of page 100, and what reading it used. The query keeps it from being a cached answer. */
const read = (path) =>
  api.usage().then(async () => ({ row: await api.row(path, '100', `?n=${++reads}`), ...(await api.usage()) }));

test('a settled page costs one KV read and no query, and a burst of edits one write', async () => {
  const service = await api.settled(await api.service(ttiOf('100', 'One')));
  const { path } = service;
  await read(path);
  expect(await read(path)).toMatchObject({ row: 'One', kvReads: 1, queries: 0 });
  await Promise.all(
    Array.from({ length: 10 }, (_, edit) => api.must('PUT', `${path}/pages/100`, ttiOf('100', `Edit ${edit}`))),
  );
  await api.settled(service);
  expect((await api.usage()).kvWrites).toBe(1);
});

test('the object’s own alarm copies a page, and then trusts the copy', async () => {
  const { name } = await unattended.service(ttiOf('100', 'One'));
  const db = await unattended.database();
  const copy = db.prepare('SELECT copied, settled FROM copies WHERE service = ?').bind(name);
  await expect.poll(() => copy.first()).toEqual({ copied: 2, settled: 2 });
});

test('while KV takes no writes its old copy is not served, and the copy is made when it recovers', async () => {
  const service = await api.settled(await api.service(ttiOf('100', 'One')));
  await api.fail({ kv: 'writes' });
  await api.must('PUT', `${service.path}/pages/100`, ttiOf('100', 'Two'));
  await api.settled(service);
  await expect.poll(() => api.logs.join()).toContain('KV is failing');
  expect(await read(service.path)).toMatchObject({ row: 'Two', kvReads: 0 });
  await api.fail({});
  await api.settled(service);
  expect(await read(service.path)).toMatchObject({ row: 'Two', kvReads: 1 });
  await api.fail({ kv: 'all' });
  expect(await read(service.path)).toMatchObject({ row: 'Two', kvReads: 1 });
  await api.fail({});
});

test('a hidden frame stops being served, and a deleted service leaves no keys', async () => {
  const service = await api.settled(await api.service([telstarOf('100a', 'Secret'), telstarOf('4242a')]));
  const hasKey = async () => (await kv.list()).keys.some(({ name }) => name.endsWith('/4242'));
  await api.must('POST', `${service.path}/pages`, [telstarOf('100a', 'Secret', { visible: false })]);
  expect([await api.row(service.path), await api.row((await api.settled(service)).path), await hasKey()]).toEqual([
    404,
    404,
    true,
  ]);
  await api.must('DELETE', service.path);
  await api.service('', {}, service.name);
  expect(await api.row(service.path, '4242')).toBe(404);
  await api.copyToKv(service);
  expect(await hasKey()).toBe(false);
});

test('a change made through another isolate shows within ten seconds', async () => {
  const { name, path } = await api.settled(await api.service(ttiOf('100', 'One')));
  expect(await api.row(path)).toBe('One');
  await (await api.database())
    .prepare(`UPDATE services SET settings = '{"private":true}' WHERE name = ?`)
    .bind(name)
    .run();
  expect((await api.get(`${path}/pages/100/1.txt`, { headers: { 'Cache-Control': 'no-cache' } })).status).toBe(404);
  expect(await api.row(path)).toBe('One');
  await api.advanceClock(10_000);
  expect(await api.row(path)).toBe(404);
});
