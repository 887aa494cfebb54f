// A backup is gzipped lines of JSON: a header, its entries, then `{end}` with a count. `docs/deploying.md` has the rest.
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { causeOf, Failure } from '@edgefax/core/internal';

/** Version 1 is a dump of tables. */
export type Version = 1 | 2;
export type Line = Record<string, unknown>;

/** `end` counts the rows of version 1, and the lines of version 2. */
const weightOf = ({ rows }: Line): number => (Array.isArray(rows) ? rows.length : 1);

/** An earlier file of the same name is replaced only once the new one is whole. */
export async function writeBackup(path: string, version: Version, entries: AsyncIterable<object>): Promise<void> {
  async function* lines(): AsyncGenerator<string> {
    let end = 0;
    yield `${JSON.stringify({ edgefax: 'backup', version, made: new Date() })}\n`;
    for await (const entry of entries) {
      end += weightOf(entry as Line);
      yield `${JSON.stringify(entry)}\n`;
    }
    yield `${JSON.stringify({ end })}\n`;
  }
  const unfinished = `${path}.${process.pid}.part`;
  try {
    await pipeline(lines, createGzip(), createWriteStream(unfinished, { mode: 0o600, flush: true }));
    await rename(unfinished, path);
  } catch (error) {
    await rm(unfinished, { force: true });
    throw error instanceof Failure ? error : new Failure(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

function versionOf(header: Line | null): Version {
  if (header?.edgefax !== 'backup') throw new Error('it is not an Edgefax backup');
  if (header.version !== 1 && header.version !== 2)
    throw new Error(`it is version ${header.version}; upgrade Edgefax to read it`);
  return header.version;
}

/** Throws at the end, if not before, unless the file is whole. */
export async function* readLines(path: string): AsyncGenerator<{ version: Version; line: Line }> {
  const file = createReadStream(path);
  const input = createGunzip();
  file.on('error', (error) => input.destroy(error)).pipe(input);
  let version: Version | undefined;
  let count = 0;
  let end: unknown;
  try {
    for await (const text of createInterface({ input })) {
      const line = JSON.parse(text) as Line;
      if (version === undefined) version = versionOf(line);
      else if ('end' in line) end = line.end;
      else {
        count += weightOf(line);
        yield { version, line };
      }
    }
    if (count !== end) throw new Error('it is cut short');
  } catch (error) {
    const isNoise = error instanceof SyntaxError || String((error as NodeJS.ErrnoException).code).startsWith('Z_');
    throw isNoise ? new Error(`it is ${version ? 'damaged or cut short' : 'not a whole Edgefax backup'}`) : error;
  } finally {
    file.destroy();
  }
}
