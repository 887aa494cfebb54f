// A transmission's packets without their error protection.
import { COLUMNS, ROWS, SPACE } from '../../model/frame.ts';
import { CODING, codingOfRow, unprotect } from '../../packets/coding.ts';
import { readExtension } from '../../packets/extension.ts';
import { hasOddParity, isExactNibble } from '../../packets/hamming.ts';
import { HEADER_COLUMN } from '../../packets/header.ts';
import { rowOfSlot, slotOf, type Transmission } from './transmission.ts';

/** Added to a code whose byte was beyond repair. The code is then a space, or part of a triplet that decoders ignore. */
export const DAMAGED = 0x80;

const EXTENSION = slotOf(28, 0);
const LINKS = slotOf(27, 0);
/** The last two bytes of X/27/0 are the page's check word, which has no protection. */
const LINK_COLUMNS = 38;
const LAST_OBJECT_ROW_TRIED = 5;

/** Data pages have such numbers, so that no viewer comes upon them (annex E.1). */
export const hasHexDigit = (page: number): boolean => (page & 0xf) > 9 || (page & 0xf0) > 0x90;

const PARITY = Uint8Array.from({ length: 256 }, (_, byte) => (hasOddParity(byte) ? byte & 0x7f : DAMAGED | SPACE));

/** Whether it has a row of faultless triplets that text could not be. Chance gives one in 2⁸² rows. */
function holdsObjects(transmission: Transmission): boolean {
  if (!hasHexDigit(transmission.header.page)) return false;
  for (let index = 1; index < transmission.length; index++) {
    if (rowOfSlot(transmission.slotAt(index)) > LAST_OBJECT_ROW_TRIED || transmission.hasOddParityAt(index, 0))
      continue;
    const { damaged, corrected } = unprotect(transmission.dataAt(index), CODING.triplets);
    if (damaged.length === 0 && !corrected) return true;
  }
  return false;
}

/** The coding that a transmission's X/28/0 declares. An object page may have none, but shows what it is. */
export function declaredCoding(transmission: Transmission): number | undefined {
  const index = transmission.indexOf(EXTENSION);
  if (index < 0) return holdsObjects(transmission) ? CODING.triplets : undefined;
  const { codes, damaged } = unprotect(transmission.dataAt(index), CODING.triplets);
  // The coding is in the first triplet.
  return damaged.includes(1) ? undefined : readExtension(codes).coding;
}

/** The standard gives some pages a coding by their number: MOT, MIP and the TOP table. */
export function usualCoding(page: number): number {
  return (page & 0xff) >= 0xfd || page === 0x1f0 ? CODING.nibbles : CODING.parity;
}

export const STATE = { sound: 0, corrected: 1, damaged: 2 } as const;

/** Writes a packet's 40 codes into `out`, and returns the `STATE` that its data came in. */
export function unprotectAt(transmission: Transmission, index: number, pageCoding: number, out: Uint8Array): number {
  const slot = transmission.slotAt(index);
  const coding = slot === 0 ? CODING.parity : codingOfRow(rowOfSlot(slot), slot & 15, pageCoding);
  if (coding === CODING.parity) {
    const { bytes } = transmission;
    const offset = transmission.offsetAt(index);
    // The header's control bytes are not text.
    const first = slot === 0 ? HEADER_COLUMN : 0;
    let all = 0;
    for (let column = 0; column < first; column++) out[column] = SPACE;
    for (let column = first; column < COLUMNS; column++) {
      out[column] = PARITY[bytes[offset + column]];
      all |= out[column];
    }
    return all & DAMAGED ? STATE.damaged : STATE.sound;
  }
  const data = transmission.dataAt(index);
  const packet = unprotect(data, coding);
  const damaged = slot === LINKS ? packet.damaged.filter((column) => column < LINK_COLUMNS) : packet.damaged;
  out.set(packet.codes);
  for (const column of damaged) out[column] |= DAMAGED;
  if (slot === LINKS) out.fill(0x40, LINK_COLUMNS);
  if (damaged.length > 0) return STATE.damaged;
  const isCorrected = slot === LINKS ? !data.subarray(0, LINK_COLUMNS).every(isExactNibble) : packet.corrected;
  return isCorrected ? STATE.corrected : STATE.sound;
}

const scratch = new Uint8Array(COLUMNS);

/** The same, for a caller that does not need the codes. */
export function stateAt(transmission: Transmission, index: number, pageCoding: number): number {
  const isText = index === 0 || (pageCoding === CODING.parity && rowOfSlot(transmission.slotAt(index)) <= ROWS);
  if (!isText) return unprotectAt(transmission, index, pageCoding, scratch);
  return transmission.hasOddParityAt(index, index === 0 ? HEADER_COLUMN : 0) ? STATE.sound : STATE.damaged;
}
