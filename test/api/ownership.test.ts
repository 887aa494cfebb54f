// Sources and people who want the same pages.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder } from '../support/files.ts';
import { rssOf, telstarOf, ttiOf } from '../support/pages.ts';
import { edgefax } from '../support/processes.ts';
import { addSource } from '../support/sources.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();
const FEED = { kind: 'feed', first: 160, last: 163 };
const MIRROR = { kind: 'mirror' };

const textOf = async ({ path }, page) => {
  const { status, text } = await api.get(`${path}/pages/${page}/1.txt`, { headers: { 'Cache-Control': 'no-cache' } });
  return status === 200 ? text : status;
};
const has = (word) => expect.stringContaining(word);
const texts = (service, ...pages) => Promise.all(pages.map((page) => textOf(service, page)));
const edit = ({ path }, page, word, token) =>
  api.call('PUT', `${path}/pages/${page}`, { body: ttiOf(page, word), token });
const runAs = (token, { name }, ...args) => edgefax([...args, '--service', name, '--url', api.url, '--token', token]);
const authorsOf = async ({ path }, page) =>
  (await api.must('GET', `${path}/pages/${page}/history`)).versions.map(
    ({ author }) => author && `${author.kind} ${author.name}`,
  );

describe('what a source displaced comes back, whatever the limits on history,', () => {
  async function displaced() {
    const service = await api.service(ttiOf('160', 'Mine') + ttiOf('162', 'First', 'Second'), { historyVersions: 1 });
    const before = (await api.must('GET', `${service.path}/pages/162`)).frames;
    const feed = await addSource(api, service, 'news', FEED, rssOf('One', 'Two'));
    await api.must('PUT', service.path, { historyDays: 0 });
    const expectBack = async () => {
      expect((await api.must('GET', `${service.path}/pages/162`)).frames).toEqual(before);
      expect(await authorsOf(service, '162')).toEqual(['token ADMIN_TOKEN']);
    };
    return { service, feed, expectBack };
  }

  test('when the source moves, having said so first', async () => {
    const { service, feed, expectBack } = await displaced();
    expect([feed.warnings, feed.status.warnings]).toEqual([[has('160, 162')], [has('160, 162')]]);
    expect(await textOf(service, '162')).toEqual(has('Two'));
    await feed.change({ first: 360, last: 363 });
    await feed.refresh();
    expect(await texts(service, '160', '161', '361')).toEqual([has('Mine'), 404, has('One')]);
    await expectBack();
  });

  test('when it shrinks', async () => {
    const { feed, expectBack } = await displaced();
    await feed.refresh(rssOf('One'));
    await expectBack();
  });

  test('when it is removed, and its other pages stay', async () => {
    const { service, feed, expectBack } = await displaced();
    await api.must('DELETE', feed.address);
    expect(await textOf(service, '161')).toEqual(has('One'));
    await expectBack();
  });

  test('after an edit has been handed back', async () => {
    const { service, feed, expectBack } = await displaced();
    await edit(service, '162', 'Corrected');
    await api.must('POST', `${service.path}/pages/162/hand-back`);
    await feed.refresh(rssOf('One'));
    await expectBack();
  });

  test('when an edit is handed back after the source has moved', async () => {
    const { service, feed, expectBack } = await displaced();
    await edit(service, '162', 'Corrected');
    await feed.change({ first: 360, last: 363 }).then(() => feed.refresh());
    expect(await api.must('POST', `${service.path}/pages/162/hand-back`)).toMatchObject({ source: null });
    await expectBack();
  });

  test('with its invisible frames, though it had no others', async () => {
    const service = await api.service();
    await api.must('PUT', `/telstar/${service.name}/frame?db=primary`, telstarOf('161a', 'Hidden', { visible: false }));
    const before = await api.must('GET', `${service.path}/unpublished`);
    const feed = await addSource(api, service, 'news', FEED, rssOf('One'));
    expect(feed.status.warnings).toEqual([has('161')]);
    await api.must('DELETE', feed.address);
    expect([await api.must('GET', `${service.path}/unpublished`), await textOf(service, '161')]).toEqual([before, 404]);
  });

  test('after a backup has been restored, with its owners and authors', async () => {
    const { service, feed, expectBack } = await displaced();
    await edit(service, '161', 'Corrected');
    const file = join(folder(), 'backup.gz');
    await edgefax(['backup', file, ...api.flags]);
    await api.must('DELETE', service.path);
    expect((await edgefax(['restore', file, '--replace', ...api.flags])).code).toBe(0);
    expect(await authorsOf(service, '160')).toEqual(['source news']);
    await feed.refresh(rssOf());
    expect(await textOf(service, '161')).toEqual(has('Corrected'));
    await expectBack();
  });
});

