import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPages } from '@edgefax/core';
import { builtInLayouts } from '@edgefax/core/layouts';
import { expect, test } from 'vitest';
import { folder, ROOT } from '../support/files.ts';
import { linesOf } from '../support/layouts.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const manual = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');
const blockOf = (name, kind) => new RegExp(`^\`\`\`${kind}\\n(.*?)^\`\`\`$`, 'ms').exec(manual(name))[1];
const cwd = folder({
  'darts.csv': blockOf('layouts.md', 'csv'),
  'darts.liquid': blockOf('layouts.md', 'liquid'),
  'P350.tti': ttiOf('350', '<team......> <avg>'),
  'bad.liquid': '\n{{ data | nope }}',
});
const run = (args, input) => edgefax(args, { cwd, input });

test('the manual’s commands go from a CSV to published pages', async () => {
  const commands = [...manual('layouts.md').matchAll(/^npx edgefax (render .*)/gm)].map(([, line]) =>
    line.match(/'.*?'|\S+/g).map((word) => word.replaceAll("'", '')),
  );
  const [table, ...others] = await Promise.all(commands.map((args) => run(args)));
  expect(table.stdout).toMatch(/^ 101\n.*The Cricketers +12 +10 +58\.75\n/s);
  expect(others.map(({ stderr }) => stderr)).toEqual([
    '1 file written to my-pages: P351.tti\n',
    '1 file written to my-pages: P350.tti\n',
  ]);
  const { name, path } = await api.service();
  await run(['import', 'my-pages', '--service', name, ...api.flags]);
  expect(await api.row(path, '350')).toBe('Red Lion     61.4');
  expect((await api.get(`${path}/pages/351/1.txt`)).text).toMatch(
    /The Cricketers lead.* 1 +The Cricketers +10 +58\.8\n 2 +Red Lion/s,
  );
});

test('every frame is printed, or saved as a picture', async () => {
  const csv = `n\n${Array.from({ length: 30 }, (_, at) => at).join('\n')}`;
  const table = ['render', '--layout', 'table', '--page', '200'];
  expect((await run(table, csv)).stdout.split('\n')).toHaveLength(51);
  expect(await run([...table, '--to', 'png'], csv)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/2 png files: give --out/),
  });
  await run([...table, '--to', 'png', '--out', 'pictures'], csv);
  expect(readdirSync(join(cwd, 'pictures'))).toEqual(['P200-1.png', 'P200-2.png']);
});

test.each([
  [['darts.csv', '--layout', 'bad.liquid'], 'bad.liquid:2: undefined filter: nope'],
  [['darts.csv', '--layout', 'tabel'], 'there is no layout "tabel"'],
  [['darts.csv', '--layout', 'weather'], 'darts.csv: it is not JSON'],
  [['gone.csv', '--layout', 'table'], 'Cannot read gone.csv'],
  [['darts.csv', '--layout', 'table', '--zone', 'Leeds'], '"Leeds" is not a time zone'],
])('render %j fails in one line', async (args, cause) => {
  const { code, stderr } = await run(['render', ...args]);
  expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining(cause)]]);
});

test('the manual lists the built-in layouts, and its Markdown page has no slips', async () => {
  for (const { name, summary } of builtInLayouts())
    expect(manual('layouts.md')).toContain(`| \`${name}\` | ${summary} |`);
  expect((await run(['layouts', 'tv', '--template'])).stdout).toMatch(/^{% reader tv %}/);
  const { pages, warnings } = readPages(blockOf('markdown.md', 'markdown'), { page: '100' });
  expect([linesOf(pages[0].frames).at(-3), warnings]).toEqual(['Youngest 9 £0.15', []]);
});

test('screens and transmitters carry nothing of layouts', () => {
  const bundles = ['receiver/receiver.js', 'sdk/embed.js', 'pi/transmitter.cjs', 'viewer.js'].map(
    (file) => `dist/public/${file}`,
  );
  const has = (file) => /undefined filter|VTIMEZONE|sun-and-cloud/.test(readFileSync(join(ROOT, file), 'utf8'));
  expect([...bundles, 'dist/public/editor/editor.js'].filter(has)).toEqual(['dist/public/editor/editor.js']);
});
