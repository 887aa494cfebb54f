// A backup is gzipped lines of JSON: a header, then `{table, rows}` many times, then `{end}` with the count of rows.
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { causeOf, Failure } from '@edgefax/transmitter';

const HEADER = { edgefax: 'backup', version: 1 };

export interface Rows {
  table: string;
  rows: Record<string, string | number | null>[];
}

/** An earlier file of the same name is replaced only once the new one is whole. Returns the count of rows. */
export async function writeBackup(path: string, parts: AsyncIterable<Rows>): Promise<number> {
  let end = 0;
  async function* lines(): AsyncGenerator<string> {
    yield `${JSON.stringify({ ...HEADER, made: new Date() })}\n`;
    for await (const part of parts) {
      end += part.rows.length;
      yield `${JSON.stringify(part)}\n`;
    }
    yield `${JSON.stringify({ end })}\n`;
  }
  const unfinished = `${path}.${process.pid}.part`;
  try {
    await pipeline(lines, createGzip(), createWriteStream(unfinished, { mode: 0o600, flush: true }));
    await rename(unfinished, path);
    return end;
  } catch (error) {
    await rm(unfinished, { force: true });
    throw error instanceof Failure ? error : new Failure(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

/** Throws at the end, if not before, unless the file is whole. */
export async function* readBackup(path: string): AsyncGenerator<Rows> {
  const [file, input] = [createReadStream(path), createGunzip()];
  file.on('error', (error) => input.destroy(error)).pipe(input);
  let [rows, end, hasHeader] = [0, -1, false];
  try {
    for await (const line of createInterface({ input })) {
      const value = JSON.parse(line);
      if (!hasHeader && value.edgefax !== HEADER.edgefax) throw new Error('it is not an Edgefax backup');
      if (!hasHeader && value.version !== HEADER.version)
        throw new Error(`it is version ${value.version}; upgrade Edgefax to read it`);
      hasHeader = true;
      end = value.end ?? end;
      rows += value.rows?.length ?? 0;
      if (value.rows) yield value;
    }
    if (rows !== end) throw new Error('it is cut short');
  } catch (error) {
    const isNoise = error instanceof SyntaxError || String((error as NodeJS.ErrnoException).code).startsWith('Z_');
    throw new Failure(
      `Cannot restore ${path}: ${isNoise ? `it is ${hasHeader ? 'damaged or cut short' : 'not a whole Edgefax backup'}` : causeOf(error)}.`,
    );
  }
}
