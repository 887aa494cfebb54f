// Input that has lost its end takes no frame from a stored page, however it comes in.
import { readPages, writePage } from '@edgefax/core';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { folder } from '../support/files.ts';
import { repositoryOf } from '../support/git.ts';
import { startWebServer } from '../support/local-servers.ts';
import { snapshotOf, ttiOf } from '../support/pages.ts';
import { edgefax } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const textsOf = (word, count) => Array.from({ length: count }, (_, index) => `${word} ${index + 1}`);
const FIVE = ttiOf('100', ...textsOf('Old', 5));
const CUT = ttiOf('100', ...textsOf('New', 2)).slice(0, -4);
const framesOf = async (path) => (await api.must('GET', `${path}/pages/100`)).frames.length;
const into = (name, ...args) => edgefax(['import', ...args, '--service', name, ...api.flags]);

async function mirror({ path }, body) {
  const { url } = await startWebServer((_, response) => response.writeHead(200, { ETag: '"1"' }).end(body));
  await api.must('PUT', `${path}/sources/a`, { kind: 'mirror', url, allowPrivate: true });
  return (await api.must('POST', `${path}/sources/a/refresh`)).status;
}

const HELD = /page 100 is left as it was: it has 5 subpages, this would leave 2/;
const refused = { status: 422, json: { detail: expect.stringMatching(HELD) } };
const skipped = { code: 1, stderr: expect.stringMatching(HELD) };

describe.each([
  ['PUT', ({ path }, body) => api.call('PUT', `${path}/pages/100`, { body }), refused],
  ['POST', ({ path }, body) => api.call('POST', `${path}/pages`, { body }), refused],
  [
    'POST of a zip',
    ({ path }, body) => api.call('POST', `${path}/pages`, { body: zipSync({ 'a.tti': Buffer.from(body) }) }),
    refused,
  ],
  ['import', ({ name }, body) => into(name, folder({ 'a.tti': body })), skipped],
  ['import --prune', ({ name }, body) => into(name, folder({ 'a.tti': body }), '--prune'), skipped],
  ['a mirror', mirror, { state: 'failed', error: expect.stringMatching(HELD) }],
])('by %s', (_, write, answer) => {
  test('a .tti that is cut short is held back, and says so', async () => {
    const service = await api.service(FIVE);
    expect(await write(service, CUT)).toMatchObject(answer);
    expect([await framesOf(service.path), await api.row(service.path)]).toEqual([5, 'Old 1']);
  });

  test('one that lacks only its last newline shortens the page', async () => {
    const service = await api.service(FIVE);
    await write(service, ttiOf('100', ...textsOf('New', 2)).trimEnd());
    expect(await framesOf(service.path)).toBe(2);
  });

  test('NDJSON that is cut short leaves the other subpages', async () => {
    const service = await api.service();
    await api.must('POST', `${service.path}/pages`, snapshotOf('2020-01-01T00:00:00', { 100: textsOf('Old', 5) }));
    await write(service, snapshotOf('2020-01-02T00:00:00', { 100: textsOf('New', 2) }).slice(0, -4));
    expect([await framesOf(service.path), await api.row(service.path)]).toEqual([5, 'New 1']);
  });
});

test.each(['after', 'before'])(
  'wherever a carousel with links %s its rows is cut in a line, it takes no frame away',
  async (where) => {
    const [before, after] = ['before', 'after'].map((each) => (each === where ? 'FL,101,102,103,104,8FF,100\r\n' : ''));
    const frame = (word, number) =>
      `PN,1000${number}\r\nSC,000${number}\r\n${before}OL,1,${word} ${number}\r\nOL,9,\x1bA${'Body'.padEnd(39, '.')}\r\nOL,24,Keys\r\n${after}`;
    const carousel = (word) => [1, 2, 3].map((number) => frame(word, number)).join('');
    const { path } = await api.service(carousel('Old'));
    const whole = carousel('New');
    const shortened = [];
    for (let end = 1; end < whole.lastIndexOf('PN,') + 10; end++) {
      // A cut at the end of a subpage, or just after any line, leaves a file that is as good as any other.
      if (new RegExp(`(\n|${after ? '8FF,100' : 'Keys'}\r?)$`).test(whole.slice(0, end))) continue;
      await api.call('PUT', `${path}/pages/100`, { body: whole.slice(0, end) });
      if ((await framesOf(path)) < 3)
        shortened.push(whole.slice(end - 12, end)) && (await api.must('PUT', `${path}/pages/100`, carousel('Old')));
    }
    expect(shortened).toEqual([]);
  },
);

