import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Failure } from '@edgefax/core/internal';
import manifest from '../../../../package.json' with { type: 'json' };
import { say } from '../terminal.ts';

/** What Miniflare and Wrangler need. */
const OLDEST = [22, 19];

function isSuitable(version: string): boolean {
  const [major, minor] = version.split('.').map(Number);
  return major > OLDEST[0] || (major === OLDEST[0] && minor >= OLDEST[1]);
}

/** The `node` package that a checkout has among its development dependencies. */
function packagedNode(): string | undefined {
  try {
    const path = createRequire(import.meta.url).resolve('node/package.json');
    const { version, bin } = createRequire(path)(path) as { version: string; bin: { node: string } };
    const program = join(dirname(path), bin.node);
    return isSuitable(version) && existsSync(program) ? program : undefined;
  } catch {
    return undefined;
  }
}

/** A Node that can run the Workers runtime: this one if it will do, and otherwise one from npm. */
export function suitableNode(): string {
  if (isSuitable(process.versions.node)) return process.execPath;
  const packaged = packagedNode();
  if (packaged) return packaged;
  const wanted = `node@${manifest.devDependencies.node}`;
  say(`Node ${process.versions.node} is too old for the Workers runtime, so Edgefax is getting ${wanted} through npm.`);
  const args = [
    'exec',
    '--yes',
    '--prefer-offline',
    '--loglevel=error',
    `--package=${wanted}`,
    '--',
    'node',
    '-p',
    'process.versions.node+process.execPath',
  ];
  const { stdout } = spawnSync('npm', args, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    shell: process.platform === 'win32',
  });
  const [, version = '0', path] = /^([\d.]+)(.+)$/m.exec(stdout ?? '') ?? [];
  if (!isSuitable(version))
    throw new Failure(`npm could not provide ${wanted}. Install Node ${OLDEST.join('.')} or later.`);
  return path;
}
