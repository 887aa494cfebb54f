import { execFileSync } from 'node:child_process';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { folder } from '../support/files.ts';
import { snapshotOf, ttiOf } from '../support/pages.ts';
import { edgefax, startEdgefax } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const into = (name, ...args) => edgefax(['import', ...args, '--service', name, ...api.flags]);
const listOf = async (path) =>
  (await api.must('GET', `${path}/pages`)).pages.map(({ page, frames }) => `${page}:${frames}`).join(' ');

test('a bad or cut file does not shorten a stored page', async () => {
  const { name, path } = await api.service();
  const files = folder({
    'P101.tti': ttiOf('101', 'a', 'b', 'c'),
    'P102a.tti': 'PN,10201\nOL,1,a\n',
    'P102b.tti': 'PN,10202\nOL,1,b\n',
  });
  await into(name, files);
  writeFileSync(join(files, 'P101.tti'), 'PN,10100\r\nOL,1,a\r\nPN,101');
  expect(await into(name, files)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/page 101 is left as it was.*cut short/),
  });
  writeFileSync(join(files, 'P102b.tti'), Buffer.from([0, 255, 3, 200]));
  expect((await into(name, files)).stderr).toMatch(/page 102 is left as it was/);
  expect(await listOf(path)).toBe('101:3 102:2');
});

test('--dry-run changes nothing, and --prune says what it deletes, but not while a file is unreadable', async () => {
  const { name, path } = await api.service(ttiOf('100', 'Old') + ttiOf('200', 'Gone'));
  const files = folder({ 'P100.tti': ttiOf('100', 'New', 'More'), 'edgefax.json': '{"title":"Changed"}' });
  const before = await api.must('GET', path);
  expect((await into(name, files, '--prune', '--dry-run')).stderr).toMatch(
    /Would delete 1 page .*: 200\n.*Would publish 100\n.*1 changed/s,
  );
  expect((await into('absent', files, '--dry-run')).stderr).toMatch(/1 added/);
  expect([await api.must('GET', path), (await api.get('/v1/services/absent')).status]).toEqual([before, 404]);
  expect((await into(name, files, 'mistyped', '--prune')).stderr).toMatch(/Not deleting 1 page/);
  expect((await into(name, files, '--prune')).stderr).toMatch(/Deleting 1 page .*: 200/);
  expect(await listOf(path)).toBe('100:2');
});

test('--watch publishes files as they are saved, added and removed, and outlasts a bad one', async () => {
  const { name, path } = await api.service();
  const files = folder({ 'P100.tti': ttiOf('100', 'One'), 'deep/P200.tti': ttiOf('200', 'Other') });
  const watching = startEdgefax(['import', files, '--service', name, '--watch', '--prune', ...api.flags]);
  await expect.poll(() => watching.stderr).toMatch(/Watching/);
  writeFileSync(join(files, 'P100.tti'), '');
  await expect.poll(() => watching.stderr).toMatch(/skipped: .*nothing in it/);
  expect(await api.row(path)).toBe('One');
  writeFileSync(join(files, '.saving'), ttiOf('100', 'Two'));
  renameSync(join(files, '.saving'), join(files, 'P100.tti'));
  await expect.poll(() => api.row(path)).toBe('Two');
  rmSync(join(files, 'deep'), { recursive: true });
  writeFileSync(join(files, 'P300 news.md'), '# News');
  await expect.poll(() => listOf(path)).toBe('100:1 300:1');
  expect((await watching.stop()).code).toBe(0);
});

test('a zip, and archive snapshots in any encoding and order', async () => {
  const { name, path } = await api.service();
  const files = folder({
    'a.ndjson': Buffer.from(`\ufeff${snapshotOf('2022-01-03T00:00:00', { 100: 'Drei ü' })}`, 'utf16le'),
    'b no extension': Buffer.from(
      `Station\r\n${snapshotOf('2022-01-01T00:00:00', { 100: 'Eins ü' }).replaceAll('\n', '\r\n')}`,
      'latin1',
    ),
    'c.zip': zipSync({
      'x/2.ndjson': Buffer.from(snapshotOf('2022-01-02T00:00:00', { 100: 'Zwei ü' })),
      'x/P101.tti': Buffer.from(ttiOf('101', 'Zipped')),
    }),
  });
  expect((await into(name, files)).code).toBe(0);
  expect(await Promise.all([1, 2, 3].map((day) => api.row(path, '100', `?at=2022-01-0${day}`)))).toEqual([
    'Eins ü',
    'Zwei ü',
    'Drei ü',
  ]);
  expect([await api.row(path), await api.row(path, '101')]).toEqual(['Drei ü', 'Zipped']);
  expect((await into(name, files)).stderr).toMatch(/0 added, 0 changed, 4 unchanged;/);
});

test('a snapshot that is cut short, or lacks a subpage, leaves the other subpages as they were', async () => {
  const { name, path } = await api.service();
  const day = (number, text) => snapshotOf(`2022-01-0${number}T00:00:00`, { 100: [text, 'b', 'c'] });
  const failed = day(3, 'Three').replace(/("sub_page":2)(.*\n){3}/, '$1,"error":"HTTP 500"}\n');
  for (const [snapshot, row] of [
    [day(1, 'One'), 'One'],
    [day(2, 'Two').replace(/Two"\]\].*/s, 'Two"]]\n[["wb'), 'Two'],
    [failed, 'Three'],
  ]) {
    await into(name, folder({ 'a.ndjson': snapshot }));
    expect([await listOf(path), await api.row(path)]).toEqual(['100:3', row]);
  }
});

test('--prune spares a page whose file is damaged past recognition, and notes do not become pages', async () => {
  const { name, path } = await api.service(ttiOf('102', 'Kept'));
  await into(
    name,
    folder({ 'P100.txt': 'Page', 'P102.bin': '\x01\x02', '2024-03-01 notes.txt': 'x', '100 things.md': '# x' }),
    '--prune',
  );
  expect(await listOf(path)).toBe('100:1 102:1');
});

test('--git makes commits into versions, once', async () => {
  const { name, path } = await api.service();
  const repository = folder({
    'pages/P100.tti': ttiOf('100', 'One'),
    'pages/my page.tti': ttiOf('200', 'Brief'),
    'P300.tti': ttiOf('300', 'Outside'),
  });
  const git = (...args) =>
    execFileSync('git', [
      '-C',
      repository,
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.org',
      '-c',
      'commit.gpgsign=false',
      ...args,
    ]);
  const commit = (day) => git('add', '-A') && git('commit', '-qm', 'Change', `--date=2020-01-0${day}T12:00:00Z`);
  git('init', '-q') && commit(1);
  writeFileSync(join(repository, 'pages/P100.tti'), '\0') || commit(2);
  writeFileSync(join(repository, 'pages/P100.tti'), ttiOf('100', 'Three'));
  rmSync(join(repository, 'pages/my page.tti')) || commit(3);
  expect((await into(name, join(repository, 'pages'), '--git')).code).toBe(0);
  const { revision } = await api.must('GET', path);
  const rows = ['100', '200'].flatMap((page) => [2, 3, 4].map((day) => api.row(path, page, `?at=2020-01-0${day}`)));
  expect([await Promise.all(rows), await listOf(path)]).toEqual([
    ['One', 'One', 'Three', 'Brief', 'Brief', 404],
    '100:1',
  ]);
  expect((await into(name, join(repository, 'pages'), '--git')).code).toBe(0);
  expect((await api.must('GET', path)).revision).toBe(revision);
  expect((await into(name, folder(), '--git')).stderr).toMatch(/^edgefax: git cannot read .*not a git repository/);
});