test.each([
  ['a subpage with no rows', `${ttiOf('100', 'a')}PN,10002\r\nSC,0002\r\n`],
  ['the next subpage’s description', `DE,One\r\n${ttiOf('100', 'Old 1')}DE,Tw`],
  ['NDJSON cut between two rows', snapshotOf(undefined, { 100: ['a', 'b'] }).replace(/.*\n$/, '')],
  ['a recording cut in a packet', writePage(readPages(FIVE).pages[0], 't42').slice(0, 300)],
])('%s takes no frame away', async (_, body) => {
  const { path } = await api.service(FIVE);
  await api.call('PUT', `${path}/pages/100`, { body });
  expect(await framesOf(path)).toBe(5);
});

test('a cut file is stored if it loses nothing, and a request is all or none', async () => {
  const { path } = await api.service();
  expect(await api.call('POST', `${path}/pages`, { body: CUT })).toMatchObject({
    status: 200,
    json: { warnings: [{ line: 4 }] },
  });
  await api.must('POST', `${path}/pages`, FIVE);
  await api.call('POST', `${path}/pages`, { body: ttiOf('101', 'Other') + CUT });
  expect(await api.row(path, '101')).toBe(404);
});

test('?mode=whole and --force say that it is whole after all', async () => {
  const [first, second] = [await api.service(FIVE), await api.service(FIVE)];
  expect((await api.call('PUT', `${first.path}/pages/100`, { body: CUT })).json.detail).toMatch(
    /\?mode=whole.*--force/,
  );
  await api.must('PUT', `${first.path}/pages/100?mode=whole`, CUT);
  expect((await into(second.name, folder({ 'a.tti': CUT }), '--force')).code).toBe(0);
  expect([await framesOf(first.path), await framesOf(second.path)]).toEqual([2, 2]);
});

test('a file of several pages that is cut among its links deletes none, by a mirror or --prune, unless forced', async () => {
  const whole = ['101', '102'].map((id) => `${ttiOf(id, 'a')}FL,104,105,106,107,8FF,100\r\n`).join('');
  const cut = whole.slice(0, whole.indexOf(',105'));
  const [mirrored, pruned] = [await api.service(), await api.service(whole)];
  for (const body of [whole, cut]) await mirror(mirrored, body);
  await expect
    .poll(async () => (await api.must('GET', `${mirrored.path}/sources`)).sources[0].status.warnings.join())
    .toMatch(/cut short/);
  await into(pruned.name, folder({ 'a.tti': cut }), '--prune');
  expect([await api.row(mirrored.path, '102'), await api.row(pruned.path, '102')]).toEqual(['a', 'a']);
  await into(pruned.name, folder({ 'a.tti': cut }), '--prune', '--force');
  expect(await api.row(pruned.path, '102')).toBe(404);
});

test('a mirror that was held back goes on saying so', async () => {
  const service = await api.service(FIVE);
  const { url } = await startWebServer(({ headers }, response) =>
    response.writeHead(headers['if-none-match'] ? 304 : 200, { ETag: '"1"' }).end(ttiOf('101', 'Fine') + CUT),
  );
  await api.must('PUT', `${service.path}/sources/a`, { kind: 'mirror', url, allowPrivate: true });
  const state = async () => (await api.must('GET', `${service.path}/sources`)).sources[0].status.state;
  for (const _ of [1, 2]) {
    await api.must('POST', `${service.path}/sources/a/refresh`);
    await expect.poll(state).not.toBe('working');
    expect(await state()).toBe('failed');
  }
  expect(await api.row(service.path, '101')).toBe('Fine');
});

describe('import --git', () => {
  const WHOLE = FIVE + ttiOf('200', 'After the cut');

  test('passes over a commit that is cut short, and deletes nothing that was past the cut', async () => {
    const { name, path } = await api.service();
    expect(await into(name, repositoryOf({ 'a.tti': WHOLE }, { 'a.tti': CUT }), '--git')).toMatchObject(skipped);
    expect([await framesOf(path), await api.row(path, '200')]).toEqual([5, 'After the cut']);
  });

  test('is no failure once a later commit has mended the file', async () => {
    const { name, path } = await api.service();
    const repository = repositoryOf({ 'a.tti': WHOLE }, { 'a.tti': CUT }, { 'a.tti': ttiOf('100', 'Mended') });
    expect(await into(name, repository, '--git')).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^warning: .*left as it was/m),
    });
    expect([await api.row(path, '100', '?at=2020-01-03'), await api.row(path), await api.row(path, '200')]).toEqual([
      'Old 1',
      'Mended',
      404,
    ]);
  });
});
