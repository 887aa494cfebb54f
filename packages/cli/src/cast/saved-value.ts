import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf } from '@edgefax/core/internal';
import { stateFolder } from '../server/registry.ts';
import { say } from '../terminal.ts';

export interface SavedValue {
  get(): string | undefined;
  set(value: string | undefined): void;
}

/** Something about one of a server's screens that outlasts the command, readable by its user alone. */
export function savedValue(server: string, name: string): SavedValue {
  const folder = stateFolder('screens');
  const path = join(folder, encodeURIComponent(`${server}-${name}`));
  return {
    get: () => (existsSync(path) ? readFileSync(path, 'utf8') : undefined),
    set(value) {
      try {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        if (value === undefined) rmSync(path, { force: true });
        else writeFileSync(path, value, { mode: 0o600 });
      } catch (error) {
        say(`warning: the pairing cannot be kept for next time: ${causeOf(error)}`);
      }
    },
  };
}
