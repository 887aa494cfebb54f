// Softel's EP1, and EPX for several subpages. The layout is as QTeletextMaker reads and writes it.
import { COLUMNS, createFrame, type Frame } from '../model/frame.ts';
import { FormatError } from '../model/warnings.ts';
import { setEnhancementTriplets } from '../packets/enhancements.ts';
import type { Format, Source } from './format.ts';

const HEADER = 6;
const SCREEN = 24 * COLUMNS;
/** A row, which edit.tf uses for row 24 and others leave as spaces or zeros, then two zeros. */
const TRAILER = COLUMNS + 2;
const HAS_ENHANCEMENTS = 0xca;

/** From Softel's language codes to designations. */
const CHARSETS: Record<number, number | undefined> = {
  9: 0,
  13: 1,
  24: 2,
  17: 3,
  11: 4,
  23: 5,
  7: 6,
  20: 8,
  28: 0x16,
  30: 0x1d,
  22: 0x1f,
  14: 0x37,
};

const isPageAt = (bytes: Uint8Array, at: number): boolean => bytes[at] === 0xfe && bytes[at + 1] === 0x01;
const startOf = (bytes: Uint8Array): number => (String.fromCharCode(...bytes.subarray(0, 3)) === 'JWC' ? HEADER : 0);

/** Each packet is a designation, then 13 triplets as a byte each of address, mode and data. */
function tripletsOf(bytes: Uint8Array): number[] {
  const triplets: number[] = [];
  for (let at = 1; at + 2 < bytes.length; at += at % COLUMNS === 37 ? 4 : 3) {
    if (bytes[at] === 0x7f && bytes[at + 1] === 0x1f) break;
    triplets.push((bytes[at] & 63) | ((bytes[at + 1] & 31) << 6) | ((bytes[at + 2] & 127) << 11));
  }
  return triplets.slice(0, 16 * 13 - 1);
}

function framesOf({ bytes, warn }: Source): Frame[] {
  const frames: Frame[] = [];
  for (let at = startOf(bytes); isPageAt(bytes, at); at += SCREEN + TRAILER) {
    const [language, marker] = bytes.subarray(at + 2);
    const frame = createFrame({ number: frames.length + 1, charset: CHARSETS[language] ?? 0 });
    if (CHARSETS[language] === undefined) warn(`the language code ${language} is unknown; English is used`);
    at += HEADER;
    if (marker === HAS_ENHANCEMENTS) {
      const length = COLUMNS * Math.ceil((bytes[at + 2] | (bytes[at + 3] << 8)) / COLUMNS);
      const triplets = tripletsOf(bytes.subarray(at + 4, at + 4 + length));
      if (triplets.length > 0) setEnhancementTriplets(frame, triplets);
      at += 4 + length;
    }
    if (!(at + SCREEN <= bytes.length)) throw new FormatError(`it stops in the middle of subpage ${frame.number}`);
    const last = bytes.subarray(at + SCREEN, at + SCREEN + COLUMNS);
    const length = SCREEN + (last.length === COLUMNS && last.some(Boolean) ? COLUMNS : 0);
    frame.codes.set(bytes.subarray(at, at + length).map((byte) => byte & 0x7f));
    frames.push(frame);
  }
  return frames;
}

export const ep1: Format = {
  name: 'ep1',
  summary: 'Softel’s page file, or an EPX of several subpages',
  contentType: 'application/octet-stream',
  extensions: ['ep1', 'epx'],
  holds: 'pages',
  detect: ({ bytes }) => isPageAt(bytes, startOf(bytes)),
  read(source) {
    const frames = framesOf(source);
    if (frames.length === 0) throw new FormatError('an EP1 page starts with the bytes FE 01');
    const pages = [{ id: source.pageId(), frames }];
    if (startOf(source.bytes) > 0 && frames.length < source.bytes[3]) {
      source.cutShort(`it has ${frames.length} of its ${source.bytes[3]} subpages`);
      source.declareMode(pages, 'cut');
    }
    return pages;
  },
};
