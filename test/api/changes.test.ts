// The snapshot that a screen downloads, and the changes that keep it current.
import { once } from 'node:events';
import { get } from 'node:http';
import { pageToJson } from '@edgefax/core';
import { fromCompactFrame } from '@edgefax/core/internal';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { formOf, telstarOf, ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();

async function download(path, { epoch = '', to = 0 } = {}) {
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

test('a snapshot has every page as the API has it, is read once, and never has one that has gone', async () => {
  const ids = Array.from({ length: 14 }, (_, page) => String(100 + page));
  const texts = Array.from({ length: 99 }, (_, frame) => `\x1bA"Frame" \\ ${frame}\x7f`);
  const { path } = await api.service(ids.map((id) => ttiOf(id, ...texts)).join(''));
  const first = await download(path);
  expect([first.length, first[0].size, idsIn(first)]).toEqual([2, 14 * 99, ids]);
  const frames = first[0].pages[1].frames.map(fromCompactFrame);
  expect(pageToJson({ id: '101', frames })).toEqual(await api.must('GET', `${path}/pages/101`));

  await api.usage();
  expect(await download(path)).toEqual(first);
  expect((await api.usage()).rowsRead).toBeLessThan(10);
  await api.must('PUT', `${path}/pages/113`, ttiOf('113', 'New'));
  await api.usage();
  expect((await download(path))[0]).toEqual({ ...first[0], size: 13 * 99 + 1 });
  expect((await api.usage()).rowsRead).toBeLessThan(50);

  await api.must('DELETE', `${path}/pages/101`);
  expect(idsIn(await download(path)).filter((id) => id.endsWith('101'))).not.toContain('101');
  const since = await download(path, first.at(-1));
  expect([idsIn(since), idsIn(await download(path, since[0]))]).toEqual([['113', '-101'], []]);
  const plain = await api.get(`${path}/changes?epoch=other&revision=3`, { headers: { 'Accept-Encoding': 'identity' } });
  expect([plain.json.from, plain.headers.get('Cache-Control')]).toEqual([0, 'no-store']);
});

test('a snapshot that is updated after each of many writes, and during some, stays true and in few parts', async () => {
  const { path } = await api.service();
  const truth = new Map();
  const steps = fc.record({
    page: fc.integer({ min: 100, max: 129 }),
    frames: fc.constantFrom(0, 1, 99, 99),
    isRaced: fc.boolean(),
  });
  let mostParts = 0;
  for (const [step, { page, frames, isRaced }] of (await fc.sample(fc.noBias(steps), { numRuns: 70 })).entries()) {
    const address = `${path}/pages/${page}`;
    const text = `Step ${step}`;
    const written = frames
      ? api.must('PUT', address, ttiOf(page, ...Array(frames).fill(text)))
      : api.call('DELETE', address);
    await Promise.all([written, isRaced && download(path)]);
    truth.set(String(page), frames && `${frames} of ${text}`);
    const parts = await download(path);
    const seen = new Map(
      parts
        .flatMap(({ pages }) => pages)
        .map(({ page, frames }) => [page, frames.length && `${frames.length} of ${/Step \d+/.exec(frames[0].codes)}`]),
    );
    const present = (pages) => Object.fromEntries([...pages].filter(([, frames]) => frames));
    expect(present(seen)).toEqual(present(truth));
    mostParts = Math.max(mostParts, parts.length);
  }
  expect(mostParts).toSatisfy((parts) => parts > 1 && parts < 8);
});

test('a client that names no encoding is sent none', async () => {
  const { path } = await api.service(ttiOf('100', 'Plain'));
  const [response] = await once(get(`${api.url}${path}/changes`), 'response');
  expect(String(Buffer.concat(await response.toArray()))).toContain('Plain');
});

test('a new service of the same name is not given the old one’s pages', async () => {
  const { name, path } = await api.service(ttiOf('100', 'Old'));
  const [old] = await download(path);
  await api.must('DELETE', path);
  await api.service(ttiOf('200', 'New'), {}, name);
  expect([idsIn(await download(path)), (await download(path, old))[0].from]).toEqual([['200'], 0]);
});

test('neither a snapshot nor a push has an invisible frame, or a form’s arguments', async () => {
  const { path } = await api.service(undefined, { viewdata: true });
  const socket = await api.socket(`${path}/stream?mode=watch&pages=1`);
  const pushed = [];
  socket.on('message', (data) => pushed.push(...(JSON.parse(data).changes?.pages ?? [])));
  const action = { exec: 'email', args: ['someone@example.org'] };
  const form = formOf('10a', [{}], action);
  await api.must('POST', `${path}/pages`, JSON.stringify([form, telstarOf('11a', 'Unseen', { visible: false })]));
  await expect.poll(() => pushed.length).toBe(1);
  expect(JSON.stringify(await api.must('GET', `${path}/pages/10`))).toContain('example.org');
  expect(pushed).toEqual((await download(path))[0].pages);
  expect(JSON.stringify(pushed)).not.toMatch(/example.org|Unseen/);
  socket.terminate();
});
