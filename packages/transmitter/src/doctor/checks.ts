import { type Finding, ok, problem, type Result, warning } from './finding.ts';
import type { Machine } from './machine.ts';
import { checkAir, checkTvctl, notInstalled } from './programs.ts';

const MIN_GPU_MEMORY = 32;
const USE_KMS = 'run the installer with --kms, for the KMS fork itewreed/raspi-teletext';

/** The last value wins, as it does for the firmware. */
function setting({ config }: Machine, name: string): string | undefined {
  return config.filter(([each]) => each === name).pop()?.[1];
}

function checkModel({ model, generation, usesKms }: Machine): Result {
  if (!model || generation === undefined)
    return problem(
      'this is not a Raspberry Pi',
      'Run the doctor on the Pi. To see the pages on this computer, open the viewer.',
    );
  if (generation >= 5)
    return problem(`${model} has no dispmanx, and a different video encoder`, 'Use a Pi 1, 2, 3, 4 or Zero.');
  if (generation === 4 && !usesKms) {
    return warning(`on ${model}, tvctl is reported to fail to map its registers`, `If it does, ${USE_KMS}.`);
  }
  return ok(model);
}

function checkSystem({ osName = 'an unknown system', osCodename = '', bits, usesKms }: Machine): Result {
  const fix = `Install Raspberry Pi OS Bookworm Lite, 32-bit${usesKms ? '' : `, or ${USE_KMS}`}.`;
  if (usesKms && ['trixie', 'forky'].includes(osCodename)) return ok(osName);
  if (bits === 64 && !usesKms) return problem(`${osName} is 64-bit, and raspi-teletext needs 32`, fix);
  if (osCodename === 'bookworm') return ok(osName);
  if (['buster', 'bullseye'].includes(osCodename))
    return warning(
      `${osName} runs raspi-teletext, but its own Node is too old`,
      `Install Node 18 or later. Or: ${fix}`,
    );
  if (['trixie', 'forky'].includes(osCodename))
    return problem(`raspi-teletext does not build on ${osName}, which has no dispmanx library`, fix);
  return warning(`raspi-teletext is not known to work on ${osName}`, fix);
}

function checkKms(machine: Machine): Result {
  const overlay = machine.config.find(([name, value]) => name === 'dtoverlay' && value.startsWith('vc4-kms-v3d'));
  return overlay
    ? problem(
        'full KMS is on, which leaves no dispmanx',
        `Put # before dtoverlay=${overlay[1]} in ${machine.configPath}, and reboot.`,
      )
    : ok('full KMS is off');
}

function checkKmsComposite({ config, configPath }: Machine): Result {
  const overlays = config.filter(([name, value]) => name === 'dtoverlay' && value.startsWith('vc4-kms-v3d'));
  return overlays.some(([, value]) => /,composite(=(1|on|true|yes))?(,|$)/.test(value))
    ? ok('KMS is on, with composite output, as the fork needs')
    : problem(
        overlays.length > 0 ? 'KMS has no composite output' : 'KMS is off, and this teletext is the fork that needs it',
        `Make the line dtoverlay=vc4-kms-v3d,composite in ${configPath}, and reboot.`,
      );
}

function checkDesktop({ startsDesktop }: Machine): Result {
  return startsDesktop
    ? problem(
        'a desktop starts, and would take the display',
        'Run sudo systemctl set-default multi-user.target, and reboot.',
      )
    : ok('no desktop starts');
}

function checkPal(machine: Machine): Result {
  const mode = setting(machine, 'sdtv_mode');
  if (mode === '2') return ok('composite output is PAL');
  const hint = setting(machine, 'sdtv') === undefined ? '' : ' The line sdtv= is a misprint for it, and does nothing.';
  const detail =
    mode === '18' ? 'composite output is progressive, and teletext needs it interlaced' : 'composite output is not PAL';
  return problem(detail, `Set sdtv_mode=2 in ${machine.configPath}, and reboot.${hint}`);
}

function checkComposite(machine: Machine): Result {
  const enabled = setting(machine, 'enable_tvout');
  if (setting(machine, 'hdmi_force_hotplug') === '1')
    return problem(
      'HDMI is forced on, which turns composite off',
      `Remove hdmi_force_hotplug=1 from ${machine.configPath}, and reboot.`,
    );
  const isOn = enabled === '1' || (enabled === undefined && (machine.generation ?? 0) < 4);
  return isOn
    ? ok('composite output is on when no HDMI cable is in')
    : problem('composite output is off', `Set enable_tvout=1 in ${machine.configPath}, and reboot.`);
}

function checkGpuMemory(machine: Machine): Result {
  const general = setting(machine, 'gpu_mem');
  const low = ['gpu_mem', 'gpu_mem_256', 'gpu_mem_512', 'gpu_mem_1024'].find(
    (name) => Number(setting(machine, name)) < MIN_GPU_MEMORY,
  );
  if (!low) return ok(general ? `${general} MB` : 'the default, which is enough');
  return problem(
    `${low} is ${setting(machine, low)} MB, and teletext needs ${MIN_GPU_MEMORY}`,
    `Set ${low}=64 in ${machine.configPath}, and reboot.`,
  );
}

function checkTeletext(machine: Machine): Result {
  const path = machine.findProgram('teletext');
  return path ? ok(machine.usesKms ? `${path}, the KMS fork` : path) : notInstalled('teletext');
}

type Checks = Record<string, (machine: Machine) => Result | undefined>;

/** The fork chooses PAL itself, and needs neither tvctl nor the firmware's memory. */
const FIRMWARE: Record<'kms' | 'dispmanx', Checks> = {
  kms: { kms: checkKmsComposite, composite: checkComposite, desktop: checkDesktop },
  dispmanx: { kms: checkKms, pal: checkPal, composite: checkComposite, 'gpu-memory': checkGpuMemory },
};

function checksFor({ generation, configPath, usesKms }: Machine): Checks {
  if (generation === undefined) return { model: checkModel };
  const noConfig = (): Result =>
    problem('there is no config.txt in /boot/firmware or /boot', 'Mount the boot partition.');
  return {
    model: checkModel,
    os: checkSystem,
    ...(configPath ? FIRMWARE[usesKms ? 'kms' : 'dispmanx'] : { config: noConfig }),
    ...(!usesKms && { tvctl: checkTvctl }),
    teletext: checkTeletext,
    air: checkAir,
  };
}

export function checkMachine(machine: Machine): Finding[] {
  return Object.entries(checksFor(machine)).flatMap(([check, run]) => {
    const result = run(machine);
    return result ? [{ check, ...result }] : [];
  });
}
