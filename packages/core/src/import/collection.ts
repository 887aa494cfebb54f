// Many files at once, as from a folder, a zip or a drop on the console.

import { settingsSchema } from '../formats/schemas/settings.ts';
import { decodeText } from '../formats/syntax/encoding.ts';
import { parseJson, validate } from '../formats/syntax/json.ts';
import { unicodeOf } from '../formats/syntax/legacy.ts';
import { readVbitConf } from '../formats/vbit-conf.ts';
import { adviceFor } from '../model/advice.ts';
import { LIMITS } from '../model/limits.ts';
import type { Settings } from '../model/settings.ts';
import { describeWarning, FormatError, type Warning } from '../model/warnings.ts';
import { formatOfFile, guessFormat, streamedFormat } from './detect.ts';
import { begin, whole } from './long-files.ts';
import { type MergedPage, mergePages } from './merge.ts';
import { checkFrames, checkLength, type ReadResult, readPages, readStream } from './read.ts';
import { type ReadOptions, silentSource } from './source.ts';
import { isZip, unzip } from './zip.ts';

/** Edgefax's own settings file, which can say what vbit.conf cannot. */
export const SETTINGS_FILE = 'edgefax.json';
/** In rising order of authority. */
const SETTINGS_FILES = ['vbit.conf', 'vbit.conf.override', SETTINGS_FILE];
/** In any zip. */
const MAX_UNZIPPED_BYTES = 64 << 20;
/** In a zip that is a request's body. */
const MAX_REQUEST_BYTES = 2 * LIMITS.bodyBytes;

/** A file that is read only when it is needed. */
export interface InputFile {
  path: string;
  /** Whether the user named this very file, rather than a folder that it is in. */
  named: boolean;
  /** May throw, with the cause as its message. */
  read(): Uint8Array;
  /** Used in place of `read`, so that a recording of any length can be read. Each part may overwrite the one before. */
  chunks?(): Iterable<Uint8Array>;
}

/** All that some files hold between them. */
export interface Collection {
  pages: MergedPage[];
  settings: Partial<Settings>;
  warnings: Warning[];
  /** Files that should have held pages or settings, and could not be read. */
  errors: Warning[];
  /** Files in folders that are plainly something else, such as a README. */
  ignored: string[];
}

/** What one file gave. */
export interface Reading extends Omit<Collection, 'pages' | 'settings'> {
  results: ReadResult[];
  settings: { rank: number; values: Partial<Settings> }[];
}

let collator: Intl.Collator | undefined;

/** P2 comes before P10. */
export function compareNames(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a, b);
}

/** Hidden files, editors' backups, and what tools leave behind. */
export function isClutter(path: string): boolean {
  return /(^|[\\/])(\.(?!\.?[\\/])|(__MACOSX|node_modules)([\\/]|$))|(~|\.bak|\.swp|\.orig)$/i.test(path);
}

/** `P123 anything.txt`, `123.md` or `123-2.txt`, but not `2024-03-01 notes.txt`. */
const PAGE_NAME = /(^|[\\/])((page|p)[ _-]?[1-9][0-9a-f]{2,8}(?![0-9a-z])[^\\/]*|[1-9][0-9a-f]{2}(-\d+)?(\.\w+)?)$/i;

function isMeantAsPages(path: string, bytes: Uint8Array, { format: given }: ReadOptions): boolean {
  const { format, isBorneOut } = guessFormat(silentSource(bytes), { file: path });
  if (!format || format.name === given) return format !== undefined;
  // Folders hold much prose, JSON and TypeScript that is not pages, so none of those proves anything by itself.
  if (isBorneOut && !format.isProse) return true;
  const isNamed = !format.isProse && formatOfFile(path) !== undefined;
  if (isNamed) return !/\.(json|m?ts)$/i.test(path);
  return PAGE_NAME.test(path);
}

const rankOf = (path: string): number => SETTINGS_FILES.indexOf(path.replace(/.*[\\/]/s, '').toLowerCase());

export const isSettingsFile = (path: string): boolean => rankOf(path) >= 0;

/** Why nothing may be published from some files; undefined if it may. Their settings may have said to keep it private. */
export function settingsProblem({ errors }: Pick<Collection, 'errors'>): string | undefined {
  const error = errors.find(({ file = '' }) => isSettingsFile(file));
  return error && `Nothing has been published, since the settings cannot be read. ${describeWarning(error)}`;
}

