// An input as readers see it.
import type { Source } from '../formats/format.ts';
import { type DecodedText, decodeText } from '../formats/syntax/encoding.ts';
import { parsePageId } from '../model/page.ts';
import { FormatError, type Warning } from '../model/warnings.ts';
import type { WriteMode } from '../model/write-mode.ts';

/** What the caller knows about the input. */
export interface ReadOptions {
  /** Detected from the content if not given. */
  format?: string | undefined;
  /** Named in warnings. For formats without page numbers, `P123.ol` or `123-2.packed` also gives page and frame. */
  file?: string | undefined;
  /** The Content-Type that it came with. Only `text/markdown` is believed, as `.md` would be. */
  contentType?: string | undefined;
  /** The page, for formats without page numbers. */
  page?: string | undefined;
  /** The page when neither `page` nor the file's name gives one. */
  defaultPage?: string | undefined;
  /** What text is in if it is not Unicode, by any name that browsers know, such as `windows-1250`. Guessed unless given. */
  encoding?: string | undefined;
  /** Of a transport stream, the PID to read. It is found unless given. */
  pid?: number | undefined;
  /** Input with more frames than this is refused before it is read. */
  mostFrames?: number | undefined;
}

/** What a reader has said of its input, beside the pages. */
export interface Notes {
  warnings: Warning[];
  /** True if the input seems to have lost its end. */
  isCutShort: boolean;
  /** By page, the mode of those that may have lost frames. */
  modes?: Map<string, WriteMode>;
  /** By page, the subpage number that the input declares for its first frame. */
  order: Map<string, number>;
}

const MAX_WARNINGS = 200;

/** The page and frame that a file's name gives. */
export function namedIn(file = ''): { page: string | undefined; frame: number | undefined } {
  const base = file.slice(file.replace(/\\/g, '/').lastIndexOf('/') + 1);
  const [, page, frame] = /^(?:page|p)?[ _-]?([1-8][0-9a-f]{2}|\d{1,9})(?![0-9a-z])(?:-(\d{1,3})\.)?/i.exec(base) ?? [];
  return { page: page && parsePageId(page), frame: Number(frame) || undefined };
}

export function sourceOf(
  input: Uint8Array | string,
  options: ReadOptions,
  result: Notes,
  rest: Iterable<Uint8Array> = [],
): Source {
  let decoded: DecodedText | undefined;
  const warn: Source['warn'] = (cause, line) => {
    const { length } = result.warnings;
    if (length < MAX_WARNINGS) result.warnings.push({ file: options.file, line, cause });
    if (length === MAX_WARNINGS) result.warnings.push({ file: options.file, cause: 'further warnings are left out' });
  };
  const bytes = typeof input === 'string' ? new TextEncoder().encode(input) : input;
  return {
    bytes,
    *chunks() {
      yield bytes;
      yield* rest;
    },
    pid: options.pid,
    encoding: options.encoding,
    get decoded() {
      decoded ??= decodeText(input, options.encoding);
      return decoded;
    },
    warn,
    cutShort(cause, line) {
      result.isCutShort = true;
      warn(cause, line);
    },
    declareMode(pages, mode) {
      result.isCutShort ||= mode === 'cut';
      for (const { id } of pages) result.modes?.set(id, mode);
    },
    pageId() {
      const page = options.page ?? namedIn(options.file).page ?? options.defaultPage;
      if (page === undefined)
        throw new FormatError('this format has no page number: give one with --page, or start the file’s name with it');
      return page;
    },
    declareOrder: (page, firstSubpage) => result.order.set(page, firstSubpage),
  };
}

export const silentSource = (input: Uint8Array | string): Source =>
  sourceOf(input, {}, { warnings: [], order: new Map(), isCutShort: false });
