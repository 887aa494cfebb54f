import type { Format, Source } from '../formats/format.ts';
import { type DecodedText, decodeText } from '../formats/syntax/encoding.ts';
import { FORMATS, findFormat, READABLE } from '../formats/table.ts';
import { LIMITS } from '../model/limits.ts';
import { type Page, parsePageId } from '../model/page.ts';
import { FormatError, printable, type Warning } from '../model/warnings.ts';
import type { WriteMode } from '../model/write-mode.ts';

/** What the caller knows about the input. */
export interface ReadOptions {
  /** Detected from the content if not given. */
  format?: string | undefined;
  /** Named in warnings. For formats without page numbers, `P123.ol` or `123-2.packed` also gives page and frame. */
  file?: string | undefined;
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

/** The pages in one input, and what was noticed while reading it. */
export interface ReadResult {
  format: string;
  file: string | undefined;
  pages: Page[];
  warnings: Warning[];
  /** True if the input holds chosen frames, which leave the other frames of their page alone. */
  partial: boolean;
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

function sourceOf(
  input: Uint8Array | string,
  options: ReadOptions,
  result: Pick<ReadResult, 'warnings' | 'order' | 'isCutShort' | 'modes'>,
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

/** The format that a file's extension stands for, if it can be read. */
export function formatOfFile(file: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? '';
  return FORMATS.find((format) => format.read && format.extensions.includes(extension));
}

/** The format that some content looks like. Content comes before the extension, which is often wrong. */
export function detectFormat(input: Uint8Array | string): Format | undefined {
  return detect(silentSource(input));
}

/** The format to stream a long file in, going by its start and its name. Undefined if it must be read whole. */
export function streamedFormat(head: Uint8Array, { format, file = '' }: ReadOptions): Format | undefined {
  const source = silentSource(head);
  const chosen = format === undefined ? (detect(source) ?? formatOfFile(file)) : findFormat(format);
  return chosen?.isStreamed ? chosen : undefined;
}

const silentSource = (input: Uint8Array | string): Source =>
  sourceOf(input, {}, { warnings: [], order: new Map(), isCutShort: false });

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
    sources.reduce((sum, source) => sum + framesIn(source, detect(source)), 0),
    most,
  );
}

function detect(source: Source): Format | undefined {
  return FORMATS.find((format) => format.detect?.(source));
}

/** Content comes before the extension, except where the content is only a guess and the extension says prose. */
export function preferredFormat(detected: Format | undefined, named: Format | undefined): Format | undefined {
  return named?.isProse && (detected?.isProse || detected?.name === 'raw') ? named : (detected ?? named);
}

/** Things that people give by mistake, by how they start. */
const MISTAKES: [RegExp, string][] = [
  [/^(\x89PNG|\xff\xd8\xff|GIF8|RIFF.{4}WEBP)/s, 'it is a picture: "edgefax image" turns one into a page'],
  [
    /^[^\0]{0,400}<(rss|feed|rdf:RDF)\b/,
    'it is a news feed: give it a range of pages, with "edgefax source add --pages"',
  ],
];

function chooseFormat(source: Source, { format, file }: ReadOptions): Format {
  if (source.bytes.length === 0) throw new FormatError('there is nothing in it');
  const chosen = format === undefined ? preferredFormat(detect(source), formatOfFile(file ?? '')) : findFormat(format);
  if (chosen?.read) return chosen;
  const start = String.fromCharCode(...source.bytes.subarray(0, 500));
  const mistake = format === undefined && MISTAKES.find(([pattern]) => pattern.test(start));
  if (mistake) throw new FormatError(mistake[1]);
  const problem =
    format === undefined
      ? 'the content is in no format that Edgefax reads'
      : `"${printable(format)}" is not a format that Edgefax reads`;
  throw new FormatError(`${problem} (${READABLE.join(', ')})`);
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
