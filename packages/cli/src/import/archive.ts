// The archive's NDJSON, which can be any size, and so is sent as it is read.
import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { ArchiveReader, detectFormat, type Warning } from '@edgefax/core/formats';
import { asProse, type DecodedText, decodeText, LegacyDecoder, modeOf } from '@edgefax/core/internal';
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

/** A file whose name alone says NDJSON may be a log or the like. */
export const startsArchive = (head: Uint8Array, file: string): boolean =>
  [undefined, file].every((name) => detectFormat(head, name)?.name === 'ndjson');

export const isArchive = (path: string): boolean => startsArchive(headOf(path), path);

/** Each line is decoded by itself, so that one with broken UTF-8 does not spoil the rest. */
export async function* linesOf(path: string): AsyncGenerator<DecodedText> {
  const head = headOf(path).subarray(0, 8);
  const zero = head.indexOf(0);
  if (zero < 0) {
    for await (const line of createInterface({ input: createReadStream(path, 'latin1'), crlfDelay: Infinity }))
      yield decodeText(Buffer.from(line, 'latin1'));
    return;
  }
  const decoder = new TextDecoder(zero % 2 ? 'utf-16le' : 'utf-16be');
  const input = createReadStream(path).map((chunk: Buffer) => decoder.decode(chunk, { stream: true }));
  for await (const text of createInterface({ input, crlfDelay: Infinity })) yield { text, unicode: true };
}

export interface Streamed {
  warnings: Warning[];
  errors: Warning[];
  /** False if a page may be missing only because its lines were. */
  hasAllPages: boolean;
}

/** `at` is the time for pages that have none. */
export async function sendArchive(
  lines: () => AsyncIterable<DecodedText> | Iterable<DecodedText>,
  { file, encoding }: { file: string; encoding?: string | undefined },
  uploader: Uploader,
  at?: number,
): Promise<Streamed> {
  const reader = new ArchiveReader();
  const guesses: Warning[] = [];
  const legacy = new LegacyDecoder({ encoding, warn: (cause) => guesses.push({ cause }) });
  let pages = 0;
  async function send(done: Page[]): Promise<void> {
    pages += done.length;
    for (const page of done)
      await uploader.add({ ...(at !== undefined && { at }), ...page, mode: modeOf({ page }), files: [file] });
  }
  for await (const line of lines()) {
    legacy.survey(line);
    reader.survey(asProse(line));
  }
  for await (const line of lines()) await send(reader.add(legacy.decode(line)));
  await send(reader.end());
  return {
    warnings: [...guesses, ...reader.notes].map((note) => ({ file, ...note })),
    errors: pages === 0 ? [{ file, cause: 'it holds no pages in the ndjson format' }] : [],
    hasAllPages: reader.isWhole,
  };
}
