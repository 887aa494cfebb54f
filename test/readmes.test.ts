// The example in each published package's README, run against the built package as a user would import it.
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { ADMIN } from './support/api.ts';
import { colourAt, sharedBrowser } from './support/browser.ts';
import { folder, ROOT } from './support/files.ts';
import { startWebServer } from './support/local-servers.ts';
import { ttiOf } from './support/pages.ts';
import { NODE_18, start } from './support/processes.ts';
import { startWorker } from './support/worker.ts';

const api = await startWorker();
const browser = await sharedBrowser();
await api.service(ttiOf('100', '\x1bQ\x7f\x7f'), {}, 'demo');
const RED = '1001';

/** A README's fenced blocks, each with its language, and the usual address changed to the test's. */
function allBlocksOf(name) {
  const text = readFileSync(join(ROOT, name, 'README.md'), 'utf8').replaceAll('http://127.0.0.1:8787', api.url);
  return [...text.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, kind, body]) => [kind, body]);
}

/** The last of each language. */
const blocksOf = (name) => Object.fromEntries(allBlocksOf(name));

async function outputOf(program, args, options) {
  const { code, stdout, stderr } = await start(program, args, options).done;
  expect(code, stderr).toBe(0);
  return stdout;
}

const runModule = (node, input) =>
  outputOf(node, ['--input-type=module'], { input, cwd: ROOT, env: { EDGEFAX_TOKEN: ADMIN } });

test('core', async () => {
  const { js, text } = blocksOf('packages/core');
  expect(await runModule(process.execPath, js)).toBe(text);
  const [hello, greenhouse] = allBlocksOf('packages/core').flatMap(([kind, body]) => (kind === 'js' ? body : []));
  await runModule(process.execPath, hello);
  const screen = await browser.open(`${api.url}/?service=mine&page=100`);
  await expect.poll(() => screen.textContent('#text')).toMatch(/Hello\s+This is teletext\./);
  await runModule(process.execPath, greenhouse);
  expect((await api.get('/v1/services/mine/pages/101/1.txt')).text).toMatch(/It is 21\.5°C at \d\d:\d\d\./);
  const refused = await start(process.execPath, ['--input-type=module'], {
    input: hello,
    cwd: ROOT,
    env: { EDGEFAX_TOKEN: 'wrong' },
  }).done;
  expect(refused.stderr).toMatch(/Error: .*token.*not valid/);
});

test('embed', async () => {
  const { url } = await startWebServer((request, response) => {
    if (request.url.startsWith('/node_modules/')) response.end(readFileSync(join(ROOT, request.url)));
    else response.writeHead(200, { 'Content-Type': 'text/html' }).end(blocksOf('packages/embed').html);
  });
  const page = await browser.open(url);
  await expect.poll(() => colourAt(page.locator('canvas'), 1, 1)).toBe(RED);
});

test('sender', async () => {
  const television = await browser.open(`${api.url}/receiver/`);
  await expect.poll(() => television.textContent('#code')).toMatch(/code \w{6}/);
  const { js, text } = blocksOf('sender-sdk');
  const code = (await television.textContent('#code')).slice(-6);
  expect(await runModule(process.execPath, js.replace('CODE', code))).toBe(text);
  await expect.poll(() => colourAt(television.locator('#screen'), 1, 1)).toBe(RED);
});

test('transmitter', async () => {
  const { sh, text } = blocksOf('packages/transmitter');
  const { bin } = JSON.parse(readFileSync(join(ROOT, 'packages/transmitter/package.json'), 'utf8'));
  const [[name, path]] = Object.entries(bin);
  // The real `npx` would look in the registry, since the folder has nothing installed.
  const npx = `#!/bin/sh\n[ "$1" = ${name} ] || exit 127\nshift\nexec '${NODE_18}' '${join(ROOT, 'packages/transmitter', path)}' "$@"\n`;
  const env = { PATH: folder({ npx }) + delimiter + process.env.PATH };
  expect((await outputOf('bash', ['-e', '-c', sh], { cwd: folder(), env })).trim()).toBe(text.trim());
});