function filesInZip(bytes: Uint8Array, { mostFrames }: ReadOptions): [string, Uint8Array][] {
  const files = unzip(bytes, mostFrames ? MAX_REQUEST_BYTES : MAX_UNZIPPED_BYTES, (name) => !isClutter(name));
  if (mostFrames)
    checkFrames(
      files.map(([, content]) => content),
      mostFrames,
    );
  return files.sort(([a], [b]) => compareNames(a, b));
}

export function readInputFile(
  { path, named, read, chunks }: InputFile,
  options: ReadOptions = {},
  isZipped = false,
): Reading[] {
  const reading: Reading = { results: [], settings: [], warnings: [], errors: [], ignored: [] };
  const rank = rankOf(path);
  let parts: Iterator<Uint8Array> | undefined;
  try {
    parts = chunks?.()[Symbol.iterator]();
    const content = parts ? begin(parts) : { head: read(), rest: undefined };
    const { head, rest } = content;
    const streamed = rest && !isZip(head) && streamedFormat(head, { ...options, file: path });
    if (streamed && (named || isMeantAsPages(path, head, options)))
      return [{ ...reading, results: [readStream(head, rest, { ...options, format: streamed.name, file: path })] }];
    const bytes = whole(content);
    if (isZip(bytes) && !isZipped && (named || /\.zip$/i.test(path))) {
      return filesInZip(bytes, options).flatMap(([name, content]) =>
        readInputFile({ path: `${path}/${name}`, named: false, read: () => content }, options, true),
      );
    }
    if (SETTINGS_FILES[rank] === SETTINGS_FILE) {
      const warn = (cause: string): number => reading.warnings.push({ file: path, cause });
      const text = unicodeOf({ decoded: decodeText(bytes), encoding: options.encoding, warn });
      reading.settings.push({ rank, values: validate(settingsSchema.partial(), parseJson(text)) });
    } else if (rank >= 0) {
      const { settings, warnings } = readVbitConf(bytes, path);
      Object.assign(reading, { settings: [{ rank, values: settings }], warnings });
    } else if (named || isMeantAsPages(path, bytes, options))
      reading.results.push(readPages(bytes, { ...options, file: path }));
    else reading.ignored.push(path);
  } catch (error) {
    reading.errors.push({
      file: path,
      line: error instanceof FormatError ? error.line : undefined,
      cause: (error as Error).message,
    });
  } finally {
    parts?.return?.();
  }
  return [reading];
}

/** Leaves out a page that several files have made too long. */
function withinLimit(pages: MergedPage[], errors: Warning[]): MergedPage[] {
  return pages.filter((page) => {
    try {
      checkLength(page);
      return true;
    } catch (error) {
      errors.push({ file: page.files[page.files.length - 1], cause: (error as Error).message });
      return false;
    }
  });
}

/** `isEverything` says that the service is to have no frames but these. */
export function collect(readings: readonly Reading[], isEverything = false): Collection {
  const results = readings.flatMap((reading) => reading.results);
  const errors = readings.flatMap((reading) => reading.errors);
  const { pages: merged, warnings } = mergePages(results, isEverything);
  // Any page's other subpages may be in a file that could not be read.
  for (const page of merged) if (errors.length > 0 && page.mode !== 'chosen') page.mode = 'cut';
  const pages = withinLimit(merged, errors);
  const advice = pages.flatMap((page) => adviceFor(page).map((cause) => ({ file: page.files[0], cause })));
  const ranked = readings.flatMap((reading) => reading.settings).sort((a, b) => a.rank - b.rank);
  const settings: Partial<Settings> = Object.assign({}, ...ranked.map(({ values }) => values));
  // A file never makes a private service public; only an admin's request does.
  if (ranked.some(({ values }) => values.private)) settings.private = true;
  else delete settings.private;
  return {
    pages,
    settings,
    warnings: [
      ...results.flatMap((result) => result.warnings),
      ...warnings,
      ...advice,
      ...readings.flatMap((reading) => reading.warnings),
    ],
    errors,
    ignored: readings.flatMap(({ ignored }) => ignored),
  };
}

/** The pages and settings in some files. A bad file is listed, and does not stop the rest. */
export function readCollection(files: Iterable<InputFile>, options: ReadOptions = {}): Collection {
  return collect([...files].flatMap((file) => readInputFile(file, options)));
}
