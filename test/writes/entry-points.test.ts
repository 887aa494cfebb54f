import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { folder } from '../support/files.ts';
import { startWebServer } from '../support/local-servers.ts';
import { rssOf, ttiOf } from '../support/pages.ts';
import { edgefax } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const idsOf = async (path) => (await api.must('GET', `${path}/pages`)).pages.map(({ page }) => page);
const zipOf = (...texts) =>
  zipSync(Object.fromEntries(texts.map((text, index) => [`${index}.tti`, Buffer.from(text)])));

test('--prune leaves the pages of a source, for an editor too, until the source is removed', async () => {
  const { name, path } = await api.service(ttiOf('200', 'Stale'));
  const { url } = await startWebServer((_, response) => response.end(rssOf('One')));
  await api.must('PUT', `${path}/sources/news`, { kind: 'feed', url, first: 110, last: 119, allowPrivate: true });
  await api.must('POST', `${path}/sources/news/refresh`);
  const [{ token }, files] = [await api.token('editor', name), folder({ 'P100.tti': ttiOf('100', 'Mine') })];
  const prune = () => edgefax(['import', files, '--prune', '--service', name, '--url', api.url, '--token', token]);
  expect([(await prune()).code, await idsOf(path)]).toEqual([0, ['100', '110', '111']]);
  await api.must('DELETE', `${path}/sources/news`);
  await prune();
  expect(await idsOf(path)).toEqual(['100']);
});

test('NDJSON that is fetched, edited and sent back is published, each time, and the past stays as it was', async () => {
  const { name, path } = await api.service(ttiOf('100', 'One'));
  const { text } = await api.get(`${path}/pages/100?format=ndjson`);
  const [{ at }] = (await api.must('GET', `${path}/pages/100/history`)).versions;
  for (const word of ['Two', 'Six', 'Two']) {
    const { pages } = await api.must('POST', `${path}/pages`, text.replace('One', word));
    expect([pages[0].status, await api.row(path)]).toEqual(['changed', word]);
  }
  await edgefax(['import', folder({ 'a.ndjson': text.replace('One', 'Ten') }), '--service', name, ...api.flags]);
  expect([await api.row(path), await api.row(path, '100', `?at=${at}`)]).toEqual(['Ten', 'One']);
  const past = (await api.get(`${path}/pages/100?format=ndjson&at=${at}`)).text;
  await api.must('POST', `${path}/pages`, past);
  expect(await api.row(path)).toBe('Ten');
});

test('files that join into a page of over 999 frames are refused, in a zip or a folder', async () => {
  const { name, path } = await api.service();
  const half = 'PN,100\nOL,1,a\n'.repeat(600);
  expect(await api.call('POST', `${path}/pages`, { body: zipOf(half, half) })).toMatchObject({
    status: 422,
    json: { detail: expect.stringMatching(/page 100 runs to frame 1200; the most is 999/) },
  });
  const { code, stderr } = await edgefax([
    'import',
    folder({ 'a.tti': half, 'b.tti': half, 'c.tti': ttiOf('200', 'Fine') }),
    '--service',
    name,
    ...api.flags,
  ]);
  expect([code, stderr, await idsOf(path)]).toEqual([1, expect.stringMatching(/frame 1200/), ['200']]);
});

test.each([
  ['a zip', (texts) => zipOf(...texts)],
  ['a file', (texts) => texts.join('')],
])('%s of too many frames is refused before any is read', async (_, pack) => {
  const { path } = await api.service();
  // Reading would stop at the first line, with another message.
  const texts = ['PN,XYZ\n', ...Array.from({ length: 60 }, (_, page) => `PN,${100 + page}\nOL,1,a\n`.repeat(500))];
  expect(await api.call('POST', `${path}/pages`, { body: pack(texts) })).toMatchObject({
    status: 422,
    json: { detail: expect.stringMatching(/30001 frames.*5000/) },
  });
});
