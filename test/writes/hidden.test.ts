// What the public must not see stays unseen, and is not lost.
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { folder } from '../support/files.ts';
import { repositoryOf } from '../support/git.ts';
import { formOf, telstarOf, ttiOf } from '../support/pages.ts';
import { edgefax } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const hidden = (id, text = 'Secret') => telstarOf(id, text, { visible: false });
const hiddenOf = async (path) =>
  (await api.must('GET', `${path}/unpublished`)).flatMap(({ page, frames }) =>
    frames.map(({ number }) => `${page}/${number}`),
  );
const versionsOf = async (path) => (await api.must('GET', `${path}/pages/100/history`)).versions;
const into = (name, ...args) => edgefax(['import', ...args, '--service', name, ...api.flags]);

describe('an invisible frame', () => {
  const mixed = () => api.service([telstarOf('100a', 'Shown'), hidden('100b')]);

  test.each(['json', 'tti', 'ndjson'])('outlasts a GET and a PUT of %s', async (format) => {
    const { path } = await mixed();
    await api.must('PUT', `${path}/pages/100`, (await api.get(`${path}/pages/100?format=${format}`)).text);
    expect(await hiddenOf(path)).toEqual(['100/2']);
  });

  test('outlasts restoring a version, even one in which it was shown', async () => {
    const { name, path } = await api.service([telstarOf('100a', 'First'), telstarOf('100b', 'Embargoed')]);
    const [{ revision }] = await versionsOf(path);
    await api.must('POST', `${path}/pages`, [telstarOf('100a', 'Second'), hidden('100b'), hidden('100c')]);
    const { stderr } = await edgefax([
      'history',
      '100',
      '--restore',
      String(revision),
      '--service',
      name,
      ...api.flags,
    ]);
    expect([await hiddenOf(path), await api.row(path), stderr]).toEqual([
      ['100/2', '100/3'],
      'First',
      expect.stringMatching(/frame 2 is invisible/),
    ]);
  });

  test('makes its page exist, for If-None-Match and If-Match', async () => {
    const { path } = await api.service([hidden('100a')]);
    const put = async (headers) =>
      (await api.call('PUT', `${path}/pages/100`, { body: ttiOf('100', 'New'), headers })).status;
    expect([await put({ 'If-None-Match': '*' }), await hiddenOf(path)]).toEqual([412, ['100/1']]);
    expect([await put({ 'If-Match': '*' }), await hiddenOf(path)]).toEqual([200, []]);
  });

  test('outlasts --prune and a deletion in git, but not the deletion of its page by name', async () => {
    const { name, path } = await mixed();
    await into(name, folder({ 'P200.tti': ttiOf('200', 'Other') }), '--prune');
    expect([await api.row(path), await hiddenOf(path)]).toEqual([404, ['100/2']]);
    const other = await api.service([hidden('100b')]);
    await into(
      other.name,
      repositoryOf({ 'a.tti': ttiOf('100', 'a'), 'b.tti': ttiOf('200', 'b') }, { 'a.tti': null }),
      '--git',
    );
    expect([await api.row(other.path), await hiddenOf(other.path)]).toEqual([404, ['100/2']]);
    await api.must('DELETE', `${path}/pages/100`);
    expect(await hiddenOf(path)).toEqual([]);
  });

  test.each([
    ['deleted', (path) => api.must('DELETE', `${path}/pages/100/1`)],
    ['deleted with its page', (path) => api.must('DELETE', `${path}/pages/100`)],
    ['published with other words', (path) => api.must('POST', `${path}/pages`, [telstarOf('100a', 'Corrected')])],
  ])('that was once published stays out of the public’s history when it is %s', async (how, then) => {
    const { path } = await api.service([telstarOf('100a', 'Libel')]);
    const [{ revision, at }] = await versionsOf(path);
    await api.must('POST', `${path}/pages`, [hidden('100a', 'Libel')]);
    await then(path);
    expect([await api.row(path, '100', `?revision=${revision}`), await api.row(path, '100', `?at=${at}`)]).toEqual([
      404, 404,
    ]);
    expect((await api.get(`${path}/pages/100/1.txt?revision=${revision}`, { token: ADMIN })).text).toContain('Libel');
    expect(await api.row(path, '100', '?at=2999-01-01')).toBe(how.startsWith('published') ? 'Corrected' : 404);
  });
});

describe('a service that its files say is private', () => {
  const PAGE = { 'P100.tti': ttiOf('100', 'Secret') };
  const MISSPELT = { ...PAGE, 'edgefax.json': '{"private": true, "timeZone": "Europe/Lundon"}' };
  let services = 0;

  test.each([
    ['a folder', () => [folder(MISSPELT)]],
    [
      'a zip',
      () => [
        `${folder({ 'a.zip': zipSync(Object.fromEntries(Object.entries(MISSPELT).map(([name, text]) => [name, Buffer.from(text)]))) })}/a.zip`,
      ],
    ],
    ['a repository', () => [repositoryOf(PAGE, MISSPELT), '--git']],
  ])('is not published from %s whose settings cannot be read', async (_, args) => {
    const name = `misspelt${++services}`;
    expect(await into(name, ...args())).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Nothing has been published.*edgefax.json.*timeZone/),
    });
    expect((await api.call('GET', `/v1/services/${name}`)).status).toBe(404);
  });

  test('is private before --git has stored a page', async () => {
    await into(
      'replayed',
      repositoryOf(PAGE, { 'P100.tti': ttiOf('100', 'Later') }, { 'edgefax.json': '{"private": true}' }),
      '--git',
    );
    // Its creation is revision 1 and its page 2 and 3, so no later write made it private.
    expect(await api.must('GET', '/v1/services/replayed')).toMatchObject({ private: true, revision: 3 });
  });

  test('is private when --git finds its settings in a zip', async () => {
    const zip = zipSync({
      'P100.tti': Buffer.from(PAGE['P100.tti']),
      'edgefax.json': Buffer.from('{"private": true}'),
    });
    expect([
      (await into('zipped', repositoryOf({ 'a.zip': zip }), '--git')).code,
      await api.row('/v1/services/zipped'),
    ]).toEqual([0, 404]);
  });

  test('stays so when another of its files says otherwise', async () => {
    await into(
      'twice',
      folder({ ...PAGE, 'a/edgefax.json': '{"private": true}', 'b/edgefax.json': '{"private": false}' }),
    );
    expect(await api.row('/v1/services/twice')).toBe(404);
  });

  test('cannot be posted as a zip to a public one', async () => {
    const body = zipSync({
      'P100.tti': Buffer.from(PAGE['P100.tti']),
      'edgefax.json': Buffer.from('{"private": true}'),
    });
    const post = async (settings) =>
      (await api.call('POST', `${(await api.service('', settings)).path}/pages`, { body })).status;
    expect([await post({}), await post({ private: true })]).toEqual([422, 200]);
  });
});

test('ids of form responses only rise', async () => {
  const { path } = await api.service([formOf('5a', [{}], { exec: 'store' })]);
  const send = (value) => api.must('POST', `${path}/pages/5/1/response`, { values: [value] });
  await send('first');
  await api.must('DELETE', `${path}/responses?through=1`);
  await send('second');
  for (const through of [1, 0]) await api.must('DELETE', `${path}/responses?through=${through}`);
  expect((await api.must('GET', `${path}/responses?cursor=1`)).responses).toMatchObject([
    { id: 2, values: ['second'] },
  ]);
  await api.must('DELETE', `${path}/responses?through=999`);
  await send('third');
  expect((await api.must('GET', `${path}/responses`)).responses).toMatchObject([{ id: 3 }]);
});
