// Installs Edgefax as a stranger would, into empty folders, and uses it. The git install is of the last commit.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const scratch = mkdtempSync(join(tmpdir(), 'edgefax-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const INSTALL = ['install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];

/** A stranger has none of this checkout's tools, and only the one Node. */
function environment(folder: string, node: string): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^(EDGEFAX_|npm_(?!config_(registry|cache|userconfig)))/.test(name),
  );
  const path = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return {
    ...Object.fromEntries(kept),
    PATH: [dirname(node), ...path].join(delimiter),
    XDG_STATE_HOME: join(folder, 'state'),
  };
}

async function run(cwd: string, node: string, program: string, ...args: string[]): Promise<Buffer> {
  const child = spawn(program, args, {
    cwd,
    env: environment(cwd.startsWith(scratch) ? cwd : scratch, node),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [output, [code]] = await Promise.all([child.stdout.toArray(), once(child, 'close')]);
  assert.equal(code, 0, `${program} ${args.join(' ')} failed in ${cwd}`);
  return Buffer.concat(output);
}

async function installInto(name: string, node: string, ...packages: string[]): Promise<string> {
  console.error(`Installing: ${name}`);
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"private":true,"type":"module","allowScripts":{"node":true}}');
  await run(folder, node, 'npm', ...INSTALL, ...packages);
  return folder;
}

async function pack(folder: string): Promise<string> {
  const output = await run(folder, process.execPath, 'npm', 'pack', '--loglevel=error', '--pack-destination', scratch);
  return join(scratch, output.toString().trim().replace(/.*\n/s, ''));
}

async function useCommand(folder: string, node: string, isOld: boolean): Promise<void> {
  writeFileSync(join(folder, 'P100.tti'), 'PN,10000\r\nOL,1,Hello\r\n');
  const server = spawn('npx', ['edgefax', 'serve', '--port', '0'], {
    cwd: folder,
    env: environment(folder, node),
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(server, 'close');
  let said = '';
  const started = new Promise((done) =>
    server.stderr.on('data', (chunk) => {
      said += chunk;
      if (/viewer is at .*\n/.test(said)) done(undefined);
    }),
  );
  try {
    await Promise.race([started, ended]);
    const url = /(http:\S+)\/$/m.exec(said)?.[1];
    assert.ok(url, said);
    assert.equal(/too old .* through npm/.test(said), isOld, said);
    const edgefax = (...args: string[]): Promise<Buffer> => run(folder, node, 'npx', 'edgefax', ...args);
    const text = async (path: string): Promise<string> => (await fetch(url + path)).text();
    await edgefax('import', 'P100.tti', '--service', 'mine');
    assert.match(await text('/v1/services/mine/pages/100/1.txt'), /^\nHello\n/);
    assert.match(await text('/'), /viewer\.js/);
    assert.match(await text('/viewer.js'), /pairing/);
    assert.equal((await edgefax('transmit', '--service', 'mine', '--seconds', '1')).length, 800 * 42);
    writeFileSync(join(folder, 'page.png'), await edgefax('convert', 'P100.tti', '--to', 'png'));
    assert.match(String(await edgefax('image', 'page.png')), /^PN,100/m);
    assert.match(String(await edgefax('layouts')), /^weather/m);
    await edgefax('deploy', '--dry-run');
  } finally {
    if (server.exitCode === null) process.kill(-(server.pid as number));
    await ended;
  }
}

const USES = `
import { readPages } from '@edgefax/core';
import { writePage } from '@edgefax/core/formats';
import { renderLayout } from '@edgefax/core/layouts';
import type { TeletextPageElement } from '@edgefax/embed';
import { decode } from '@edgefax/embed/animation';
import { encode, TeletextEmbed } from '@edgefax/embed/react';
import { ttxcaster } from '@edgefax/sender';
import { transmit } from '@edgefax/transmitter';
import '@edgefax/embed';

export type Page = TeletextPageElement['page'];
const bytes: Uint8Array = await encode({ fps: 2, frames: [{ columns: 1, rows: 1, chars: ['x'], colors: [1] }] });
const { pages } = await renderLayout({ layout: 'table', files: [{ content: 'a;b' }], pages: ['100'], now: 0 });
export const request = new Request('http://127.0.0.1/', { method: 'PUT', body: writePage(pages[0], 'png') });
// @ts-expect-error A declaration that had been lost would allow anything.
export const wrong = () => ttxcaster.display(readPages(1));
console.log(writePage(readPages('PN,100\\nOL,1,Hi\\n').pages[0], 'txt').toString().trim(), (await decode(bytes)).fps, typeof TeletextEmbed, typeof transmit, ttxcaster.getCastState());
`;

async function useLibraries(node: string): Promise<void> {
  const tarballs = await Promise.all(
    ['packages/core', 'packages/embed', 'packages/transmitter', 'sender-sdk'].map(pack),
  );
  const folder = await installInto('libraries', node, ...tarballs, 'react@18', '@types/react@18', '@types/node@20');
  for (const heavy of ['workerd', 'miniflare', 'wrangler'])
    assert.ok(!existsSync(join(folder, 'node_modules', heavy)), heavy);
  writeFileSync(join(folder, 'uses.ts'), USES);
  await run(
    folder,
    process.execPath,
    resolve('node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--types',
    'node',
    'uses.ts',
  );
  assert.equal(String(await run(folder, node, 'node', 'uses.js')), 'Hi 2 function function NO_DEVICES_AVAILABLE\n');
  assert.match(String(await run(folder, node, 'npx', 'edgefax-transmitter', '--help')), /--service/);
}

const node20 = join(await installInto('node 20', process.execPath, 'node@20'), 'node_modules/node/bin/node');

/** The usual one of the two has each way and each Node once, and the build that a git install makes on an old one. */
async function useWay(kind: string, wanted: string, usual: string): Promise<void> {
  for (const [version, node] of Object.entries({ 20: node20, 24: process.execPath }))
    if (node === usual || process.argv.includes('--all'))
      await useCommand(await installInto(`${kind} on Node ${version}`, node, wanted), node, node === node20);
}

async function usePacked(): Promise<void> {
  const tarball = await pack('.');
  await useLibraries(node20);
  await useWay('packed', tarball, process.execPath);
}

// Each is left to finish, so that a failure of one leaves no server of the other's running.
const outcomes = await Promise.allSettled([usePacked(), useWay('git', `git+${pathToFileURL(resolve('.'))}`, node20)]);
for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
console.error('Each way of installing works.');
