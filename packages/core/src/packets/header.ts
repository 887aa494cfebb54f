import { HAMMING, unham } from './hamming.ts';
import { magazineOf, writeAddress } from './packet.ts';

/** The header's 32 characters start at this byte, and are shown from column 8. */
export const HEADER_TEXT_OFFSET = 10;
export const HEADER_TEXT_LENGTH = 32;
export const HEADER_COLUMN = 8;

/** Bits of `Header.flags`. */
export const C4_ERASE = 1 << 0;
export const C8_UPDATE = 1 << 4;
export const C9_OUT_OF_SEQUENCE = 1 << 5;
export const C11_SERIAL = 1 << 7;

export interface Header {
  /** 0x100-0x8FF. */
  page: number;
  subcode: number;
  /** C4 to C11, C4 lowest. */
  flags: number;
  /** 4 × C12 + 2 × C13 + C14. */
  option: number;
}

/** C12 is the national option's highest bit, but is sent first. The swap is its own inverse. */
export function reverseOption(bits: number): number {
  return ((bits & 1) << 2) | (bits & 2) | ((bits >> 2) & 1);
}

/** Writes a header's first ten bytes. */
export function writeHeader(out: Uint8Array, offset: number, { page, subcode, flags, option }: Header): void {
  writeAddress(out, offset, page >> 8, 0);
  out[offset + 2] = HAMMING[page & 15];
  out[offset + 3] = HAMMING[(page >> 4) & 15];
  out[offset + 4] = HAMMING[subcode & 15];
  out[offset + 5] = HAMMING[((subcode >> 4) & 7) | ((flags & 1) << 3)];
  out[offset + 6] = HAMMING[(subcode >> 8) & 15];
  out[offset + 7] = HAMMING[((subcode >> 12) & 3) | ((flags & 6) << 1)];
  out[offset + 8] = HAMMING[(flags >> 3) & 15];
  out[offset + 9] = HAMMING[((flags >> 7) & 1) | (reverseOption(option) << 1)];
}

/** Undefined if the header is beyond repair. */
export function readHeader(packet: Uint8Array, offset = 0): Header | undefined {
  const nibble = (index: number): number => unham(packet[offset + 2 + index]);
  const units = nibble(0);
  const tens = nibble(1);
  const s1 = nibble(2);
  const s2 = nibble(3);
  const s3 = nibble(4);
  const s4 = nibble(5);
  const c7 = nibble(6);
  const c11 = nibble(7);
  if ((units | tens | s1 | s2 | s3 | s4 | c7 | c11) < 0) return undefined;
  return {
    page: (magazineOf(packet, offset) << 8) | (tens << 4) | units,
    subcode: s1 | ((s2 & 7) << 4) | (s3 << 8) | ((s4 & 3) << 12),
    flags: (s2 >> 3) | ((s4 >> 1) & 6) | (c7 << 3) | ((c11 & 1) << 7),
    option: reverseOption(c11 >> 1),
  };
}

/** Frames 1-79 are 0001-0079 in decimal digits. The second digit has only three bits, so frame 80 is 0100. */
export function subcodeOfFrame(number: number): number {
  const digit = (value: number, base: number): number => Math.floor(value) % base;
  return (
    digit(number, 10) | (digit(number / 10, 8) << 4) | (digit(number / 80, 10) << 8) | (digit(number / 800, 4) << 12)
  );
}

/** The inverse of `subcodeOfFrame`; undefined for a subcode with hex digits. */
export function frameOfSubcode(subcode: number): number | undefined {
  const number = (subcode & 15) + ((subcode >> 4) & 7) * 10 + ((subcode >> 8) & 15) * 80 + (subcode >> 12) * 800;
  return subcodeOfFrame(number) === subcode ? number : undefined;
}
