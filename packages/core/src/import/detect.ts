// Which format an input is in.
import type { Format, Source } from '../formats/format.ts';
import { FORMATS, findFormat, READABLE } from '../formats/table.ts';
import { FormatError, printable } from '../model/warnings.ts';
import { type ReadOptions, silentSource } from './source.ts';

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

export function detect(source: Source): Format | undefined {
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

export function chooseFormat(source: Source, { format, file }: ReadOptions): Format {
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
