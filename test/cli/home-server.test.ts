// What happens to a server on somebody's own computer: old copies put back, clocks that jump, and disks that fail.
import { cpSync, openSync, readdirSync, readFileSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ADMIN, apiAt } from '../support/api.ts';
import { folder } from '../support/files.ts';
import { startWebServer } from '../support/local-servers.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax, serve } from '../support/processes.ts';
import { showing } from '../support/teletext.ts';
import { startWorker } from '../support/worker.ts';

const worker = await startWorker();

async function started(data = folder()) {
  const server = await serve({ data, env: { EDGEFAX_TOKEN: ADMIN } });
  return { ...apiAt(server.url), data, stop: () => server.process.stop() };
}

function databaseIn(data) {
  const within = join(data, 'state/d1/miniflare-D1DatabaseObject');
  const [name, ...others] = readdirSync(within).filter((each) => /^\w{64}\.sqlite$/.test(each));
  expect(others).toEqual([]);
  return join(within, name);
}

/** Returns what `work` does. All is then in the one file. */
function inDatabase(data, work = () => undefined) {
  const db = new DatabaseSync(databaseIn(data));
  const result = work(db);
  db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  db.close();
  return result;
}

const pagesOf = (first, count, text) =>
  Array.from({ length: count }, (_, index) => ttiOf(String(first + index), `${text} ${index}`)).join('');

describe('a client finds that its history is not the server’s', () => {
  test('when an older data folder is put back, though not after a plain restart', async () => {
    const [copy, cache] = [folder(), folder()];
    let api = await started();
    const { name, path } = await api.service(ttiOf('100', 'Index'));
    await api.stop();
    cpSync(api.data, copy, { recursive: true });
    api = await started(api.data);
    await api.must('PUT', `${path}/pages/101`, ttiOf('101', 'Lost'));
    const { epoch, to } = await api.must('GET', `${path}/changes`);
    const changes = () => api.must('GET', `${path}/changes?epoch=${epoch}&revision=${to}`);
    const aired = async () =>
      (await edgefax(['transmit', '--service', name, '--cache', cache, '--seconds', '3', ...api.flags])).bytes;
    expect(showing(await aired(), '101')).toBe('Lost');
    await api.stop();
    api = await started(api.data);
    expect((await changes()).from).toBe(to);
    await api.stop();

    api = await started(copy);
    await api.must('POST', `${path}/pages`, pagesOf(102, 3, 'New'));
    expect(await changes()).toMatchObject({ from: 0, pages: ['100', '102', '103', '104'].map((page) => ({ page })) });
    const bytes = await aired();
    expect([showing(bytes, '101'), showing(bytes, '102')]).toEqual([undefined, 'New 0']);
  });

  test.each([0, 3])('when D1 alone goes back, and then has %d edits', async (edits) => {
    const { name, path } = await worker.service(ttiOf('100', 'Index'));
    await worker.must('PUT', `${path}/pages/101`, ttiOf('101', 'Lost'));
    const { epoch, to } = await worker.must('GET', `${path}/changes`);
    const db = await worker.database();
    await db.batch([
      db.prepare('UPDATE services SET revision = revision - 1 WHERE name = ?').bind(name),
      ...['pages', 'page_versions'].map((table) =>
        db.prepare(`DELETE FROM ${table} WHERE service = ? AND revision = ?`).bind(name, to),
      ),
    ]);
    if (edits > 0) await worker.must('POST', `${path}/pages`, pagesOf(102, edits, 'New'));
    const { from, pages } = await worker.must('GET', `${path}/changes?epoch=${epoch}&revision=${to}`);
    expect([from, pages.length, pages.some(({ page }) => page === '101')]).toEqual([0, 1 + edits, false]);
    expect((await worker.must('POST', `${path}/restores?replace=1&epoch=${epoch}`)).own).toBe(true);
  });
});

test('the folder stays locked after the clock has stepped forward, but not by a process that only has the same number', async () => {
  const api = await started();
  const lock = join(api.data, 'serve.pid');
  const stepped = readFileSync(lock, 'utf8').replace(/ \d+/, ' 1000');
  writeFileSync(lock, stepped);
  await expect(started(api.data)).rejects.toThrow(/already serving/);
  await api.stop();
  writeFileSync(lock, stepped.replace(/^\d+ \d+/, `${process.pid} ${Date.now()}`));
  await (await started(api.data)).stop();
});

