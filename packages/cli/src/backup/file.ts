// A backup is gzipped lines of JSON: a header, its entries, then `{end}` with a count. `docs/deploying.md` has the rest.
import { createReadStream } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { causeOf, Failure } from '@edgefax/core/internal';

/** Version 1 is a dump of tables. Version 3 adds authors and owners. */
export type Version = 1 | 2 | 3;
export type Line = Record<string, unknown>;

/** `end` counts the rows of version 1, and the lines of the others. */
const weightOf = ({ rows }: Line): number => (Array.isArray(rows) ? rows.length : 1);

/** Some of a backup's entries. They are read again, in place of the first reading, for as long as `isStale`. */
export interface Section {
  entries(): AsyncIterable<object> | Iterable<object>;
  isStale?(): Promise<boolean>;
}

/** Each section is a gzip member of its own, so that it can be cut off again. */
async function writeSections(path: string, version: Version, sections: Section[]): Promise<void> {
  await rm(path, { force: true });
  const file = await open(path, 'a', 0o600);
  async function append(entries: ReturnType<Section['entries']>): Promise<number> {
    let weight = 0;
    async function* lines(): AsyncGenerator<string> {
      for await (const entry of entries) {
        weight += weightOf(entry as Line);
        yield `${JSON.stringify(entry)}\n`;
      }
    }
    await pipeline(lines, createGzip(), async (chunks) => {
      for await (const chunk of chunks) await file.appendFile(chunk);
    });
    return weight;
  }
  try {
    let end = 0;
    await append([{ edgefax: 'backup', version, made: new Date() }]);
    for (const { entries, isStale } of sections) {
      const { size } = await file.stat();
      let weight = await append(entries());
      while (await isStale?.()) weight = await file.truncate(size).then(() => append(entries()));
      end += weight;
    }
    await append([{ end }]);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** An earlier file of the same name is replaced only once the new one is whole. */
export async function writeBackup(path: string, version: Version, sections: Section[]): Promise<void> {
  const unfinished = `${path}.${process.pid}.part`;
  try {
    await writeSections(unfinished, version, sections);
    await rename(unfinished, path);
  } catch (error) {
    await rm(unfinished, { force: true });
    throw error instanceof Failure ? error : new Failure(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

function versionOf(header: Line | null): Version {
  if (header?.edgefax !== 'backup') throw new Error('it is not an Edgefax backup');
  if (header.version !== 1 && header.version !== 2 && header.version !== 3)
    throw new Error(`it is version ${header.version}; upgrade Edgefax to read it`);
  return header.version;
}

export async function versionOfFile(path: string): Promise<Version> {
  for await (const { version } of readLines(path)) return version;
  return 1;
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
