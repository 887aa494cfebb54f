// The commands as a user on one computer runs them: no address, no token.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from '../../packages/cli/src/program.ts';
import { apiAt } from '../support/api.ts';
import { folder, ROOT } from '../support/files.ts';
import { faults } from '../support/packets.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax, serve } from '../support/processes.ts';
import { watch } from '../support/television.ts';

const summary = async (...args) => JSON.parse((await edgefax(['import', ...args, '--json'])).stdout);

test('pages go in, survive a restart, and come out over HTTP, on air and as files', async () => {
  const first = await serve({ args: ['--demo'] });
  expect(statSync(join(first.data, 'admin-token')).mode & 0o777).toBe(0o600);
  const pages = folder({
    'News/P100 index.TTI': ttiOf('100', 'One', 'Two'),
    'P1A0.tti': 'PN,1A0\nPS,XXXX\nOL,1,Hidden\n',
    'broken.tti': 'PN,banana\n',
    'README.md': '# My pages',
    '.git/P200.tti': ttiOf('200', 'No'),
    'vbit.conf': 'status_display=MINE\n',
  });
  const imported = await edgefax(['import', pages, '--service', 'mine']);
  expect(imported).toMatchObject({ code: 1, stdout: '' });
  expect(imported.stderr).toMatch(/warning: .*P1A0.tti:2: PS needs.*\nskipped: .*broken.tti:1: PN needs/);
  expect(imported.stderr).toMatch(/2 pages \(3 subpages\): 2 added, 0 changed, 0 unchanged; 1 skipped/);

  const token = readFileSync(join(first.data, 'admin-token'), 'utf8').trim();
  await apiAt(first.url).call('DELETE', '/v1/services/demo/pages/100', { token });
  expect((await first.process.stop()).code).toBe(0);
  const api = apiAt((await serve({ data: first.data, args: ['--demo'] })).url);
  expect([
    (await api.get('/v1/services/demo/pages/100')).status,
    (await api.get('/v1/services/demo/pages/101')).status,
  ]).toEqual([404, 200]);
  expect((await api.get('/v1/services/mine')).json.statusText).toBe('MINE');
  expect(await summary(pages, '--service', 'mine')).toMatchObject({ added: 0, changed: 0, unchanged: 2 });

  const { bytes } = await edgefax(['transmit', '--service', 'mine', '--seconds', '1']);
  expect([faults(bytes), watch(bytes).pages[0].text[1]]).toEqual([[], 'One']);

  for (const format of ['tti', 'json', 'packed']) {
    const out = folder();
    await edgefax(['export', '--service', 'mine', '--format', format, '--out', out]);
    expect(await summary(out, '--service', 'mine')).toMatchObject({
      changed: 0,
      unchanged: 2,
      subpages: 3,
      warnings: [],
    });
  }
});

test('tokens are made, listed and revoked, and the local one goes to no other server', async () => {
  const { url } = await serve();
  const pages = folder({ 'a.tti': ttiOf('100', 'x') });
  await edgefax(['import', pages, '--service', 'mine']);
  const token = (await edgefax(['token', 'create', '--service', 'mine', '--name', 'lap\x1b[2Jtop'])).stdout.trim();
  const asEditor = (service) =>
    edgefax(['import', pages, '--service', service], { env: { EDGEFAX_URL: url, EDGEFAX_TOKEN: token } });
  expect([(await asEditor('mine')).code, (await asEditor('other')).code]).toEqual([0, 1]);
  const listed = (await edgefax(['token', 'list'])).stdout;
  expect(listed).toMatch(/editor +mine +lap\\x1b\[2Jtop/);
  await edgefax(['token', 'revoke', listed.split('\n')[1].split(' ')[0]]);
  expect((await asEditor('mine')).stderr).toMatch(/revoked/);

  const other = await serve({ env: { XDG_STATE_HOME: folder() } });
  expect((await edgefax(['token', 'list', '--url', other.url])).stderr).toMatch(/Give a token/);
});

test('a second server cannot take the same data or port, and a stopped one is one clear line', async () => {
  const { data, port, url, process } = await serve();
  await expect(serve({ data })).rejects.toThrow(/already serving/);
  await expect(serve({ port })).rejects.toThrow(/is in use/);
  await process.stop();
  for (const args of [
    ['export', '--service', 'x', '--out', folder()],
    ['token', 'list'],
    ['transmit', '--service', 'x'],
    ['import', join(ROOT, 'demo'), '--service', 'x'],
  ]) {
    expect(await edgefax([...args, '--url', url])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^edgefax: Cannot reach .*nothing is listening.*\n$/),
    });
  }
});

test('convert needs no server', async () => {
  const file = join(folder({ 'two.tti': ttiOf('100', 'A', 'B') + ttiOf('200', 'C') }), 'two.tti');
  const text = async (...args) => (await edgefax(['convert', file, '--to', 'txt', ...args])).stdout.trim();
  expect([await text(), await text('--frame', '2'), await text('--page', '200')]).toEqual(['A', 'B', 'C']);
  expect(await edgefax(['convert', file, '--to', 'txt', '--page', '300'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/It has 100, 200/),
  });
  expect((await edgefax(['convert', '-', '--to', 'packed'], { input: 'OL,1,x' })).stdout).toHaveLength(1167);
});

test('the help groups the commands by job', async () => {
  const { stdout } = await edgefax(['--help']);
  const groups = stdout.split('\n\n').map((group) => [group.split('\n')[0], group.match(/(?<=^ {2})\w+/gm)]);
  expect(groups).toContainEqual(['Publish pages:', ['import', 'image', 'source']]);
  expect(groups).toContainEqual(['Help:', ['help']]);
  expect(stdout).not.toContain('Commands:');
});

test('every command’s help has examples', async () => {
  expect((await edgefax(['serve', '--help'])).stdout).toMatch(/Examples:\n.*edgefax serve/);
  for (const command of createProgram().commands) {
    const help = [];
    command.configureOutput({ writeOut: (text) => help.push(text) }).outputHelp();
    expect(help.join('')).toMatch(new RegExp(`Examples:\\n.*edgefax ${command.name()}`));
  }
});

test('the demo reads without a warning, and its links lead somewhere', async () => {
  const { stderr, bytes } = await edgefax(['stream', join(ROOT, 'demo'), '--seconds', '2', '--fast']);
  const ids = readdirSync(join(ROOT, 'demo')).flatMap((name) => /^P(...)\.tti$/.exec(name)?.[1] ?? []);
  const links = watch(bytes, { once: true }).pages.flatMap(({ page, links }) =>
    page === '888' ? [] : links.slice(0, 4),
  );
  expect([stderr, links.length > 40, links.filter((link) => !ids.includes(link))]).toEqual(['', true, []]);
});
