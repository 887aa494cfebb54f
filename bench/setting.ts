// What the benchmarks share: the pages, a server, and the command.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@edgefax/core/pages';
import { readFolders } from '../packages/cli/src/files/read-folders.ts';

const SAMPLES = process.env.EDGEFAX_SAMPLES ?? '../shared/data';
const teefax = join(SAMPLES, 'teefax');
export const FOLDER = existsSync(teefax) ? teefax : 'demo';
export const PAGES: Page[] = readFolders([FOLDER]).pages;
export const LONGEST: Page = PAGES.reduce((a, b) => (b.frames.length > a.frames.length ? b : a));
export const TOKEN = 'bench';

const scratch = mkdtempSync(join(tmpdir(), 'edgefax-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
export const scratchFolder = (): string => mkdtempSync(join(scratch, 'f-'));

export function edgefax(args: string[]): ChildProcessWithoutNullStreams {
  return spawn(process.execPath, ['packages/cli/bin/edgefax.js', ...args], {
    env: { ...process.env, EDGEFAX_URL: '', EDGEFAX_TOKEN: TOKEN, XDG_STATE_HOME: scratch },
  });
}

export async function outputOf(child: ChildProcessWithoutNullStreams): Promise<Buffer> {
  const [output, errors, [code]] = await Promise.all([
    child.stdout.toArray(),
    child.stderr.toArray(),
    once(child, 'close'),
  ]);
  if (code !== 0) throw new Error(errors.join(''));
  return Buffer.concat(output);
}

export const importInto = (url: string): Promise<Buffer> =>
  outputOf(edgefax(['import', FOLDER, '--service', 'bench', '--url', url]));

export async function until(isDone: () => boolean): Promise<void> {
  for (const deadline = Date.now() + 120_000; !isDone(); await sleep(2))
    if (Date.now() > deadline) throw new Error('timed out');
}

/** Runs some work against a new, empty server. */
export async function withServer<T>(work: (url: string, pid: number) => Promise<T>): Promise<T> {
  const server = edgefax(['serve', '--port', '0', '--data', scratchFolder()]);
  let said = '';
  server.stderr.on('data', (chunk) => {
    said += chunk;
  });
  try {
    await until(() => said.includes('viewer is at'));
    return await work(/(http:\S+)\/$/m.exec(said)?.[1] ?? '', server.pid ?? 0);
  } finally {
    server.kill();
    await once(server, 'close');
  }
}

export async function put(url: string, body: string): Promise<void> {
  const response = await fetch(url, { method: 'PUT', body, headers: { Authorization: `Bearer ${TOKEN}` } });
  const answer = await response.text();
  if (!response.ok) throw new Error(answer);
}
