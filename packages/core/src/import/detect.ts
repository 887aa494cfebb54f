// Which format an input is in.
import type { Format, LineCount, Source } from '../formats/format.ts';
import { markdown } from '../formats/markdown/index.ts';
import { CONTROL_CODE } from '../formats/syntax/encoding.ts';
import { FORMATS, findFormat, READABLE } from '../formats/table.ts';
import { FormatError, printable } from '../model/warnings.ts';
import { type ReadOptions, silentSource } from './source.ts';

function formatsOfFile(file: string): Format[] {
  const extension = /\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? '';
  return FORMATS.filter((format) => format.read && format.extensions.includes(extension));
}

/** The format that a file's extension stands for, if it can be read. */
export function formatOfFile(file: string): Format | undefined {
  return formatsOfFile(file)[0];
}

export interface Guess {
  /** Undefined if neither the content nor the name gives one. */
  format: Format | undefined;
  /** Whether the content bears it out. Otherwise it goes by the name alone, or by a few lines among many. */
  isBorneOut: boolean;
  /** What the user should know of it. */
  warning?: string | undefined;
}

const isText = ({ decoded }: Source): boolean => !CONTROL_CODE.test(decoded.text);

/**
 * Whether text that has some lines of another format is only quoting them. Markdown is seldom a wrong name, so a line of
 * its own is enough. Files of all kinds get called `.txt`, so there it takes half.
 */
function isQuoting(prose: Format, { used, unused }: LineCount, isNamed: boolean): boolean {
  return unused > 0 && ((isNamed && prose === markdown) || unused >= used);
}

/** Content comes before the name, which is often wrong. But where it could be two formats, the name decides. */
export function guessFormat(source: Source, { file = '', contentType = '' }: ReadOptions = {}): Guess {
  const named = /^text\/(x-)?markdown\b/i.test(contentType) ? [markdown] : formatsOfFile(file);
  const fits = (format: Format): boolean => Boolean(format.detect?.(source)) && (!format.isProse || isText(source));
  const detected = named.find(fits) ?? FORMATS.find((format) => format.detect?.(source));
  if (!detected || (detected.isProse && named[0]?.isProse))
    return { format: named[0], isBorneOut: detected !== undefined };
  const lines = detected.countLines?.(source);
  const prose = named[0]?.isProse ? named[0] : named.length === 0 && lines && fits(markdown) && markdown;
  if (prose && detected.isAlsoText && (prose === markdown || detected.isAlsoText(source)) && isText(source)) {
    const warning = `it is read as text, though it has the shape of the ${detected.name} format; give --format ${detected.name} if it is that`;
    return {
      format: prose,
      isBorneOut: false,
      warning: source.decoded.unicode || source.encoding ? undefined : warning,
    };
  }
  if (prose && lines && isQuoting(prose, lines, named.length > 0) && isText(source)) {
    const warning = `it is read as plain text, though some is in the ${detected.name} format; give --format ${detected.name} for that alone`;
    return { format: prose, isBorneOut: false, warning: prose === markdown ? undefined : warning };
  }
  if (!lines || lines.unused <= lines.used) return { format: detected, isBorneOut: true };
  const warning = `it is read as ${detected.name}, which leaves out most of its text; if it is prose, give --format markdown or txt`;
  return { format: detected, isBorneOut: false, warning };
}

/** The format that some content looks like. With the file's name, it is the one that `readPages` would choose. */
export function detectFormat(input: Uint8Array | string, file?: string): Format | undefined {
  return guessFormat(silentSource(input), { file }).format;
}

/** The format to stream a long file in, going by its start and its name. Undefined if it must be read whole. */
export function streamedFormat(head: Uint8Array, { format, file }: ReadOptions): Format | undefined {
  const chosen = format === undefined ? detectFormat(head, file) : findFormat(format);
  return chosen?.isStreamed ? chosen : undefined;
}

/** Things that people give by mistake, by how they start. */
const MISTAKES: [RegExp, string][] = [
  [/^(\x89PNG|\xff\xd8\xff|GIF8|RIFF.{4}WEBP)/s, 'it is a picture: "edgefax image" turns one into a page'],
  [
    /^[^\0]{0,400}<(rss|feed|rdf:RDF)\b/,
    'it is a news feed: give it a range of pages, with "edgefax source add --pages"',
  ],
];

export function chooseFormat(source: Source, options: ReadOptions): Format {
  if (source.bytes.length === 0) throw new FormatError('there is nothing in it');
  const { format } = options;
  const guess = format === undefined ? guessFormat(source, options) : undefined;
  if (guess?.warning) source.warn(guess.warning);
  const chosen = guess ? guess.format : findFormat(format ?? '');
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
