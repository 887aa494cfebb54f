// Long files, a part at a time.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { causeOf } from '@edgefax/core/internal';
import { endProgress, progress } from '../terminal.ts';

export const CHUNK_BYTES = 1 << 18;
const BAR_CELLS = 24;
/** Anything shorter is over before a bar could be seen. */
const BAR_FROM_BYTES = 1 << 23;

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

export function describeProgress(name: string, done: number, size: number): string {
  if (done > size) return `Reading ${name}: ${megabytes(done)}`;
  const bar = '#'.repeat(Math.floor((BAR_CELLS * done) / size)).padEnd(BAR_CELLS, '-');
  return `[${bar}] ${Math.floor((100 * done) / size)}% of ${megabytes(size)}: ${name.slice(0, 30)}`;
}

function readSome(descriptor: number, buffer: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows ends a pipe with an error, and another program may have made standard input non-blocking.
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** The parts of a file, or with `-` of standard input, in one buffer that each overwrites. It shows its progress. */
export function* chunksOf(path: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  let descriptor = 0;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    const { size } = fstatSync(descriptor);
    let done = 0;
    let shown = '';
    for (let length = readSome(descriptor, buffer); length > 0; length = readSome(descriptor, buffer)) {
      yield buffer.subarray(0, length);
      done += length;
      const text =
        Math.max(size, done) < BAR_FROM_BYTES
          ? ''
          : describeProgress(path === '-' ? 'the input' : basename(path), done, size);
      if (text !== shown) progress(text);
      shown = text;
    }
  } catch (error) {
    throw new Error(causeOf(error));
  } finally {
    endProgress();
    if (descriptor !== 0) closeSync(descriptor);
  }
}
