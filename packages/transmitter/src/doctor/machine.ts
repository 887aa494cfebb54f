// What the doctor can learn of a Pi from its files. `root` is / except in tests, or for a mounted SD card.
import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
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
  findProgram(name: string): string | undefined;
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
  for (const line of text.replace(/^\ufeff/, '').split(/\r\n|\r|\n/)) {
    const filter = /^\s*\[(.*)\]/.exec(line)?.[1];
    if (filter !== undefined) applies = filters.includes(filter.toLowerCase());
    const [, name, value] = /^\s*(\w+)\s*=\s*([^#]*)/.exec(line) ?? [];
    if (name && applies) settings.push([name.toLowerCase(), value.trim()]);
  }
  return settings;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function inspect(root: string): Machine {
  const read = (path: string | undefined): string | undefined =>
    path && existsSync(join(root, path)) ? readFileSync(join(root, path), 'utf8') : undefined;
  const model = read('/proc/device-tree/model')?.replace(/\0/g, '').trim();
  const generation = generationOf(model);
  const release = (key: string): string | undefined =>
    new RegExp(`^${key}="?([^"\n]*)`, 'm').exec(read('/etc/os-release') ?? '')?.[1];
  // Bookworm leaves a note at the old place, so the new one comes first.
  const configPath = ['/boot/firmware/config.txt', '/boot/config.txt'].find((path) => read(path) !== undefined);
  const folders = [...PROGRAM_FOLDERS, ...(process.env.PATH?.split(':') ?? [])];
  return {
    model,
    generation,
    osName: release('PRETTY_NAME'),
    osCodename: release('VERSION_CODENAME'),
    configPath,
    config: parseConfig(read(configPath) ?? '', filtersOf(model, generation)),
    findProgram: (name) => folders.map((folder) => join(folder, name)).find((path) => isExecutable(join(root, path))),
  };
}
