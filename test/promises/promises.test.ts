// What each release offered and stored, and must go on working. `RECORD_RELEASE=1 npx vitest run promises` adds a
// folder for the version in package.json. It never replaces one.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Drafts } from '@edgefax/editor';
import { decode } from '@edgefax/embed/animation';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ADMIN, apiAt } from '../support/api.ts';
import { editorOf, memoryStorage, press, textIn } from '../support/editing.ts';
import { folder } from '../support/files.ts';
import { transmissions } from '../support/packets.ts';
import { pageOf, rssOf, snapshotOf, telstarOf, ttiOf } from '../support/pages.ts';
import { edgefax, NODE_18, serve, start, TRANSMITTER } from '../support/processes.ts';
import { addSource } from '../support/sources.ts';
import { startWorker } from '../support/worker.ts';
import { surfaceOf } from './surface.ts';

const PATH = '/v1/services/kept';
const PARTS = [
  '',
  '/pages',
  '/pages/100',
  '/pages/101/history',
  '/pages/101?at=2021-01-01',
  '/search?q=koln',
  '/unpublished',
  '/users',
  '/outbound',
];
const answersOf = (api) => Promise.all(PARTS.map((part) => api.must('GET', PATH + part)));
const started = async (data) => {
  const server = await serve({ data, env: { EDGEFAX_TOKEN: ADMIN } });
  return { ...apiAt(server.url), ...server };
};

/** The editor's unpublished work, on a page of one subpage and on a long carousel. */
function storedDrafts() {
  const storage = memoryStorage();
  for (const count of [1, 6]) {
    const base = {
      frames: pageOf('100', ...Array.from({ length: count }, (_, at) => ({ 2: `Old ${at}` }))).frames,
      tag: '"a"',
    };
    new Drafts(storage, `kept/${count}`, 'w').save({
      page: '100',
      frames: press(editorOf(...base.frames), 'Café').frames,
      base,
    });
  }
  return Array.from({ length: storage.length }, (_, index) => [
    storage.key(index),
    storage.getItem(storage.key(index)),
  ]);
}

async function record(into) {
  const api = await started(folder());
  await api.service(
    `DE,Index\n${ttiOf('100', 'Grüße aus Köln', 'Crème')}FL,101\n${ttiOf('101', 'Now')}`,
    { title: 'Kept' },
    'kept',
  );
  await api.must('POST', `${PATH}/pages`, snapshotOf('2020-01-01T00:00:00', { 101: 'Then' }));
  await api.must('POST', `${PATH}/pages`, [telstarOf('7a', 'Hidden', { visible: false })]);
  await api.must('PUT', `${PATH}/outbound`, { gateways: ['localhost:1'] });
  const flags = ['--service', 'kept', ...api.flags];
  await edgefax(['viewdata', 'user', '2222222222', '--api', ...flags], { env: { EDGEFAX_PASSWORD: '1234' } });
  const { token } = await api.token('reader', 'kept');
  mkdirSync(into);
  await edgefax(['transmit', '--seconds', '1', '--cache', join(into, 'cache'), ...flags]);
  await edgefax(['backup', join(into, 'backup.gz'), ...api.flags]);
  await edgefax(['animate', '--out', join(into, 'carousel.ttxa'), ...flags]);
  writeFileSync(join(into, 'answers.txt'), JSON.stringify({ token, answers: await answersOf(api) }));
  writeFileSync(join(into, 'surface.txt'), `${surfaceOf(await api.must('GET', '/openapi.json')).join('\n')}\n`);
  // So that the service's object has stored its parts.
  await api.must('GET', `${PATH}/changes`);
  writeFileSync(join(into, 'drafts.txt'), JSON.stringify(storedDrafts()));
  await api.process.stop();
  execFileSync('tar', ['-czf', join(into, 'data.tar.gz'), '--owner=0', '--group=0', '-C', api.data, '.']);
}

const worker = await startWorker();
const latest = join(import.meta.dirname, manifest.version);
if (process.env.RECORD_RELEASE)
  test('records this release', () => (existsSync(latest) ? expect.fail(`${latest} exists`) : record(latest)));

test('a backup of version 2 opens whole', async () => {
  const { answers } = JSON.parse(readFileSync(join(import.meta.dirname, '0.1.0/answers.txt'), 'utf8'));
  const api = await started(folder());
  await edgefax(['restore', join(import.meta.dirname, 'backup-version-2.gz'), ...api.flags]);
  expect(await answersOf(api)).toMatchObject(answers);
});

