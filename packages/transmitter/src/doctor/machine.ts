// What the doctor can learn of a Pi from its files. `root` is / except in tests, or for a mounted SD card.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';

export interface Machine {
  model: string | undefined;
  /** 1 to 5, with Zeros as 1 and 3; undefined if this is not a Pi. */
  generation: number | undefined;
  osName: string | undefined;
  osCodename: string | undefined;
  configPath: string | undefined;
  /** The lines of config.txt that apply to this model, as name and value. */
  config: [name: string, value: string][];
  /** Of the system's programs, which on a Pi 4 may be 32 under a kernel of 64. Undefined if they cannot be read. */
  bits: 32 | 64 | undefined;
  /** Whether `teletext` is the fork that draws through KMS or, until one is installed, whether this Pi needs that. */
  usesKms: boolean;
  startsDesktop: boolean;
  findProgram(name: string): string | undefined;
  /** A file as text, a character for each byte; undefined if it cannot be read. */
  read(path: string): string | undefined;
  /** Runs a program, and returns all that it printed. */
  run(path: string, ...args: string[]): string;
  isRunning(name: string): boolean;
}

const PROGRAM_FOLDERS = ['/usr/local/bin', '/usr/bin', '/opt/raspi-teletext', '/home/pi/raspi-teletext'];

function generationOf(model: string | undefined): number | undefined {
  if (!model?.startsWith('Raspberry Pi')) return undefined;
  if (model.includes('Zero')) return model.includes('Zero 2') ? 3 : 1;
  return Number(/(?:Pi|Module) (\d)/.exec(model)?.[1] ?? 1);
}

/** The `[filters]` in config.txt that this model matches. */
function filtersOf(model = '', generation = 0): string[] {
  const board = [model.includes('Zero') ? 'pi0' : `pi${generation}`];
  if (/Zero [2W]/.test(model)) board.push('pi0w');
  if (model.includes('Zero 2')) board.push('pi02');
  if (model.includes('Compute Module')) board.push(`cm${generation}`);
  if (/Pi \d00/.test(model)) board.push(`pi${generation}00`);
  if (/Pi 3.*Plus/.test(model)) board.push('pi3+');
  return ['all', ...board];
}

function parseConfig(text: string, filters: string[]): Machine['config'] {
  const settings: Machine['config'] = [];
  let applies = true;
  for (const line of text.replace(/^\xef\xbb\xbf/, '').split(/\r\n|\r|\n/)) {
    const filter = /^\s*\[(.*)\]/.exec(line)?.[1];
    if (filter !== undefined) applies = filters.includes(filter.toLowerCase());
    const [, name, value] = /^\s*(\w+)\s*=\s*([^#]*)/.exec(line) ?? [];
    if (name && applies) settings.push([name.toLowerCase(), value.trim()]);
  }
  return settings;
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const isExecutable = (path: string): boolean =>
  attempt(() => {
    accessSync(path, constants.X_OK);
    return true;
  }) ?? false;

export function inspect(root: string): Machine {
  const read = (path: string | undefined): string | undefined =>
    path ? attempt(() => readFileSync(join(root, path), 'latin1')) : undefined;
  const model = read('/proc/device-tree/model')?.replace(/\0/g, '').trim();
  const generation = generationOf(model);
  const release = (key: string): string | undefined =>
    new RegExp(`^${key}="?([^"\n]*)`, 'm').exec(read('/etc/os-release') ?? '')?.[1];
  // Bookworm leaves a note at the old place, so the new one comes first.
  const configPath = ['/boot/firmware/config.txt', '/boot/config.txt'].find((path) => read(path) !== undefined);
  const folders = [...PROGRAM_FOLDERS, ...(process.env.PATH?.split(':') ?? [])];
  const findProgram = (name: string): string | undefined =>
    folders.map((folder) => join(folder, name)).find((path) => isExecutable(join(root, path)));
  const link = (path: string): string | undefined =>
    attempt(() => readlinkSync(join(root, '/etc/systemd/system', path)));
  return {
    model,
    generation,
    osName: release('PRETTY_NAME'),
    osCodename: release('VERSION_CODENAME'),
    configPath,
    config: parseConfig(read(configPath) ?? '', filtersOf(model, generation)),
    // The fifth byte of an ELF file is its class.
    bits: ([undefined, 32, 64] as const)[read('/usr/bin/env')?.charCodeAt(4) ?? 0],
    usesKms: read(findProgram('teletext'))?.includes('libdrm') ?? generation === 4,
    startsDesktop:
      link('display-manager.service') !== undefined && !link('default.target')?.endsWith('multi-user.target'),
    findProgram,
    read,
    run(path, ...args) {
      const { stdout, stderr, error } = spawnSync(join(root, path), args, { encoding: 'utf8', timeout: 5000 });
      return error?.message ?? stdout + stderr;
    },
    isRunning: (name) =>
      (attempt(() => readdirSync(join(root, '/proc'))) ?? []).some((pid) => read(`/proc/${pid}/comm`)?.trim() === name),
  };
}
