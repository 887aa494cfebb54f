// Between a packet's 40 bytes on air and the 40 seven-bit codes that a frame keeps for it.
import { COLUMNS, SPACE } from '../model/frame.ts';
import { HAMMING, hamTriplet, hasOddParity, unham, unhamTriplet, withParity } from './hamming.ts';

/** Page codings, EN 300 706 table 3. */
export const CODING = { parity: 0, none: 1, triplets: 2, nibbles: 3, groups: 4, perPacket: 5 } as const;

export const TRIPLETS_PER_PACKET = 13;

/** A packet's designation decides for X/27; the page's own coding applies to rows 1-25. */
export function codingOfRow(row: number, firstNibble: number, pageCoding: number): number {
  if (row === 27 && firstNibble < 4) return CODING.nibbles;
  return row > 25 ? CODING.triplets : pageCoding;
}

export function tripletsOf(codes: Uint8Array): number[] {
  return Array.from({ length: TRIPLETS_PER_PACKET }, (_, index) => tripletAt(codes, 1 + 3 * index));
}

/** A field of the bits that a packet's triplets make when they are joined, lowest first. */
export function bitsAt(codes: Uint8Array, first: number, count: number): number {
  let value = 0;
  for (let bit = first + count - 1; bit >= first; bit--)
    value = 2 * value + ((codes[1 + Math.floor(bit / 6)] >> (bit % 6)) & 1);
  return value;
}

function tripletAt(codes: Uint8Array, at: number): number {
  return (codes[at] & 63) | ((codes[at + 1] & 63) << 6) | ((codes[at + 2] & 63) << 12);
}

function setTriplet(codes: Uint8Array, at: number, triplet: number): void {
  for (let part = 0; part < 3; part++) codes[at + part] = 0x40 | ((triplet >> (6 * part)) & 63);
}

export function codesOfTriplets(designation: number, triplets: readonly number[]): Uint8Array {
  const codes = new Uint8Array(COLUMNS).fill(0x40);
  codes[0] |= designation;
  for (const [index, triplet] of triplets.entries()) setTriplet(codes, 1 + 3 * index, triplet);
  return codes;
}

/** How the byte in a column is protected. Mixed groups are 8 nibbles and 12 characters, twice. */
function codingAt(column: number, coding: number, firstNibble: number): number {
  if (coding === CODING.groups) return column % 20 < 8 ? CODING.nibbles : CODING.parity;
  if (coding !== CODING.perPacket && coding !== CODING.triplets) return coding;
  if (column === 0) return CODING.nibbles;
  if (coding === CODING.triplets) return coding;
  return firstNibble < CODING.perPacket ? codingAt(column, firstNibble, 0) : CODING.parity;
}

export function protect(codes: Uint8Array, coding: number, out: Uint8Array, offset: number): void {
  for (let column = 0; column < COLUMNS; column++) {
    const kind = coding === CODING.parity ? coding : codingAt(column, coding, codes[0] & 15);
    if (kind === CODING.triplets) {
      const word = hamTriplet(tripletAt(codes, column));
      out[offset + column++] = word & 255;
      out[offset + column++] = (word >> 8) & 255;
      out[offset + column] = word >> 16;
    } else if (kind === CODING.nibbles) out[offset + column] = HAMMING[codes[column] & 15];
    else out[offset + column] = kind === CODING.none ? codes[column] : withParity(codes[column]);
  }
}

export interface Unprotected {
  codes: Uint8Array;
  /** Columns whose bytes were beyond repair. They hold a space, or a triplet that decoders ignore. */
  damaged: number[];
  /** Whether Hamming coding repaired any bit. */
  corrected: boolean;
}

/** Row address 41 with the reserved mode 2: it takes a triplet's place and does nothing. */
const IGNORED_TRIPLET = 41 | (2 << 6);

export function unprotect(bytes: Uint8Array, coding: number): Unprotected {
  const result: Unprotected = { codes: new Uint8Array(COLUMNS), damaged: [], corrected: false };
  const { codes, damaged } = result;
  for (let column = 0; column < COLUMNS; column++) {
    const kind = codingAt(column, coding, unham(bytes[0]) & 15);
    const byte = bytes[column];
    if (kind === CODING.triplets) {
      const word = byte | (bytes[column + 1] << 8) | (bytes[column + 2] << 16);
      const triplet = unhamTriplet(word);
      if (triplet < 0) damaged.push(column, column + 1, column + 2);
      else if (hamTriplet(triplet) !== word) result.corrected = true;
      setTriplet(codes, column, triplet < 0 ? IGNORED_TRIPLET : triplet);
      column += 2;
    } else if (kind === CODING.nibbles) {
      const nibble = unham(byte);
      if (nibble < 0) damaged.push(column);
      else if (HAMMING[nibble] !== byte) result.corrected = true;
      codes[column] = 0x40 | (nibble & 15);
    } else if (kind === CODING.none || hasOddParity(byte)) codes[column] = byte & 0x7f;
    else {
      damaged.push(column);
      codes[column] = SPACE;
    }
  }
  return result;
}
