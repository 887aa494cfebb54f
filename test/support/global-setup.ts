import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup() {
  const scratch = mkdtempSync(join(tmpdir(), 'edgefax-test-'));
  process.env.EDGEFAX_TEST_SCRATCH = scratch;
  // The tests start the command hundreds of times, and a quarter of each start is compiling.
  process.env.NODE_COMPILE_CACHE = join(scratch, 'compiled');
  execFileSync('cc', ['-O1', '-o', join(scratch, 'television'), join(import.meta.dirname, 'television.c'), '-lzvbi']);
  execFileSync('cc', [
    '-O1',
    '-pthread',
    '-o',
    join(scratch, 'teletext'),
    join(import.meta.dirname, 'fake-teletext.c'),
  ]);
  // The stand-in Chromecast's key and certificate.
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=chromecast -days 2 -keyout - -out -'.split(' ');
  writeFileSync(join(scratch, 'device.pem'), execFileSync('openssl', request, { stdio: 'pipe' }));
  return () => rmSync(scratch, { recursive: true, force: true });
}
