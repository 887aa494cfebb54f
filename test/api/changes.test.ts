// What a screen is filled from, and kept current by.
import { once } from 'node:events';
import { get } from 'node:http';
import { pageToJson } from '@edgefax/core';
import { fromHeldFrame } from '@edgefax/core/internal';
import { expect, test } from 'vitest';
import { formOf, telstarOf, ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();

async function fill(path, { epoch = '', to = 0 } = {}) {
  const parts = [];
  do
    parts.push(
      (await api.get(`${path}/changes?epoch=${parts.at(-1)?.epoch ?? epoch}&revision=${parts.at(-1)?.to ?? to}`)).json,
    );
  while (parts.at(-1).more);
  return parts;
}
const idsIn = (parts) =>
  parts.flatMap(({ pages }) => pages.map(({ page, frames }) => (frames.length ? page : `-${page}`)));

test('a fill has every page as the API has it, is read once, and never has one that has gone', async () => {
  const ids = Array.from({ length: 14 }, (_, page) => String(100 + page));
  const texts = Array.from({ length: 99 }, (_, frame) => `\x1bA"Frame" \\ ${frame}\x7f`);
  const { path } = await api.service(ids.map((id) => ttiOf(id, ...texts)).join(''));
  const first = await fill(path);
  expect([first.length, first[0].size, idsIn(first)]).toEqual([2, 14 * 99, ids]);
  const frames = first[0].pages[1].frames.map(fromHeldFrame);
  expect(pageToJson({ id: '101', frames })).toEqual(await api.must('GET', `${path}/pages/101`));

  await api.usage();
  expect(await fill(path)).toEqual(first);
  expect((await api.usage()).rowsRead).toBeLessThan(10);
  await api.must('PUT', `${path}/pages/113`, ttiOf('113', 'New'));
  await api.usage();
  expect((await fill(path))[0]).toEqual(first[0]);
  expect((await api.usage()).rowsRead).toBeLessThan(2000);

  await api.must('DELETE', `${path}/pages/101`);
  expect(idsIn(await fill(path)).filter((id) => id.endsWith('101'))).not.toContain('101');
  const since = await fill(path, first.at(-1));
  expect([idsIn(since), idsIn(await fill(path, since[0]))]).toEqual([['113', '-101'], []]);
  const plain = await api.get(`${path}/changes?epoch=other&revision=3`, { headers: { 'Accept-Encoding': 'identity' } });
  expect([plain.json.from, plain.headers.get('Cache-Control')]).toEqual([0, 'no-store']);
});

test('a client that names no encoding is sent none', async () => {
  const { path } = await api.service(ttiOf('100', 'Plain'));
  const [response] = await once(get(`${api.url}${path}/changes`), 'response');
  expect(String(Buffer.concat(await response.toArray()))).toContain('Plain');
});

test('a new service of the same name is not given the old one’s pages', async () => {
  const { name, path } = await api.service(ttiOf('100', 'Old'));
  const [old] = await fill(path);
  await api.must('DELETE', path);
  await api.service(ttiOf('200', 'New'), {}, name);
  expect([idsIn(await fill(path)), (await fill(path, old))[0].from]).toEqual([['200'], 0]);
});

test('neither a fill nor a push has an invisible frame, or a form’s arguments', async () => {
  const { path } = await api.service(undefined, { viewdata: true });
  const socket = await api.socket(`${path}/stream?mode=watch&pages=1`);
  const pushed = [];
  socket.on('message', (data) => pushed.push(...(JSON.parse(data).changes?.pages ?? [])));
  const action = { exec: 'email', args: ['someone@example.org'] };
  const form = formOf('10a', [{}], action);
  await api.must('POST', `${path}/pages`, JSON.stringify([form, telstarOf('11a', 'Unseen', { visible: false })]));
  await expect.poll(() => pushed.length).toBe(1);
  expect(JSON.stringify(await api.must('GET', `${path}/pages/10`))).toContain('example.org');
  expect(pushed).toEqual((await fill(path))[0].pages);
  expect(JSON.stringify(pushed)).not.toMatch(/example.org|Unseen/);
  socket.terminate();
});
