// Installs the locked dependencies unless they are already there. Plain JavaScript: it runs on the host's Node,
// before the newer Node that the other scripts run on has been installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const STAMP = 'node_modules/.edgefax-lock';
const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
const modules = (path) => Object.entries(JSON.parse(readFileSync(path, 'utf8')).packages);

function isInstalled() {
  if (!existsSync('node_modules/.package-lock.json')) return false;
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === wanted) return true;
  const present = new Map(modules('node_modules/.package-lock.json'));
  const needed = modules('package-lock.json').filter(([path, { optional }]) => path && !optional);
  return needed.every(([path, { version }]) => present.has(path) && present.get(path).version === version);
}

if (!isInstalled()) {
  console.error('Installing dependencies…');
  const { status } = spawnSync('npm', ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'], {
    // Installing would build, as whatever called this is about to.
    env: { ...process.env, EDGEFAX_BUILT: '1' },
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}
writeFileSync(STAMP, wanted);
