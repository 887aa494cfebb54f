// The counts from which docs/deploying.md works out its costs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.ts';
import { startWebServer } from '../support/local-servers.ts';
import { rssOf, ttiOf } from '../support/pages.ts';
import { edgefax } from '../support/processes.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();

test('each operation uses what the manual says', async () => {
  const { name, path } = await api.service(
    Array.from({ length: 300 }, (_, page) => ttiOf(String(100 + page), 'a', 'b', 'c')).join(''),
  );
  let stories = 0;
  const feed = await startWebServer((_, response) =>
    response.end(rssOf(...Array.from({ length: 19 }, (_, story) => `Story ${stories + story}`))),
  );
  const refresh = () => api.must('POST', `${path}/sources/news/refresh`);
  await api
    .must('PUT', `${path}/sources/news`, { kind: 'feed', url: feed.url, first: 500, last: 519, allowPrivate: true })
    .then(refresh);
  const fresh = { headers: { 'Cache-Control': 'no-cache' } };
  const live = (text) => api.must('PUT', `${path}/pages/103?live=1`, ttiOf('103', text, 'b', 'c'));
  await live('New');
  async function fill() {
    for (let part = { epoch: '', to: 0, more: true }; part.more; )
      part = (await api.get(`${path}/changes?epoch=${part.epoch}&revision=${part.to}`)).json;
  }
  const operations = {
    'Reading a frame': () => api.row(path),
    'A screen’s first read of three frames, with linked pages': () => api.get(`${path}/pages/101?linked=1`, fresh),
    'Its next, in that magazine': () => api.get(`${path}/pages/102?linked=1`, fresh),
    'The same again, from memory': () => api.get(`${path}/pages/102?linked=1`, fresh),
    'Filling a screen with 320 pages and 920 subpages, the first time': fill,
    'Filling another': fill,
    'Editing a subpage': () => api.must('PUT', `${path}/pages/100`, ttiOf('100', 'New', 'b', 'c')),
    'Filling a screen after that edit': fill,
    'A live write, after the first of its stretch': () => live('Newer'),
    'A Pi fetching all of 320 pages and 920 subpages': () =>
      edgefax(['transmit', '--service', name, '--seconds', '0.04', ...api.flags]),
    'A Pi or a viewer connecting': () => api.socket(`${path}/stream`).then((socket) => socket.terminate()),
    'Editing a subpage, with screens that hold the service': async () => {
      const socket = await api.socket(`${path}/stream?mode=watch&pages=1`);
      await api.usage();
      await api.must('PUT', `${path}/pages/104`, ttiOf('104', 'New', 'b', 'c'));
      socket.terminate();
    },
    'A feed of 20 pages, unchanged': refresh,
    'The same, with every page changed': () => ++stories && refresh(),
    'The cron trigger, with nothing due': api.cron,
  };
  const rows = [];
  for (const [operation, work] of Object.entries(operations)) {
    const { queries, rowsRead, rowsWritten } = await api.usage().then(work).then(api.usage);
    rows.push(`| ${operation} | ${queries} | ${rowsRead} | ${rowsWritten} |`);
  }
  const manual = readFileSync(join(ROOT, 'docs/deploying.md'), 'utf8');
  expect(rows.filter((row) => !manual.includes(row))).toEqual([]);
});
