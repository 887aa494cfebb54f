// The doctor, on trees that stand in for a Pi's files.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder } from '../support/files.ts';
import { CONFIG, NO_REGISTERS, PI_3, PI_4, tvctlSaying } from '../support/pi.ts';
import { edgefax, NODE_18, start, TRANSMITTER } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const { name } = await api.service();

describe('the doctor', () => {
  const faultsOf = async (changes, service = name, root = folder({ ...PI_3, ...changes })) => {
    const { stdout, code } = await start(NODE_18, [
      TRANSMITTER,
      'doctor',
      '--json',
      '--root',
      root,
      '--url',
      api.url,
      '--service',
      service,
    ]).done;
    const found = JSON.parse(stdout).findings.filter(({ status }) => status !== 'ok');
    expect(code).toBe(Number(found.some(({ status }) => status === 'problem')));
    return found.map(({ check, fix }) => `${check}: ${fix}`);
  };

  test('passes a Pi that is set up', async () => {
    expect(await faultsOf({})).toEqual([]);
    expect((await edgefax(['doctor', '--root', folder(PI_3), '--service', name, ...api.flags])).stdout).toMatch(
      /^ok +relay .* at revision 1$/m,
    );
  });

  test.each([
    [
      { 'proc/device-tree/model': 'Raspberry Pi 5 Model B', [CONFIG]: 'sdtv_mode=2\nenable_tvout=1' },
      /^model: Use a Pi 1/,
    ],
    [
      { 'proc/device-tree/model': 'Raspberry Pi 4 Model B', [CONFIG]: 'sdtv_mode=2\nenable_tvout=1' },
      /^model: .*KMS fork/,
    ],
    [{ 'proc/device-tree/model': 'Some laptop' }, /^model: Run the doctor on the Pi/],
    [{ 'etc/os-release': 'VERSION_CODENAME=trixie' }, /^os: .*Bookworm Lite/],
    [{ [CONFIG]: 'sdtv_mode=2\ndtoverlay=vc4-kms-v3d,composite' }, /^kms: Put # before/],
    [{ [CONFIG]: 'sdtv=2' }, /^pal: Set sdtv_mode=2.*misprint/],
    [{ [CONFIG]: 'sdtv_mode=2\nenable_tvout=0' }, /^composite: Set enable_tvout=1/],
    [{ [CONFIG]: 'sdtv_mode=2\n[pi3]\ngpu_mem=16' }, /^gpu-memory: Set gpu_mem=64/],
    [{ 'usr/local/bin/tvctl': 'not a program' }, /^tvctl: Run the installer/],
    [{ 'usr/bin/env': '\x7fELF\x02' }, /^os: .*32-bit/],
    [{ 'usr/local/bin/tvctl': NO_REGISTERS }, /^tvctl: .*HDMI lead/],
    [{ 'usr/local/bin/tvctl': tvctlSaying('CEA608 output is now $1.') }, /^tvctl: Set sdtv_mode=2/],
    [{ 'usr/local/bin/tvctl': tvctlSaying('Error opening /dev/mem.') }, /^tvctl: .*sudo/],
    [{ ...PI_4, [CONFIG]: 'dtoverlay=vc4-kms-v3d\nenable_tvout=1' }, /^kms: .*dtoverlay=vc4-kms-v3d,composite/],
    [{ ...PI_4, [CONFIG]: 'dtoverlay=vc4-kms-v3d,composite' }, /^composite: Set enable_tvout=1/],
  ])('names the fix for %j', async (changes, fix) => {
    expect(await faultsOf(changes)).toEqual([expect.stringMatching(fix)]);
  });

  test('passes a Pi 4 with the KMS fork, unless it starts a desktop', async () => {
    const root = folder(PI_4);
    expect(await faultsOf({}, name, root)).toEqual([]);
    mkdirSync(join(root, 'etc/systemd/system'), { recursive: true });
    symlinkSync('/lib/systemd/system/lightdm.service', join(root, 'etc/systemd/system/display-manager.service'));
    expect(await faultsOf({}, name, root)).toEqual([expect.stringMatching(/^desktop: .*multi-user.target/)]);
  });

  test.each([
    [{}, 'tvctl on\ntvctl off\n'],
    [{ 'proc/77/comm': 'teletext\n' }, 'tvctl on\n'],
  ])('turns teletext off again after trying it, unless it is in use: %j', async (changes, calls) => {
    const root = folder({ ...PI_3, ...changes });
    await faultsOf({}, name, root);
    expect(readFileSync(join(root, 'calls'), 'utf8')).toBe(calls);
  });

  test.each([
    [{ isTaken: true, hasService: true }, []],
    [{ isTaken: false, hasService: true }, [expect.stringMatching(/^air: .*journalctl/)]],
    [{ isTaken: true, hasService: true, at: 0 }, [expect.stringMatching(/^air: .*restart/)]],
  ])('reads the transmitter’s status: %j', async (status, faults) => {
    const files = {
      'etc/systemd/system/edgefax.service': 'ExecStart=node transmitter.cjs --status /run/edgefax/status.json',
      'run/edgefax/status.json': `${JSON.stringify({ at: Date.now() + 9000, ...status })}\n`,
    };
    expect(await faultsOf(files)).toEqual(faults);
  });

  test('names the fix when the relay refuses', async () => {
    expect(await faultsOf({}, 'absent')).toEqual([expect.stringMatching(/^relay: .*device add/)]);
  });
});
