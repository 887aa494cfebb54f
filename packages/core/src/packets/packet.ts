import { HAMMING, unham } from './hamming.ts';

/** A T42 packet: two bytes of magazine and row address, then 40 of data. */
export const PACKET_SIZE = 42;

/** The page number, within any magazine, that means "no page". Its header closes the page before it. */
export const NO_PAGE = 0xff;
export const ANY_SUBCODE = 0x3f7f;

export function writeAddress(out: Uint8Array, offset: number, magazine: number, row: number): void {
  out[offset] = HAMMING[(magazine & 7) | ((row & 1) << 3)];
  out[offset + 1] = HAMMING[row >> 1];
}

/** Whether a line carried nothing. Recorders fill those with zeros, or with ones. */
export function isPadding(packet: Uint8Array, offset = 0): boolean {
  const fill = packet[offset];
  if (fill !== 0 && fill !== 0xff) return false;
  for (let index = 1; index < PACKET_SIZE; index++) if (packet[offset + index] !== fill) return false;
  return true;
}

/** 1-8, or -1 if the address is beyond repair or is padding. */
export function magazineOf(packet: Uint8Array, offset = 0): number {
  const first = packet[offset];
  // Each of these is one bit from a code, so Hamming decoding would make an address of them.
  if (first === packet[offset + 1] && (first === 0 || first === 0xff)) return -1;
  const low = unham(first);
  return low < 0 || unham(packet[offset + 1]) < 0 ? -1 : low & 7 || 8;
}

/** 0-31. Meaningful only where `magazineOf` is not -1. */
export function rowNumberOf(packet: Uint8Array, offset = 0): number {
  return ((unham(packet[offset]) >> 3) & 1) | ((unham(packet[offset + 1]) & 15) << 1);
}

/** Views of the whole packets in some bytes. */
export function* packetsIn(bytes: Uint8Array): Generator<Uint8Array> {
  for (let offset = 0; offset + PACKET_SIZE <= bytes.length; offset += PACKET_SIZE) {
    yield bytes.subarray(offset, offset + PACKET_SIZE);
  }
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}
