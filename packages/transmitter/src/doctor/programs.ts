// What the Pi's programs say and do, as opposed to how it is set up.
import { printable } from '@edgefax/core/internal';
import { STATUS_INTERVAL_MS, type Status } from '../status.ts';
import { ok, problem, type Result, warning } from './finding.ts';
import type { Machine } from './machine.ts';

const UNIT = '/etc/systemd/system/edgefax.service';

const statusPath = (machine: Machine): string | undefined => /--status (\S+)/.exec(machine.read(UNIT) ?? '')?.[1];

export const notInstalled = (name: string): Result =>
  problem(`${name} is not installed`, `Run the installer, or build raspi-teletext and copy ${name} to /usr/local/bin.`);

/** tvctl exits with 0 even when it has failed, and has no way to be asked: it must be tried, and its words read. */
export function checkTvctl(machine: Machine): Result {
  const path = machine.findProgram('tvctl');
  if (!path) return notInstalled('tvctl');
  const said = printable(machine.run(path, 'on').replace(/\s+/g, ' ').trim(), 200);
  const isInUse =
    machine.read(statusPath(machine) ?? '') !== undefined || ['teletext', 'cea608'].some(machine.isRunning);
  if (said.includes('is now on') && !isInUse) machine.run(path, 'off');
  if (said.includes('Teletext output is now on')) return ok(`${path} can turn teletext on`);
  const detail = said ? `tvctl says "${said}"` : 'tvctl says nothing, so it may not have worked';
  if (said.includes('/dev/mem')) return warning(detail, 'Run the doctor with sudo.');
  if (said.includes('CEA608')) return problem(`${detail}, so the output is NTSC`, 'Set sdtv_mode=2, and reboot.');
  const fork = machine.generation === 4 ? ' If that does not help, run the installer with --kms.' : '';
  return problem(detail, `Make any fixes above, take out the HDMI lead, and reboot.${fork}`);
}

/** Undefined unless the transmitter is installed as a service that keeps a status file. */
export function checkAir(machine: Machine): Result | undefined {
  const path = statusPath(machine);
  if (!path) return undefined;
  const text = machine.read(path);
  const status: Status | undefined = text?.endsWith('}\n') ? JSON.parse(text) : undefined;
  if (!status || Math.abs(Date.now() - status.at) > 5 * STATUS_INTERVAL_MS)
    return warning('the transmitter is not running', 'Run sudo systemctl restart edgefax, then journalctl -u edgefax.');
  if (!status.isTaken)
    return problem('teletext is not taking packets', 'Unless it has only just started, see journalctl -u edgefax.');
  return status.hasService
    ? ok('teletext is taking the service’s packets')
    : warning('teletext is taking packets, but has only the transmitter’s own page', 'See what is said of the relay.');
}
