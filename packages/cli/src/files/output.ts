// Pages into files, or onto standard output.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Format, FormatError, type WriteOptions, writePage } from '@edgefax/core/formats';
import { causeOf, Failure } from '@edgefax/core/internal';
import { codesOfText, type Page, pageToJson, parsePageId } from '@edgefax/core/pages';
import { emit } from '../terminal.ts';

/** The formats whose files can be put end to end. */
const JOINABLE = ['txt', 'ans', 'tti', 't42', 'ndjson', 'edittf', 'packed', 'cells'];

/** Names are made from the page and frame numbers alone, in the form that `import` reads back. */
export function filesOf(
  page: Page,
  { name, holds, extensions: [extension] }: Format,
  options: WriteOptions,
): [name: string, content: string | Uint8Array][] {
  if (parsePageId(page.id) !== page.id) throw new FormatError('its number is not a page id');
  // Only these formats can say that a frame is invisible. In any other it would be published by the next import.
  const frames = page.frames.filter(
    ({ viewdata }) => viewdata?.visible !== false || name === 'json' || name === 'telstar',
  );
  if (frames.length === 0) return [];
  if (holds === 'pages') return [[`P${page.id}.${extension}`, writePage({ id: page.id, frames }, name)]];
  return frames.map((frame) => [
    `P${page.id}-${Number(frame.number)}.${extension}`,
    writePage({ id: page.id, frames: [frame] }, name, options),
  ]);
}

export function saveFile(folder: string, name: string, content: string | Uint8Array): void {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, name), content);
  } catch (error) {
    throw new Failure(`Cannot write ${join(folder, name)}: ${causeOf(error)}.`);
  }
}

/** With its number in the corner, as on a television. */
function numbered(page: Page): Page {
  const frames = structuredClone(page.frames);
  for (const frame of frames) frame.codes.set(codesOfText(` ${page.id}`));
  return { ...page, frames };
}

/** Every frame of every page. */
export async function printPages(pages: Page[], format: Format): Promise<void> {
  if (format.name === 'json') return emit(`${JSON.stringify(pages.map(pageToJson))}\n`);
  const isRead = format.name === 'txt' || format.name === 'ans';
  const files = pages.flatMap((page) => filesOf(isRead ? numbered(page) : page, format, {}));
  if (files.length > 1 && !JOINABLE.includes(format.name))
    throw new Failure(`That is ${files.length} ${format.name} files: give --out FOLDER.`);
  for (const [, content] of files) {
    if (typeof content !== 'string' && process.stdout.isTTY)
      throw new Failure(`The ${format.name} format is binary: give --out FOLDER.`);
    await emit(typeof content === 'string' ? content.replace(/(?<!\n)$/, '\n') : content);
  }
}
