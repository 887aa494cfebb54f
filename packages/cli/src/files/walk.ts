import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compareNames, isClutter } from '@edgefax/core/internal';
import { CHUNK_BYTES } from './chunks.ts';

export interface Found {
  path: string;
  /** Whether the user named this very file, rather than a folder that it is in. */
  named: boolean;
  /** Whether it should be read in parts: it is large, or is a pipe. */
  isLong?: boolean;
  error?: unknown;
}

/** Every file under some paths, once each, leaving out hidden files and editors' backups. */
export function* walk(paths: string[], named = true, seen = new Set<string>()): Generator<Found> {
  for (const path of paths) {
    try {
      const stats = statSync(path);
      // A pipe, such as the shell's <(…), has no real path.
      const real = stats.isFIFO() ? path : realpathSync(path);
      if (seen.has(real)) continue;
      seen.add(real);
      if (stats.isDirectory()) {
        const names = readdirSync(path).filter((name) => !isClutter(name));
        yield* walk(
          names.sort(compareNames).map((name) => join(path, name)),
          false,
          seen,
        );
      } else if (stats.isFile() || named) yield { path, named, isLong: !stats.isFile() || stats.size > CHUNK_BYTES };
    } catch (error) {
      yield { path, named, error };
    }
  }
}