// Its feed, on 110-119, had made 110 to 113. Page 115 is a person's.
test.each(['data folder', 'backup'])(
  'a feed in a %s of version 2 still has its own pages, and no others',
  async (kind) => {
    const [data, path] = [folder(), '/v1/services/club'];
    if (kind === 'data folder') {
      execFileSync('tar', ['-xzf', join(import.meta.dirname, 'feed-version-2.tar.gz'), '-C', data]);
    }
    const api = await started(data);
    if (kind === 'backup')
      await edgefax(['restore', join(import.meta.dirname, 'feed-version-2.backup.gz'), ...api.flags]);
    await api.must('PUT', `${path}/pages/113`, ttiOf('113', 'Edited'));
    await addSource(api, { path }, 'club', { kind: 'feed', first: 110, last: 119 }, rssOf('Only'));
    expect((await api.must('GET', `${path}/pages`)).pages.map(({ page }) => page)).toEqual([
      '110',
      '111',
      '113',
      '115',
    ]);
    const { versions } = await api.must('GET', `${path}/pages/111/history`);
    expect(versions.map(({ author }) => author)).toEqual([{ kind: 'source', name: 'club' }, null]);
  },
);

test('version 2 can run beside this release, as it does while Cloudflare changes over', async () => {
  const db = await worker.database();
  // It answers 503 if it finds any other, and writes these tables without naming their columns.
  const { results } = await db.prepare('SELECT name FROM d1_migrations').all();
  expect(results.map(({ name }) => name.slice(0, 4))).toEqual(['0001', '0002', '0003', '0004', '0005']);
  const widths = {
    services: 6,
    sources: 5,
    sweeps: 3,
    restores: 3,
    outbound: 3,
    copies: 5,
    former_epochs: 2,
    withdrawals: 4,
  };
  for (const [table, width] of Object.entries(widths))
    expect(await db.prepare('SELECT count(*) AS n FROM pragma_table_info(?)').bind(table).first('n'), table).toBe(
      width,
    );
});

describe.each(readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name)))('release %s', (version) => {
  const file = (name) => join(import.meta.dirname, version, name);
  const { token, answers } = JSON.parse(readFileSync(file('answers.txt'), 'utf8'));

  test.each(['data folder', 'backup'])('its %s opens whole, and can be written to', async (kind) => {
    const data = folder();
    if (kind === 'data folder') execFileSync('tar', ['-xzf', file('data.tar.gz'), '-C', data]);
    const api = await started(data);
    if (kind === 'backup') await edgefax(['restore', file('backup.gz'), ...api.flags]);
    expect(await answersOf(api)).toMatchObject(answers);
    expect((await api.get('/v1/token', { token })).json.role).toBe('reader');
    expect(
      (
        await api.call('PUT', '/telstar/kept/login', {
          token: null,
          body: { 'user-id': '2222222222', password: '1234' },
        })
      ).status,
    ).toBe(200);
    const filled = async () =>
      (await api.must('GET', `${PATH}/changes`)).pages.find(({ page }) => page === '101').frames[0].codes.trim();
    expect(await filled()).toBe('Now');
    await api.must('PUT', `${PATH}/pages/101`, ttiOf('101', 'Later'));
    expect(await filled()).toBe('Later');
    expect((await api.must('GET', `${PATH}/pages/101/history`)).versions).toHaveLength(3);
  });

  test('its exports, formats, settings, routes, commands and flags are all still there', async () => {
    const now = new Set(surfaceOf(await (await started(folder())).must('GET', '/openapi.json')));
    expect(
      readFileSync(file('surface.txt'), 'utf8')
        .trim()
        .split('\n')
        .filter((line) => !now.has(line)),
    ).toEqual([]);
  });

  test('its transmitter cache goes on air with no server', async () => {
    const cache = folder();
    cpSync(file('cache'), cache, { recursive: true });
    const { bytes } = await start(NODE_18, [
      TRANSMITTER,
      '--url',
      'http://127.0.0.1:1',
      '--service',
      'kept',
      '--cache',
      cache,
      '--seconds',
      '1',
    ]).done;
    expect(
      transmissions(bytes)
        .find(({ page }) => page === '101')
        .body[0].text.trim(),
    ).toBe('Now');
  });

  // The first release had no editor.
  if (version !== '0.1.0')
    test.each([1, 6])('its editor’s draft of %i subpages opens', (count) => {
      const storage = memoryStorage();
      for (const [key, text] of JSON.parse(readFileSync(file('drafts.txt'), 'utf8'))) storage.setItem(key, text);
      const { frames, base } = new Drafts(storage, `kept/${count}`, 'new').open();
      expect([textIn(frames[0], 1), textIn(frames.at(-1), 2), textIn(base.frames[0], 1)]).toEqual([
        'Café',
        `Old ${count - 1}`,
        '',
      ]);
    });

  test('its animation plays', async () => {
    const { frames } = await decode(readFileSync(file('carousel.ttxa')));
    expect(frames.map(({ chars }) => chars.slice(40, 80).join('').trim())).toEqual(['Grüße aus Köln', 'Crème']);
  });
});
