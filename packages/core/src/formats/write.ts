import type { Page } from '../model/page.ts';
import { FormatError, printable } from '../model/warnings.ts';
import type { WriteOptions } from './format.ts';
import { findFormat, WRITABLE } from './table.ts';

/** Writes a page in a format. One that holds a single frame writes the page's first. */
export function writePage(page: Page, format: string, options: WriteOptions = {}): string | Uint8Array<ArrayBuffer> {
  const writer = findFormat(format);
  if (!writer?.write)
    throw new FormatError(`"${printable(format)}" is not a format that Edgefax writes (${WRITABLE.join(', ')})`);
  const part = writer.holds === 'frame' ? { id: page.id, frames: page.frames.slice(0, 1) } : page;
  // No writer uses shared memory, which `fetch` would refuse as a body.
  return writer.write(part, options) as string | Uint8Array<ArrayBuffer>;
}
