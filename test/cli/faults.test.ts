import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { textOfCodes, unpack } from '@edgefax/core';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ADMIN, apiAt } from '../support/api.ts';
import { folder } from '../support/files.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax, serve } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

/** A process that this test started, and all that it has started in turn. */
function familyOf(pid) {
  const pairs = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const family = [pid];
  for (const member of family) family.push(...pairs.filter(([, parent]) => parent === member).map(([child]) => child));
  return family;
}

test('killed at 20 random moments of an import, it has every acknowledged page and no half of one', {
  timeout: 300_000,
}, async () => {
  const [data, path, pages] = [folder(), '/v1/services/faults', 120];
  const acknowledged = new Map();
  let [edition, batches] = [0, 0];
  async function importBatch(api) {
    edition++;
    const ids = Array.from({ length: 10 }, (_, index) => String(100 + ((batches * 10 + index) % pages)));
    await api.must(
      'POST',
      `${path}/pages`,
      ids.map((id) => ttiOf(id, ...[1, 2, 3, 4, 5].map((frame) => `e${edition} f${frame}`))).join(''),
    );
    batches++;
    for (const id of ids) acknowledged.set(id, edition);
  }
  async function importForEver(api) {
    for (;;) await importBatch(api);
  }
  for (const delay of [
    ...(await fc.sample(fc.noBias(fc.integer({ min: 20, max: 400 })), { numRuns: 20 })),
    undefined,
  ]) {
    const server = await serve({ data, env: { EDGEFAX_TOKEN: ADMIN } });
    const api = apiAt(server.url);
    await api.must('PUT', path, {});
    const stored = Object.entries((await api.must('GET', `${path}/magazines/1.json`)).pages).concat(
      Object.entries((await api.must('GET', `${path}/magazines/2.json`)).pages),
    );
    const editions = new Map(
      stored.map(([id, { subpages }]) => [
        id,
        subpages.slice(1).map(({ packed }) => Number(/e(\d+)/.exec(textOfCodes(unpack(packed)))[1])),
      ]),
    );
    for (const each of editions.values()) expect(each).toEqual(new Array(5).fill(each[0]));
    for (const [id, least] of acknowledged) expect(editions.get(id)[0]).toBeGreaterThanOrEqual(least);
    // The last request, acknowledged or not, is all there or not at all, in the search index too.
    const last = [...editions.values()].filter(([first]) => first === edition).length;
    expect([last % 10, (await api.must('GET', `${path}/search?q=e${edition}&limit=100`)).results.length]).toEqual([
      0,
      5 * last,
    ]);
    if (delay === undefined) break;
    // One batch a round is sure to be acknowledged, so every page is reached however slow the machine is.
    await importBatch(api);
    const calls = new AbortController();
    const [family, importing] = [
      familyOf(server.process.child.pid),
      importForEver(apiAt(server.url, calls.signal)).catch((error) => error),
    ];
    // An import that had failed by itself would leave nothing to be killed in the middle of.
    expect(await Promise.race([importing, sleep(delay, 'still importing')])).toBe('still importing');
    // All are stopped first, or one that outlived another by a moment would tidy up after it, or start it again.
    for (const signal of ['SIGSTOP', 'SIGKILL']) for (const pid of family) process.kill(pid, signal);
    await server.process.done;
    // Node's fetch does not always notice that its connection has gone, so the request is called off once it must have.
    const killed = new Error('the server has been killed');
    calls.abort(killed);
    expect(await importing).toSatisfy((error) => error === killed || error.name === 'TypeError');
  }
  expect(acknowledged.size).toBe(pages);
});

const from = await sharedWorker();

test('words from files and servers stay words, in markup, headers, terminals and file names', async () => {
  const HOSTILE = '</title></text><script>x</script>\x1b]0;x\x07\x9b../../x';
  const { name, path } = await from.service('', { title: HOSTILE });
  const [frame] = (
    await from
      .must('POST', `${path}/pages`, ttiOf('100', '<script>x</script>'))
      .then(() => from.must('GET', `${path}/pages/100`))
  ).frames;
  await from.must('PUT', `${path}/pages/100`, { frames: [{ ...frame, description: `${HOSTILE}\r\nX-Injected: 1` }] });
  await from.token('editor', name, { name: HOSTILE });
  for (const format of ['html', 'svg']) {
    const { text, headers } = await from.get(`${path}/pages/100/1.${format}`);
    expect([text.includes('<script'), headers.get('X-Injected'), headers.get('Content-Security-Policy')]).toEqual([
      false,
      null,
      expect.stringContaining("default-src 'none'"),
    ]);
  }
  const out = folder();
  const runs = [
    ['export', '--service', name, '--out', out],
    ['import', out, '--service', name],
    ['token', 'list'],
    ['token', 'list', '--json'],
  ];
  for (const args of runs) {
    const { stdout, stderr, code } = await edgefax([...args, ...from.flags]);
    expect([code, /[\x00-\x09\x0b-\x1f\x7f-\x9f]/.test(stdout + stderr)]).toEqual([0, false]);
  }
  expect(execFileSync('ls', [out], { encoding: 'utf8' }).split('\n').sort()).toEqual([
    '',
    'P100.tti',
    'edgefax.json',
    'vbit.conf',
  ]);
  expect((await from.call('PUT', '/v1/services/%3Cb%3E', { body: {} })).status).toBe(400);
  for (const page of ['/', '/console/', '/receiver/'])
    expect((await from.get(page)).headers.get('Content-Security-Policy')).toContain("default-src 'self'");
});