describe('a page that a person has edited', () => {
  test('is left by its feed, which says so and lists no story there, until it is handed back', async () => {
    const service = await api.service();
    const feed = await addSource(api, service, 'news', FEED, rssOf('One', 'Two'));
    const { token } = await api.token('editor', service.name);
    expect((await edit(service, '161', 'Corrected', token)).json).toMatchObject({
      takenFrom: 'news',
      warnings: [{ cause: has('"news"') }],
    });
    expect(await feed.refresh()).toMatchObject({
      state: 'ok',
      pages: 3,
      warnings: [expect.stringMatching(/handed back: 161$/)],
    });
    expect(await textOf(service, '160')).toMatch(/One\.+ 162\n Two\.+ 163/);
    await feed.refresh(rssOf());
    await feed.refresh(rssOf('Three'));
    expect(await textOf(service, '161')).toEqual(has('Corrected'));
    const handed = await runAs(token, service, 'source', 'hand-back', '161');
    expect([handed.stderr, await texts(service, '161', '162')]).toEqual([
      has('belongs to news again'),
      [has('Three'), 404],
    ]);
    expect((await api.call('POST', `${service.path}/pages/161/hand-back`)).status).toBe(409);
  });

  test.each([
    ['one frame', ({ path }) => api.must('PUT', `${path}/pages/200/1.ol`, 'OL,1,Edited')],
    ['Telstar', ({ name }) => api.must('PUT', `/telstar/${name}/frame?db=primary`, telstarOf('200a', 'Edited'))],
    [
      'import',
      ({ name }) => edgefax(['import', folder({ 'a.tti': ttiOf('200', 'Edited') }), '--service', name, ...api.flags]),
    ],
  ])('by %s outlasts a mirror that changes it, drops it and has it again', async (_, write) => {
    const service = await api.service();
    const mirror = await addSource(api, service, 'a', MIRROR, ttiOf('200', 'Old'));
    await write(service);
    for (const body of [ttiOf('200', 'New'), ttiOf('201', 'Other'), ttiOf('200', 'Newest')]) {
      await mirror.refresh(body);
      expect(await textOf(service, '200')).toEqual(has('Edited'));
    }
    await api.must('POST', `${service.path}/pages/200/hand-back`);
    expect(await textOf(service, '200')).toEqual(has('Newest'));
  });

  test('is not one that was only written back, tried with a dry run, or given a past', async () => {
    const service = await api.service();
    const mirror = await addSource(api, service, 'a', MIRROR, ttiOf('200', 'Old'));
    await edit(service, '200', 'Old');
    await api.must('POST', `${service.path}/pages?dry=1`, ttiOf('200', 'Dry'));
    await api.must('DELETE', `${service.path}/pages/200?at=2001-01-01T00:00Z`);
    await mirror.refresh(ttiOf('200', 'New'));
    expect(await textOf(service, '200')).toEqual(has('New'));
  });
});

test('a deleted page is repaired by a refresh, though its source has not changed, and then is asked for no more', async () => {
  const service = await api.service();
  const mirror = await addSource(api, service, 'a', MIRROR, ttiOf('200', 'Theirs') + ttiOf('201', 'Theirs'));
  await edit(service, '201', 'Edited');
  for (const page of ['200', '201']) await api.must('DELETE', `${service.path}/pages/${page}`);
  await mirror.refresh();
  expect(await texts(service, '200', '201')).toEqual([has('Theirs'), has('Theirs')]);
  await mirror.refresh();
  expect(mirror.provider.requests.map(({ headers }) => 'if-none-match' in headers)).toEqual([false, false, true]);
});

