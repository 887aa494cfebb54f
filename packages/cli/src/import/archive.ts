// The archive's NDJSON, which can be any size, and so is sent as it is read.
import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { ArchiveReader, detectFormat, type Warning } from '@edgefax/core/formats';
import { asProse, decodeText, modeOf } from '@edgefax/core/internal';
import type { Page } from '@edgefax/core/pages';
import type { Uploader } from './uploader.ts';

/** Empty if the file cannot be read twice, or at all: the ordinary reader then takes it, and says why. */
function headOf(path: string): Buffer {
  const head = Buffer.alloc(4096);
  try {
    if (!statSync(path).isFile()) return head.subarray(0, 0);
    const descriptor = openSync(path, 'r');
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    return head.subarray(0, length);
  } catch {
    return head.subarray(0, 0);
  }
}

export const isArchive = (path: string): boolean => detectFormat(headOf(path))?.name === 'ndjson';

/** Each line is decoded by itself, so that one with broken UTF-8 does not spoil the rest. */
export async function* linesOf(path: string): AsyncGenerator<string> {
  const head = headOf(path).subarray(0, 8);
  const zero = head.indexOf(0);
  if (zero < 0) {
    for await (const line of createInterface({ input: createReadStream(path, 'latin1'), crlfDelay: Infinity }))
      yield asProse(decodeText(Buffer.from(line, 'latin1')));
    return;
  }
  const decoder = new TextDecoder(zero % 2 ? 'utf-16le' : 'utf-16be');
  const input = createReadStream(path).map((chunk: Buffer) => decoder.decode(chunk, { stream: true }));
  yield* createInterface({ input, crlfDelay: Infinity });
}

export interface Streamed {
  warnings: Warning[];
  errors: Warning[];
  /** False if a page may be missing only because its lines were. */
  hasAllPages: boolean;
}

/** `at` is the time for pages that have none. */
export async function sendArchive(
  lines: () => AsyncIterable<string> | Iterable<string>,
  file: string,
  uploader: Uploader,
  at?: number,
): Promise<Streamed> {
  const reader = new ArchiveReader();
  let pages = 0;
  async function send(done: Page[]): Promise<void> {
    pages += done.length;
    for (const page of done)
      await uploader.add({ ...(at !== undefined && { at }), ...page, mode: modeOf({ page }), files: [file] });
  }
  for await (const line of lines()) reader.survey(line);
  for await (const line of lines()) await send(reader.add(line));
  await send(reader.end());
  return {
    warnings: reader.notes.map((note) => ({ file, ...note })),
    errors: pages === 0 ? [{ file, cause: 'it holds no pages in the ndjson format' }] : [],
    hasAllPages: reader.isWhole,
  };
}
