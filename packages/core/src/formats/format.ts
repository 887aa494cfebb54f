import type { Level } from '../display/cell.ts';
import type { FindPage } from '../display/enhanced/links.ts';
import type { Page } from '../model/page.ts';
import type { WriteMode } from '../model/write-mode.ts';
import type { DecodedText } from './syntax/encoding.ts';

/** What a reader reads from, and reports to. */
export interface Source {
  /** For a format that `isStreamed`, this may be only the start. */
  readonly bytes: Uint8Array;
  /** The whole input, a part at a time. It can be gone through once, and a part is only good until the next is taken. */
  chunks(): Iterable<Uint8Array>;
  /** What the caller says the text is in, if it is not Unicode. `unicodeOf` and `LegacyDecoder` go by it. */
  readonly encoding?: string | undefined;
  /** The PID that the caller wants of a transport stream. */
  readonly pid?: number | undefined;
  readonly decoded: DecodedText;
  warn(cause: string, line?: number): void;
  /** Warns that the input stops where it should not, so that pages which it lacks may only have been lost. */
  cutShort(cause: string, line?: number): void;
  /** Says that these pages may have lost frames, so that what is stored is not replaced with less. */
  declareMode(pages: Page[], mode: Extract<WriteMode, 'cut' | 'unended'>): void;
  /** The page, for formats that do not name it. Throws if neither the caller nor the file's name gives one. */
  pageId(): string;
  /** Says where a page's frames belong among those of other files. */
  declareOrder(page: string, firstSubpage: number): void;
}

/** Each format takes those that apply to it. */
export interface WriteOptions {
  level?: Level | undefined;
  /** From Level 2.5, finds the pages that hold this one's objects and characters, and its magazine's pages FE and FF. */
  findPage?: FindPage | undefined;
  smooth?: boolean | undefined;
  reveal?: boolean | undefined;
  /** Has `ndjson` say that this is the page as it stands, to be edited, and not a snapshot for the history. */
  current?: boolean | undefined;
  /** Makes `png` a television picture of this size, with the page centred inside the overscan margin. */
  size?: { width: number; height: number } | undefined;
}

/** Of the lines that are neither blank nor comments. */
export interface LineCount {
  used: number;
  unused: number;
}

/** A file format, with a reader, a writer or both. */
export interface Format {
  name: string;
  summary: string;
  contentType: string;
  /** Without the dot. The first is used when writing. */
  extensions: string[];
  /** Whether one file holds a single frame or whole pages. A `frame` writer is given a page of one frame. */
  holds: 'frame' | 'pages';
  /** Whether what is read leaves the other frames of its page alone. */
  merges?: boolean;
  /** Whether any text at all would pass for it, so that a file in a folder needs a page number in its name. */
  isProse?: boolean;
  /** Whether it is read through `chunks`, so that it can be of any length. */
  isStreamed?: boolean;
  /** Whether it is written from what a television would show, so that `level` and `findPage` bear on it. */
  isDecoded?: boolean;
  /** Matches once for each frame in a text, so that they can be counted without being read. */
  frameMark?: RegExp;
  /** Whether the content looks like this format. */
  detect?(source: Source): boolean;
  /** For a format whose lines can stand among others, as when prose quotes them: how many it would read, and leave. */
  countLines?(source: Source): LineCount;
  /** Whether content that `detect` accepts has nothing that plain text could not have. Unless given, it has. */
  isAlsoText?(source: Source): boolean;
  read?(source: Source): Page[];
  write?(page: Page, options: WriteOptions): string | Uint8Array;
}

export const PLAIN_TEXT = 'text/plain; charset=utf-8';
export const JSON_TYPE = 'application/json';
