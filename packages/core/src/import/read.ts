import type { Format, Source } from '../formats/format.ts';
import { LIMITS } from '../model/limits.ts';
import type { Page } from '../model/page.ts';
import { FormatError } from '../model/warnings.ts';
import type { WriteMode } from '../model/write-mode.ts';
import { chooseFormat, guessFormat } from './detect.ts';
import { type Notes, namedIn, type ReadOptions, silentSource, sourceOf } from './source.ts';

/** The pages in one input, and what was noticed while reading it. */
export interface ReadResult extends Notes {
  format: string;
  file: string | undefined;
  pages: Page[];
  /** True if the input holds chosen frames, which leave the other frames of their page alone. */
  partial: boolean;
}

function framesIn(source: Source, format: Format | undefined): number {
  return format?.frameMark ? (source.decoded.text.match(format.frameMark)?.length ?? 0) : 1;
}

function checkCount(frames: number, most: number): void {
  if (frames > most)
    throw new FormatError(`it has ${frames} frames; the most in one request is ${most}`, { limit: true });
}

/** Throws if some inputs have more frames between them than `most`. It takes a small part of the time of reading them. */
export function checkFrames(inputs: Uint8Array[], most: number): void {
  const sources = inputs.map(silentSource);
  checkCount(
    sources.reduce((sum, source) => sum + framesIn(source, guessFormat(source).format), 0),
    most,
  );
}

/** Reads pages in any format. Throws `FormatError` if there are none to be had. */
export function readPages(input: Uint8Array | string, options: ReadOptions = {}): ReadResult {
  return readStream(input, [], options);
}

/** The same for a format that `isStreamed`, given the start of the input and then the rest. */
export function readStream(input: Uint8Array | string, rest: Iterable<Uint8Array>, options: ReadOptions): ReadResult {
  const notes = {
    warnings: [],
    order: new Map<string, number>(),
    modes: new Map<string, WriteMode>(),
    isCutShort: false,
  };
  const source = sourceOf(input, options, notes, rest);
  try {
    const format = chooseFormat(source, options);
    if (options.mostFrames) checkCount(framesIn(source, format), options.mostFrames);
    const pages = format.read?.(source) ?? [];
    if (pages.length === 0) throw new FormatError(`it holds no pages in the ${format.name} format`);
    for (const page of pages) checkLength(page);
    const number =
      format.holds === 'frame' && !format.merges && pages.length === 1 && pages[0].frames.length === 1
        ? namedIn(options.file).frame
        : undefined;
    if (number !== undefined) pages[0].frames[0].number = number;
    return { format: format.name, file: options.file, pages, partial: format.merges || number !== undefined, ...notes };
  } catch (error) {
    if (error instanceof FormatError) error.file = options.file;
    throw error;
  }
}

export function checkLength({ id, frames }: Page): void {
  const last = frames[frames.length - 1].number;
  if (last > LIMITS.framesPerPage) {
    throw new FormatError(`page ${id} runs to frame ${last}; the most is ${LIMITS.framesPerPage}`, { limit: true });
  }
}
