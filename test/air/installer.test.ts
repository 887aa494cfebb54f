// The installer, on trees that stand in for a Pi's files. The unit that it writes is really run.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folder, ROOT } from '../support/files.ts';
import { ttiOf } from '../support/pages.ts';
import { CONFIG, NO_REGISTERS, PI_3, PI_4 } from '../support/pi.ts';
import { start } from '../support/processes.ts';
import { showing, TELETEXT } from '../support/teletext.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const { name } = await api.service(ttiOf('100', 'Hello'));

const WORKING = `#!/bin/sh\nexec "${TELETEXT}" "$@"\n`;
const PROGRAM = 'usr/local/bin/teletext';
const RECORDS = '#!/bin/sh\necho "$(basename "$0") $*" >> "$EDGEFAX_ROOT/calls"\n';
/** Makes each program that it is asked for, as a copy of the file BUILT. */
const MAKE = `${RECORDS}cd "$3"; shift 4; for each; do cp "$BUILT" "$each"; done\n`;

async function install(files, flags = [], env = {}, typed = (token) => token) {
  const root = folder(files);
  const tools = folder({
    'install.sh': (await api.get('/pi/install.sh')).text,
    systemctl: readFileSync(join(ROOT, 'test/support/fake-systemctl.sh'), 'utf8'),
    journalctl: '#!/bin/sh\ncat "$EDGEFAX_ROOT/log"\n',
    'apt-get': RECORDS,
    git: RECORDS,
    make: MAKE,
    built: `${WORKING}# libdrm.so.2\n`,
  });
  const read = (path) => (existsSync(join(root, path)) ? readFileSync(join(root, path), 'utf8') : '');
  onTestFinished(() => void (read('pid') && process.kill(Number(read('pid')))));
  const { token } = await api.token('device', name);
  const result = await start('bash', [join(tools, 'install.sh'), api.url, ...flags], {
    input: `${typed(token)}\n`,
    env: { EDGEFAX_ROOT: root, OUT: root, BUILT: join(tools, 'built'), PATH: `${tools}:${process.env.PATH}`, ...env },
  }).done;
  return { result, root, token, read, unit: read('etc/systemd/system/edgefax.service') };
}

test('puts a Pi on air at white level 66, with the token in one private file', async () => {
  const { result, root, token, read, unit } = await install({ ...PI_3, [PROGRAM]: WORKING });
  expect(result).toMatchObject({ code: 0, stdout: expect.stringMatching(/On air/) });
  const { pid, args } = JSON.parse(read('runs'));
  const drawn = readFileSync(join(root, `${pid}.t42`));
  expect([args, showing(drawn.subarray(0, 42 * 2000))]).toEqual(['-l 66 -', 'Hello']);
  expect([read('etc/edgefax.env'), statSync(join(root, 'etc/edgefax.env')).mode & 0o777]).toEqual([
    `EDGEFAX_URL=${api.url}\nEDGEFAX_TOKEN=${token}\n`,
    0o600,
  ]);
  expect(unit).toMatch(/^ExecStopPost=\+\/usr\/local\/bin\/tvctl off$/m);
  expect(unit + read('calls') + result.stdout + result.stderr).not.toContain(token);
});

test('builds the KMS fork for a Pi 4, at one commit, and runs it without tvctl', async () => {
  const { [PROGRAM]: _, ...bare } = PI_4;
  const { result, read, unit } = await install(bare);
  expect(result).toMatchObject({ code: 0, stdout: expect.stringMatching(/On air/) });
  expect(read('calls')).toMatch(/libdrm-dev.*fetch .*itewreed\/raspi-teletext [0-9a-f]{40}\n.*RENDER=kms teletext/s);
  expect(unit).not.toMatch(/tvctl|DynamicUser/);
});

test('builds raspi-teletext itself, at one commit, in place of the fork when told to', async () => {
  const { read } = await install({ ...PI_3, [PROGRAM]: PI_4[PROGRAM] }, ['--dispmanx']);
  expect(read('calls')).toMatch(
    /fetch .*ali1234\/raspi-teletext HEAD\n.* checkout --quiet 8d7bd58\n.* teletext cea608 tvctl/s,
  );
});

test.each([
  ['exits', '#!/bin/sh\necho "failed to open vchiq instance"; exit 1', /failed to open vchiq/],
  ['draws nothing', `#!/bin/sh\nRATE=0 exec "${TELETEXT}" "$@"`, /Started .*teletext/],
])('does not say that it is on air if teletext %s', async (_, program, logged) => {
  const { result } = await install({ ...PI_3, [PROGRAM]: program }, [], { EDGEFAX_WAIT_SECONDS: '8' });
  expect(result).toMatchObject({
    code: 1,
    stdout: expect.not.stringMatching(/On air/),
    stderr: expect.stringMatching(new RegExp(`${logged.source}.*not taking the service's packets`, 's')),
  });
});

test.each([
  [{ 'etc/os-release': 'VERSION_CODENAME=trixie' }, /does not build on this system/],
  [{ 'usr/bin/env': '\x7fELF\x02' }, /this system is 64-bit/],
  [{ 'proc/device-tree/model': 'Raspberry Pi 5 Model B' }, /Pi 5 Model B cannot send teletext/],
])('changes nothing on %j', async (changes, cause) => {
  const { result, read } = await install({ ...PI_3, ...changes });
  expect([result.code, read('calls'), read('etc/edgefax.env')]).toEqual([1, '', '']);
  expect(result.stderr).toMatch(cause);
});

test.each([
  [{ [CONFIG]: '' }, 'sdtv_mode=2'],
  [{ 'usr/local/bin/tvctl': NO_REGISTERS }, 'Could not find registers'],
])('does not start a Pi that still needs a fix: %#', async (changes, said) => {
  const { result, read } = await install({ ...PI_3, ...changes });
  expect([result.code, result.stdout, read('calls')]).toEqual([
    1,
    expect.stringContaining(said),
    expect.not.stringContaining('restart'),
  ]);
});

test('nor does its unit, after a reboot, if tvctl has failed', async () => {
  const { root, read } = await install({ ...PI_3, 'usr/local/bin/tvctl': NO_REGISTERS });
  const systemctl = join(ROOT, 'test/support/fake-systemctl.sh');
  const { code } = await start('bash', [systemctl, 'restart'], { env: { EDGEFAX_ROOT: root } }).done;
  expect([code, read('pid')]).toEqual([1, '']);
});

test('a mistyped token is refused before anything changes, and one that no longer works is asked for again', async () => {
  const mistyped = await install(PI_3, [], {}, (token) => token.slice(0, -1));
  expect([mistyped.result.stderr, mistyped.read('calls'), mistyped.read('etc/edgefax.env')]).toEqual([
    expect.stringMatching(/does not take that as a device's token/),
    '',
    '',
  ]);
  const { read, token } = await install({ ...PI_3, [CONFIG]: '', 'etc/edgefax.env': 'EDGEFAX_TOKEN=revoked\n' });
  expect(read('etc/edgefax.env')).toContain(token);
});