test('of two mirrors the first keeps a page, a feed comes before both, and each is shown as soon as it is next', async () => {
  const service = await api.service(ttiOf('160', 'Mine'));
  const first = await addSource(api, service, 'z', MIRROR, ttiOf('160', 'First'));
  const second = await addSource(api, service, 'b', MIRROR, ttiOf('160', 'Second'));
  expect([await textOf(service, '160'), second.status.warnings]).toEqual([has('First'), [has('"z"')]]);
  const feed = await addSource(api, service, 'news', FEED, rssOf('Story'));
  await second.refresh(ttiOf('160', 'Later'));
  const seen = [await textOf(service, '160')];
  for (const letGo of [
    () => api.must('DELETE', feed.address),
    ...[first, second].map((each) => () => each.refresh(ttiOf('200', 'x'))),
  ]) {
    await letGo();
    seen.push(await textOf(service, '160'));
  }
  expect(seen).toEqual(['Story', 'First', 'Later', 'Mine'].map(has));
});

test('an export can leave out what sources make, so that importing it takes nothing from them', async () => {
  const [service, out] = [await api.service(ttiOf('100', 'Mine')), folder()];
  await addSource(api, service, 'news', FEED, rssOf('One'));
  await edgefax(['export', '--service', service.name, '--skip-sourced', '--out', out, ...api.flags]);
  expect(readdirSync(out).filter((name) => name.endsWith('.tti'))).toEqual(['P100.tti']);
});

describe('authors', () => {
  test('are shown to editors alone, and only their own live writes are folded together', async () => {
    const service = await api.service();
    await addSource(api, service, 'a', MIRROR, ttiOf('200', 'Theirs'));
    const [kitchen, study] = [
      await api.token('editor', service.name, { name: 'kitchen' }),
      await api.token('editor', service.name, { name: 'study' }),
    ];
    for (const [index, { token }] of [kitchen, kitchen, study, study, kitchen].entries())
      await api.call('PUT', `${service.path}/pages/200?live=1`, { body: ttiOf('200', `Edit ${index}`), token });
    expect(await authorsOf(service, '200')).toEqual(['token kitchen', 'token study', 'token kitchen', 'source a']);
    expect((await edgefax(['history', '200', '--service', service.name, ...api.flags])).stdout).toMatch(
      /study\n.*kitchen\n.*source a/,
    );
    for (const token of [null, (await api.token('reader', service.name)).token])
      expect((await api.get(`${service.path}/pages/200/history`, { token })).text).not.toMatch(/author|kitchen/);
  });

  test('and owners are left out of what an earlier release’s backup asks for', async () => {
    const service = await api.service(ttiOf('200', 'Mine'));
    await addSource(api, service, 'a', MIRROR, ttiOf('200', 'Theirs'));
    for (const path of [`${service.path}/backup/pages`, `${service.path}/backup/history`, '/v1/backup/page_versions'])
      expect((await api.call('GET', path)).text).not.toMatch(/"author"|"claims"/);
    expect((await api.must('GET', `${service.path}/backup`)).sources[0].pages).toEqual(['200']);
  });
});

test('only an admin may shorten history; an editor’s import says so, and goes on', async () => {
  const service = await api.service(ttiOf('100', 'One'), { historyDays: 30 });
  await edit(service, '100', 'Two');
  const { token } = await api.token('editor', service.name);
  const changes = [{ historyVersions: 1 }, { historyDays: 29 }, { historyDays: 30 }, { historyDays: null }];
  const statuses = [];
  for (const body of changes) statuses.push((await api.call('PUT', service.path, { body, token })).status);
  expect(statuses).toEqual([403, 403, 200, 200]);
  const files = folder({ 'edgefax.json': '{"historyVersions":1,"title":"New"}', 'a.tti': ttiOf('100', 'Three') });
  const { code, stderr } = await runAs(token, service, 'import', files);
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/warning: historyVersions is left as it was.*\nSettings: title "New"\n/),
  ]);
  expect([(await api.must('GET', service.path)).title, (await authorsOf(service, '100')).length]).toEqual(['New', 3]);
});
