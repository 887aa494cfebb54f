// Screen dumps: a block of memory, or a row to a line as edit.tf exports them.
import { CELLS, COLUMNS, createFrame, ROWS, SPACE } from '../model/frame.ts';
import { FormatError } from '../model/warnings.ts';
import type { Format, Source } from './format.ts';
import { bytesOf, fromUnits } from './syntax/encoding.ts';
import { tallyHighBytes } from './syntax/punctuation.ts';

/** A BBC Micro's screen memory is 1,024 bytes, of which the last 24 are not shown. */
const SIZES = [CELLS - COLUMNS, CELLS, 1024];
const MOST_BYTES = 4 * (CELLS + 2 * ROWS) + 4;

/** Attributes include CR and LF, so full rows are told by their length. */
const FULL_ROWS = /^(?:.{40}(\r?\n|\r))(?:.{40}\1){22,23}.{40}(?:\1[\s\x1a]*)?$/s;

/** Each byte as a character; or, if an editor has saved them as Unicode, each character. */
function unitsOf({ bytes, decoded }: Source): string[] {
  return [fromUnits(bytes), ...(decoded.unicode && !/[^\x00-\x9f]/.test(decoded.text) ? [decoded.text] : [])].reverse();
}

function fullRowsOf(units: string): string | undefined {
  const ending = FULL_ROWS.exec(units)?.[1];
  if (ending === undefined) return undefined;
  const stride = COLUMNS + ending.length;
  return Array.from({ length: ROWS }, (_, row) => units.slice(row * stride, row * stride + COLUMNS))
    .filter((row) => row.length === COLUMNS)
    .join('');
}

/** Lines from which a text editor has taken the last spaces. */
function trimmedRowsOf(units: string): string | undefined {
  const rows = units.replace(/\s+$/, '').split(/\r?\n/);
  const fits = rows.length > 1 && rows.length <= ROWS && rows.every((row) => row.length <= COLUMNS);
  const { all, inProse } = tallyHighBytes(units);
  const hasAttributes = /[\x01-\x07\x11-\x19\x1c-\x1f]/.test(units) || inProse < 0.75 * all;
  // A few short lines could as well be videotex, or the start of any binary file.
  const isCodes = hasAttributes && !(rows.length < 20 ? /[\0\x0c\x1b\xa0-\xff]/ : /[\xa0-\xff]/).test(units);
  return fits && isCodes ? rows.map((row) => row.padEnd(COLUMNS)).join('') : undefined;
}

interface Dump {
  /** The cells, top bits and all. */
  bytes: Uint8Array;
  isInLines: boolean;
}

function dumpOf(source: Source): Dump | undefined {
  if (source.bytes.length > MOST_BYTES) return undefined;
  const spellings = unitsOf(source);
  const rows = spellings.map(fullRowsOf).find(Boolean) ?? spellings.map(trimmedRowsOf).find(Boolean);
  if (rows) return { bytes: bytesOf(rows), isInLines: true };
  return SIZES.includes(source.bytes.length) ? { bytes: source.bytes.subarray(0, CELLS), isInLines: false } : undefined;
}

const count = (bytes: Uint8Array, test: (byte: number, index: number) => boolean): number => bytes.filter(test).length;
const isAttribute = (byte: number): boolean => (byte & 0x7f) < SPACE && byte !== 9;

/** Whether most rows begin with a mosaic colour, as those of a converted photograph do. */
function isPicture(codes: Uint8Array): boolean {
  const starts = Array.from({ length: ROWS }, (_, row) => codes.subarray(row * COLUMNS, row * COLUMNS + 3));
  return starts.filter((start) => start.some((code) => code > 0x10 && code < 0x18)).length > 0.6 * ROWS;
}

/** Other files have these sizes too. A screen has spaces or mosaics, which noise lacks, and attributes, which prose lacks. */
function looksLikeScreen(bytes: Uint8Array): boolean {
  const codes = bytes.map((byte) => byte & 0x7f);
  const breaks = count(bytes, (byte) => byte === 10 || byte === 13);
  const attributes = count(bytes, isAttribute);
  const zeros = [0, 1].map((parity) => count(bytes, (byte, index) => byte === 0 && index % 2 === parity));
  const isUtf16 = Math.abs(zeros[0] - zeros[1]) > bytes.length / 4;
  const hasSpaces = count(codes, (code) => code === SPACE) > bytes.length / 30;
  const hasMosaicColour = codes.some((code) => code > 0x10 && code < 0x18);
  const hasRuns = count(codes, (code, index) => code > SPACE && code === codes[index - 1]) > bytes.length / 4;
  const isDrawn = isPicture(codes) || (hasRuns && hasMosaicColour);
  return !isUtf16 && (isDrawn || (hasSpaces && (breaks === 0 || attributes > 2 * breaks)));
}

/** Whether all that it has beyond ASCII could be letters and punctuation. */
function isAlsoText(source: Source): boolean {
  const { text, unicode } = source.decoded;
  if (unicode) return !/[\x7f-\x9f]/.test(text);
  if (source.encoding !== undefined) return true;
  if (count(source.bytes, (byte) => byte === SPACE) < source.bytes.length / 30) return false;
  const { all, inProse } = tallyHighBytes(text);
  return !text.includes('\x7f') && inProse >= 0.75 * all;
}

/** Whether it has the shape of a dump, and not the cursor movements and escapes of videotex. */
export function isDumpShaped(source: Source): boolean {
  const dump = dumpOf(source);
  return dump !== undefined && (fromUnits(dump.bytes).match(/\x1b[@-_]|\r\n/g)?.length ?? 0) < 3;
}

export const raw: Format = {
  name: 'raw',
  summary: 'A dump of the screen: 24 or 25 rows of 40 bytes',
  contentType: 'application/octet-stream',
  extensions: ['raw'],
  holds: 'frame',
  detect(source) {
    const dump = dumpOf(source);
    if (!dump || (source.decoded.unicode && /[^\x00-\x9f]/.test(source.decoded.text))) return false;
    return dump.isInLines ? dump.bytes.some((byte) => (byte & 0x7f) <= SPACE) : looksLikeScreen(dump.bytes);
  },
  isAlsoText,
  read(source) {
    const dump = dumpOf(source);
    if (!dump)
      throw new FormatError(
        `a raw screen is 960, 1000 or 1024 bytes, or 24 or 25 lines of 40; this is ${source.bytes.length} bytes`,
      );
    const frame = createFrame();
    frame.codes.set(dump.bytes.map((byte) => byte & 0x7f));
    return [{ id: source.pageId(), frames: [frame] }];
  },
  write: ({ frames: [frame] }) => frame.codes,
};
