// The counts from which docs/deploying.md works out its costs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.ts';
import { addHistory } from '../support/history.ts';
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
  async function download() {
    for (let part = { epoch: '', to: 0, more: true }; part.more; )
      part = (await api.get(`${path}/changes?epoch=${part.epoch}&revision=${part.to}`)).json;
  }
  const busy = await api.service(ttiOf('100', 'a', 'b', 'c'), { historyDays: 30 });
  await addHistory(await api.database(), busy.name, 2870);
  const editBusy = (text, query = '') =>
    api.must('PUT', `${busy.path}/pages/100${query}`, ttiOf('100', text, 'b', 'c'));
  await editBusy('Live', '?live=1');
  const operations = {
    'Reading a frame': () => api.row(path),
    'Reading three frames, with linked pages': () => api.get(`${path}/pages/101?linked=1`, fresh),
    'A screen downloading 320 pages and 920 subpages, the first time': download,
    'Another screen': download,
    'Editing a subpage': () => api.must('PUT', `${path}/pages/100`, ttiOf('100', 'New', 'b', 'c')),
    'The first screen after that edit': download,
    'A live write, after the first of its session': () => live('Newer'),
    'The same, with `historyDays` and 2,870 versions': () => editBusy('Live again', '?live=1'),
    'Editing a subpage, with `historyDays` and 2,870 versions': () => editBusy('New'),
    'The daily sweep of that page': async () => {
      await (await api.database()).exec('UPDATE sweeps SET due_at = 0');
      await api.cron();
    },
    'Editing it, with `historyVersions: 20`': async () => {
      await api.must('PUT', busy.path, { historyVersions: 20 }).then(api.usage);
      await editBusy('Newer');
    },
    'A Pi fetching all of 320 pages and 920 subpages': () =>
      edgefax(['transmit', '--service', name, '--seconds', '0.04', ...api.flags]),
    'A Pi or a viewer connecting': () => api.socket(`${path}/stream`).then((socket) => socket.terminate()),
    'Editing a subpage, with screens that replicate the service': async () => {
      const socket = await api.socket(`${path}/stream?mode=watch&pages=1`);
      await api.usage();
      await api.must('PUT', `${path}/pages/104`, ttiOf('104', 'New', 'b', 'c'));
      socket.terminate();
    },
    'A viewdata caller ringing, and asking for a page': async () => {
      const socket = await api.socket(`${path}/viewdata`);
      await expect.poll(() => socket.binaries.length).toBeGreaterThan(0);
      socket.send('101');
      await expect.poll(() => Buffer.concat(socket.binaries).toString()).toMatch(/P101 1\/3/);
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
