import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compareNames, isClutter } from '@edgefax/core/internal';

export interface Found {
  path: string;
  /** Whether the user named this very file, rather than a folder that it is in. */
  named: boolean;
  error?: unknown;
}

/** Every file under some paths, once each, leaving out hidden files and editors' backups. */
export function* walk(paths: string[], named = true, seen = new Set<string>()): Generator<Found> {
  for (const path of paths) {
    try {
      const real = realpathSync(path);
      if (seen.has(real)) continue;
      seen.add(real);
      const stats = statSync(path);
      if (stats.isDirectory()) {
        const names = readdirSync(path).filter((name) => !isClutter(name));
        yield* walk(
          names.sort(compareNames).map((name) => join(path, name)),
          false,
          seen,
        );
      } else if (stats.isFile() || named) yield { path, named };
    } catch (error) {
      yield { path, named, error };
    }
  }
}
