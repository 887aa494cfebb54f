// Follows docs/tutorial.md as a reader does. Its files, commands, addresses and output are read from the page itself.
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { sharedBrowser } from './support/browser.ts';
import { folder, ROOT } from './support/files.ts';
import { BIN, edgefax, serve, start } from './support/processes.ts';

const browser = await sharedBrowser();
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const TUTORIAL = read('docs/tutorial.md');

/** The real `npx` may build again, under the feet of other tests. */
const NPX = `#!/bin/sh\n[ "$1" = edgefax ] || exit 127\nshift\nexec '${process.execPath}' '${BIN}' "$@"\n`;

const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

/** A numbered section: its fenced blocks, each with the prose before it, and what it says to open, type and click. */
function stepOf(text) {
  const blocks = [...text.matchAll(/(.*?)^```(\w*)\n(.*?)^```$/gms)];
  return {
    blocks: blocks.map(([, prose, kind, body]) => ({ prose, kind, body })),
    addresses: matches(text, /<(http:\S+)>/g),
    keys: matches(text, /(?:Type|then|Click) `(.+?)`/g),
  };
}

/** Matches output that has these whole lines, in this order. An ellipsis stands for anything. */
function linesLike(text) {
  const lines = text.trimEnd().split('\n');
  const patterns = lines.map((line) => `^${line.split('…').map(RegExp.escape).join('.*')} *$`);
  return new RegExp(patterns.join('[^]*'), 'm');
}

/** The words of a Markdown page, as a screen has them. */
const wordsOf = (markdown) => markdown.replace(/^# /gm, '').replace(/\n+/g, '\n').trim();

/** A terminal in an empty folder. It follows a step's blocks, and returns the files saved and the last command run. */
function terminalAt(url) {
  const cwd = folder();
  const env = { PATH: folder({ npx: NPX }) + delimiter + process.env.PATH, EDGEFAX_URL: url, no_proxy: '127.0.0.1' };
  return async ({ blocks }) => {
    const files = [];
    let command: ReturnType<typeof start>;
    for (const { prose, kind, body } of blocks) {
      if (kind === 'sh') {
        command = start('bash', ['-e', '-o', 'pipefail', '-c', body.trim()], { cwd, env });
        if (!body.includes('--watch')) expect((await command.done).code, body + command.stderr).toBe(0);
      } else if (kind === 'text') {
        await expect.poll(() => command.stderr + command.stdout).toMatch(linesLike(body));
      } else {
        expect(kind).toBe('markdown');
        writeFileSync(join(cwd, matches(prose, /`(\S+\.md)`/g).at(-1)), body);
        files.push(wordsOf(body));
      }
    }
    return { files, command };
  };
}

const shown = (viewer) => expect.poll(() => viewer.textContent('#text'));

test('the tutorial does what it says', async () => {
  // `npm start` without its build, and on a free port in place of the usual one.
  const [, flags] = /edgefax\.js serve (.*)$/.exec(JSON.parse(read('package.json')).scripts.start);
  const [server, help] = await Promise.all([serve({ args: flags.split(' ') }), edgefax(['serve', '--help'])]);
  const usual = `http://127.0.0.1:${/--port.*default: (\d+)/.exec(help.stdout)[1]}`;
  expect(new Set(matches(TUTORIAL, /(https?:\/\/[^/\s]+)/g))).toEqual(new Set([usual]));
  const sections = TUTORIAL.replaceAll(usual, server.url).split(/^## \d+\. /m);
  const [starting, demo, writing, publishing, changing, fetching, broadcasting, ...more] = sections
    .slice(1)
    .map(stepOf);
  expect(more).toEqual([]);
  const follow = terminalAt(server.url);

  expect(starting.blocks.map(({ body }) => body)).toEqual(['npm start\n', expect.any(String)]);
  expect(server.process.stderr).toMatch(linesLike(starting.blocks[1].body));

  await follow(demo);
  const viewer = await browser.open(demo.addresses[0]);
  await shown(viewer).toMatch(/Welcome 101/);
  await viewer.keyboard.type(demo.keys[0]);
  await shown(viewer).toMatch(/teletext page\?\n2 .*REVEAL/s);
  await viewer.keyboard.type(demo.keys[1]);
  await shown(viewer).toMatch(/teletext page\?\nForty/);

  const [index, forecast] = (await follow(writing)).files;
  await follow(publishing);
  await viewer.goto(publishing.addresses[0]);
  await shown(viewer).toBe(index);
  await viewer.getByLabel(`Page ${publishing.keys[0]}`).click();
  await shown(viewer).toBe(forecast);

  const { files, command: watching } = await follow(changing);
  expect(files[0]).not.toBe(forecast);
  await shown(viewer).toBe(files[0]);
  await viewer.getByRole('slider').fill('0');
  await shown(viewer).toBe(forecast);
  expect((await watching.stop('SIGINT')).code).toBe(0);

  await follow(fetching);
  expect((await fetch(fetching.addresses[0])).headers.get('Content-Type')).toBe('image/png');

  await follow(broadcasting);
});
