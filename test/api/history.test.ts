import { describe, expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { addHistory } from '../support/history.ts';
import { snapshotOf, telstarOf, ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();
const db = await api.database();

const versionsOf = async (path, options) => (await api.get(`${path}/pages/100/history`, options)).json.versions;
const found = async (path, query) =>
  (await api.get(`${path}/search?q=${encodeURIComponent(query)}`)).json.results.map(
    ({ page, frame }) => `${page}/${frame}`,
  );
const rowsIn = async (table, name) =>
  (await db.prepare(`SELECT count(*) AS n FROM ${table} WHERE service = ?`).bind(name).first()).n;

describe('history', () => {
  test('has every version, at its time, and restores a deleted page', async () => {
    const { path } = await api.service(ttiOf('100', 'One'));
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Two', 'More'));
    await api.must('DELETE', `${path}/pages/100`);
    const versions = await versionsOf(path);
    expect(versions.map(({ frames }) => frames)).toEqual([0, 2, 1]);
    expect(await Promise.all(versions.map(({ at }) => api.row(path, '100', `?at=${at}`)))).toEqual([404, 'Two', 'One']);
    expect(await Promise.all(['2001-01-01', 'soon'].map((at) => api.row(path, '100', `?at=${at}`)))).toEqual([
      404, 400,
    ]);
    await api.must('POST', `${path}/pages/100/restore`, { revision: versions[2].revision });
    expect([await api.row(path), await found(path, 'one'), await found(path, 'two')]).toEqual(['One', ['100/1'], []]);
    const { json } = await api.get(`${path}/pages/100/history?limit=2`);
    expect((await api.get(`${path}/pages/100/history?cursor=${json.next}`)).json).toMatchObject({
      versions: versions.slice(1),
      next: null,
    });
  });

  test('takes snapshots in any order, and an unchanged page takes no more rows', async () => {
    const { name, path } = await api.service();
    const truth = ['A', 'A', 'B', 'A', 'A', 'C'];
    for (const day of [4, 1, 6, 5, 2, 3, 3, 1])
      await api.must('POST', `${path}/pages`, snapshotOf(`2022-01-0${day}T00:00:00`, { 100: truth[day - 1] }));
    expect(await Promise.all(truth.map((_, day) => api.row(path, '100', `?at=2022-01-0${day + 1}T12:00Z`)))).toEqual(
      truth,
    );
    expect([
      await api.row(path),
      await rowsIn('page_versions', name),
      await rowsIn('frames', name),
      await found(path, 'b'),
    ]).toEqual(['C', 4, 3, []]);
  });

  test('is cut back by the retention settings, never to nothing', async () => {
    const { name, path } = await api.service();
    for (const day of [1, 2, 3, 4])
      await api.must('POST', `${path}/pages`, snapshotOf(`2022-01-0${day}T00:00:00`, { 100: `Day ${day}` }));
    await api.must('PUT', path, { historyVersions: 3 });
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Today'));
    expect((await versionsOf(path)).map(({ at }) => at.slice(0, 10)).slice(1)).toEqual(['2022-01-04', '2022-01-03']);
    // Day 4 was on show until a moment ago.
    await api.must('PUT', path, { historyDays: 1 });
    expect([await rowsIn('page_versions', name), await rowsIn('frames', name)]).toEqual([2, 2]);
    await db.batch([
      db.prepare('UPDATE page_versions SET at = at - 2e8 WHERE service = ?').bind(name),
      db.prepare('UPDATE sweeps SET due_at = 0'),
    ]);
    await api.cron();
    expect([await rowsIn('page_versions', name), await rowsIn('frames', name), await api.row(path)]).toEqual([
      1,
      1,
      'Today',
    ]);
  });

  test('that is long is cut back in pieces: at once for a new limit, and by the cron trigger each day', async () => {
    const { name, path } = await api.service(['100', '101', '102', '103'].map((id) => ttiOf(id, id)).join(''));
    await addHistory(db, name, 1500);
    await api.must('PUT', path, { historyVersions: 1200, historyDays: 30 });
    expect([await rowsIn('page_versions', name), await rowsIn('frames', name)]).toEqual([4800, 4800]);
    await api.advanceClock(31 * 86_400_000);
    const left = [];
    for (let tick = 0; tick < 3; tick++) left.push(await api.cron().then(() => rowsIn('frames', name)));
    await api.setClock();
    expect([left, await api.row(path, '103')]).toEqual([[2402, 4, 4], '103']);
  });

  test('keeps no old version with historyDays 0', async () => {
    const { path } = await api.service(ttiOf('100', 'One'), { historyDays: 0 });
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Two'));
    expect(await versionsOf(path)).toHaveLength(1);
  });

  test('and search withdraw a frame that has been made invisible', async () => {
    const { path } = await api.service([telstarOf('100a', 'Embargoed')]);
    const [{ at }] = await versionsOf(path);
    await api.must('POST', `${path}/pages`, [telstarOf('100a', 'Embargoed', { visible: false })]);
    expect([await api.row(path, '100', `?at=${at}`), await versionsOf(path), await found(path, 'embargoed')]).toEqual([
      404,
      undefined,
      [],
    ]);
    expect(await versionsOf(path, { token: ADMIN })).toHaveLength(2);
  });
});

describe('search', () => {
  test('is blind to case and accents, keeps to its service, and takes no syntax', async () => {
    await api.service(ttiOf('100', 'Köln elsewhere'));
    const { path } = await api.service(ttiOf('100', 'Grüße aus Köln', 'Fish OR chips') + ttiOf('200', 'Łódź'));
    const queries = ['KOLN grusse', 'lodz', 'fish OR', 'fish OR koln', '"fish* (chips:', 'NEAR(', 'scope', '*', ''];
    expect(await Promise.all(queries.map((query) => found(path, query)))).toEqual([
      ['100/1'],
      ['200/1'],
      ['100/2'],
      [],
      ['100/2'],
      [],
      [],
      [],
      [],
    ]);
    expect((await api.get(`${path}/search?q=koln`)).json.results).toEqual([
      { page: '100', frame: 1, snippet: 'Grüße aus Köln', marks: [[10, 14]] },
    ]);
  });

  test('finds the Latin words of a Cyrillic or Greek page, which are drawn partly in look-alikes', async () => {
    const pages = { 100: 'Village map. Праздник в субботу', 200: 'Town HOTEL. Καλημέρα', 300: 'ВВС: сор на улице' };
    const { path } = await api.service(
      Object.entries(pages)
        .map(([page, text]) => ttiOf(page, text))
        .join(''),
    );
    const queries = ['village субботу', 'map', 'town hotel καλημερα', 'BBC', 'ввс сор', 'cop'];
    expect(await Promise.all(queries.map((query) => found(path, query)))).toEqual([
      ['100/1'],
      ['100/1'],
      ['200/1'],
      ['300/1'],
      ['300/1'],
      [],
    ]);
    expect((await api.get(`${path}/search?q=village+map`)).json.results).toMatchObject([
      {
        snippet: expect.stringMatching(/^Village /),
        marks: [
          [0, 7],
          [8, 11],
        ],
      },
    ]);
  });

  test('can be rebuilt, and goes with its service', async () => {
    const { name, path } = await api.service(ttiOf('100', 'Needle'));
    await db.prepare('DELETE FROM search').run();
    expect(await found(path, 'needle')).toEqual([]);
    for (const _ of [1, 2]) await api.must('POST', `${path}/search/rebuild`);
    expect(await found(path, 'needle')).toEqual(['100/1']);
    await api.must('DELETE', path);
    await api.service('', {}, name);
    expect(await found(path, 'needle')).toEqual([]);
  });
});

test('searching, reading the past and writing cost the same rows in a service ten times the size', async () => {
  const costs = [];
  for (const size of [60, 600]) {
    const { path } = await api.service();
    for (const day of [1, 2, 3])
      await api.must(
        'POST',
        `${path}/pages`,
        snapshotOf(
          `2022-01-0${day}T00:00:00`,
          Object.fromEntries(Array.from({ length: size }, (_, page) => [100 + page, `day${day} page${page}`])),
        ),
      );
    const rowsFor = (work) =>
      api
        .usage()
        .then(work)
        .then(api.usage)
        .then(({ rowsRead }) => rowsRead);
    costs.push([
      await rowsFor(async () => expect(await found(path, 'page7 day3')).toEqual(['107/1'])),
      await rowsFor(async () => expect(await api.row(path, '107', '?at=2022-01-02')).toBe('day2 page7')),
      await rowsFor(() => api.must('POST', `${path}/pages`, snapshotOf('2022-01-04T00:00:00', { 107: 'New' }))),
    ]);
  }
  expect(costs[1]).toEqual(costs[0]);
  expect(Math.min(...costs[1])).toBeGreaterThan(0);
  expect(Math.max(...costs[1])).toBeLessThan(40);
});
