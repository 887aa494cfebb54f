// Makes sure of the outside programs that the tests check against. A missing one is an error, never a skipped test.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium, HEADLESS_SHELL } from './tools/chromium.ts';
import { findPython } from './tools/python.ts';

const succeeds = (program: string, args: string[], input = ''): boolean =>
  spawnSync(program, args, { input, stdio: ['pipe', 'ignore', 'ignore'] }).status === 0;

const canInstall = process.getuid?.() === 0 && existsSync('/etc/debian_version');

/** Any Chromium will do, but where the quick one can be had, it is. */
const hasChromium = (): boolean =>
  canInstall && !process.env.CHROMIUM
    ? Boolean(findChromium()?.endsWith(HEADLESS_SHELL))
    : findChromium() !== undefined;

const TOOLS = [
  { name: 'Chromium', debian: ['chromium', HEADLESS_SHELL], isThere: hasChromium },
  {
    name: 'libzvbi and a C compiler',
    debian: ['libzvbi-dev', 'gcc', 'libc6-dev'],
    isThere: () => succeeds('cc', ['-E', '-'], '#include <libzvbi.h>\n'),
  },
  {
    name: 'FFmpeg built with libzvbi',
    debian: ['ffmpeg'],
    isThere: () => /libzvbi/.test(spawnSync('ffmpeg', ['-decoders'], { encoding: 'utf8' }).stdout ?? ''),
  },
  { name: 'tmux', debian: ['tmux'], isThere: () => succeeds('tmux', ['-V']) },
  { name: 'curl', debian: ['curl'], isThere: () => succeeds('curl', ['--version']) },
  { name: 'OpenSSL', debian: ['openssl'], isThere: () => succeeds('openssl', ['version']) },
  { name: 'pychromecast', debian: ['python3-pychromecast'], isThere: () => findPython('pychromecast') !== undefined },
];

function run(program: string, args: string[], cwd = '.'): void {
  const { status } = spawnSync(program, args, {
    cwd,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
  if (status === 0) return;
  console.error(`"${program} ${args.join(' ')}" failed.`);
  process.exit(1);
}

const missing = (): typeof TOOLS => TOOLS.filter(({ isThere }) => !isThere());

if (missing().length > 0 && canInstall) {
  run('apt-get', ['update', '-qq']);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...missing().flatMap(({ debian }) => debian)]);
}
if (missing().length > 0) {
  console.error(
    `The tests need ${missing()
      .map(({ name }) => name)
      .join('; ')}. On Debian or Ubuntu:`,
  );
  console.error(
    `  sudo apt-get install ${missing()
      .flatMap(({ debian }) => debian)
      .join(' ')}`,
  );
  console.error('If Chromium or Chrome is installed but not on the PATH, set CHROMIUM to its path.');
  process.exit(1);
}
if (!existsSync('test/node18/node_modules/node/bin/node')) {
  run(
    'npm',
    ['install', '--prefix', '.', '--no-package-lock', '--no-audit', '--no-fund', '--loglevel=error'],
    'test/node18',
  );
}