describe('a damaged database', () => {
  async function damaged(table) {
    const api = await started();
    const { name } = await api.service(pagesOf(100, 200, 'Page'));
    await api.stop();
    const block = inDatabase(api.data, (db) => {
      const leaves = db.prepare("SELECT pageno FROM dbstat WHERE name = ? AND pagetype = 'leaf'").all(table);
      return leaves[leaves.length >> 1]?.pageno ?? 1;
    });
    writeSync(openSync(databaseIn(api.data), 'r+'), Buffer.alloc(4096, 0xa5), 0, 4096, 4096 * (block - 1));
    return { data: api.data, name };
  }
  const REMEDY = /database is damaged.*edgefax export.*restore a backup/;

  test.each(['frames', 'pages'])('in %s is named by each command, and export saves the rest', async (table) => {
    const { data, name } = await damaged(table);
    const [api, out] = [await started(data), folder()];
    for (const command of [
      ['backup', join(folder(), 'a.gz')],
      ['transmit', '--service', name, '--seconds', '1'],
    ]) {
      const { stderr } = await edgefax([...command, ...api.flags]);
      expect([stderr, /running\?|again is safe/.test(stderr)]).toEqual([expect.stringMatching(REMEDY), false]);
    }
    const { code, stdout } = await edgefax(['export', '--service', name, '--out', out, '--json', ...api.flags]);
    const saved = readdirSync(out).flatMap((file) => /^P(\d+)/.exec(file)?.[1] ?? []);
    const all = Array.from({ length: 200 }, (_, index) => String(100 + index));
    expect([code, saved.length > 150, saved.length < 200]).toEqual([1, true, true]);
    expect([...saved, ...JSON.parse(stdout).lost]).toEqual(expect.arrayContaining(all));
    expect((await api.stop()).stderr).not.toMatch(/stack:|\n +at /);
  });

  test('that cannot be opened at all is named by serve', async () => {
    await expect(started((await damaged('none')).data)).rejects.toThrow(/edgefax: .*database is damaged/);
  });
});

test('a full disk is named, and not tried again', async () => {
  const { name } = await worker.service();
  onTestFinished(() => worker.fail({}));
  // As workerd says it of a full file system.
  await worker.fail({ throws: 'D1_ERROR: database or disk is full: SQLITE_FULL' });
  const { code, stderr } = await edgefax([
    'import',
    folder({ 'a.tti': ttiOf('100', 'One') }),
    '--service',
    name,
    ...worker.flags,
  ]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^edgefax: The server’s disk is full\..*\n$/)]);
});

test.each(['new', 'from an earlier release'])('a database that is %s shrinks when history is pruned', async (kind) => {
  let api = await started();
  const { path } = await api.service();
  for (let edition = 0; edition < 8; edition++)
    await api.must('POST', `${path}/pages`, pagesOf(100, 200, `Edition ${edition}`));
  await api.stop();
  inDatabase(api.data);
  const full = statSync(databaseIn(api.data)).size;
  if (kind !== 'new') inDatabase(api.data, (db) => db.exec('PRAGMA auto_vacuum = NONE; VACUUM'));
  api = await started(api.data);
  await api.must('PUT', path, { historyVersions: 1 });
  expect((await api.must('GET', `${path}/search?q=edition`)).results).not.toEqual([]);
  await api.stop();
  inDatabase(api.data);
  expect(statSync(databaseIn(api.data)).size).toBeLessThan(full / 3);
});

test('a backup reads again only the service that changed meanwhile', async () => {
  const [quiet, busy] = [await worker.service(ttiOf('100', 'Quiet')), await worker.service(ttiOf('100', 'Before'))];
  let hasEdited = false;
  const proxy = await startWebServer(async ({ url }, response) => {
    if (url.startsWith(`${busy.path}/backup/history`) && !hasEdited)
      hasEdited = await worker.must('PUT', `${busy.path}/pages/100`, ttiOf('100', 'During'));
    response.end((await worker.call('GET', url)).text);
  });
  const file = join(folder(), 'a.gz');
  expect((await edgefax(['backup', file, '--url', proxy.url, '--token', ADMIN])).stderr).not.toMatch(/warning/);
  const readings = ({ path }) => proxy.requests.filter(({ url }) => url.split('?')[0] === `${path}/backup`).length;
  expect([readings(quiet), readings(busy)]).toEqual([1, 2]);
  await worker.must('DELETE', busy.path);
  await edgefax(['restore', file, '--replace', ...worker.flags]);
  expect(await worker.row(busy.path)).toBe('During');
});
