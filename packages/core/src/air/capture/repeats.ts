// A row can come twice under one header. A television shows the later one, and mostly that is right. But if a header was
// lost, what follows belongs to another page.
import { COLUMNS, isBlank, ROWS } from '../../model/frame.ts';
import { CODING } from '../../packets/coding.ts';
import { compare, type Tally } from './readings.ts';
import { GAP, rowOfSlot, type Transmission } from './transmission.ts';
import { unprotectAt } from './unprotect.ts';

/** With no sign of a lost packet, it takes this many rows out of order to show that another page has begun. */
const ROWS_OF_ANOTHER_PAGE = 3;
/** And this share of their cells must differ. Less is noise, or an edit. */
const SHARE_OF_ANOTHER_PAGE = 0.15;

const earlierCodes = new Uint8Array(COLUMNS);
const laterCodes = new Uint8Array(COLUMNS);

const rowAt = (transmission: Transmission, index: number): number => rowOfSlot(transmission.slotAt(index));

/** Compares a packet with any earlier one of its row. */
function compareRepeat(transmission: Transmission, index: number, tally: Tally): Tally {
  const first = transmission.indexOf(transmission.slotAt(index));
  if (first === index) return tally;
  unprotectAt(transmission, first, CODING.parity, earlierCodes);
  // Some inserters clear a row before they write it.
  if (isBlank(earlierCodes)) return tally;
  unprotectAt(transmission, index, CODING.parity, laterCodes);
  return compare(earlierCodes, laterCodes, tally);
}

/** Whether the rows from `start` on, which go back to a row above the last, are another page's. */
function beginsAnotherPage(transmission: Transmission, start: number, lastRow: number): boolean {
  const tally = { shown: 0, different: 0 };
  let rows = 0;
  let previous = 0;
  let followsGap = false;
  for (let index = start; index < transmission.length; index++) {
    const row = rowAt(transmission, index);
    followsGap ||= transmission.gapAt(index) === GAP.justBefore && rows === 0;
    // A corrected address may be a stray row's.
    if (row >= ROWS || transmission.isCorrectedAt(index)) continue;
    if (row <= previous || (row > lastRow && rows > 0)) break;
    previous = row;
    rows++;
    compareRepeat(transmission, index, tally);
  }
  const isOther = tally.different > SHARE_OF_ANOTHER_PAGE * tally.shown;
  return isOther && (followsGap || rows >= ROWS_OF_ANOTHER_PAGE);
}

/** The index at which another page's packets seem to begin, if they do. Its enhancement packets come ahead of its rows. */
export function intrusionIn(transmission: Transmission): number | undefined {
  let last = 0;
  for (let index = 1; index < transmission.length; index++) {
    const row = rowAt(transmission, index);
    if (row >= ROWS) continue;
    const lastRow = rowAt(transmission, last);
    if (row <= lastRow && beginsAnotherPage(transmission, last + 1, lastRow)) return last + 1;
    last = index;
  }
  return undefined;
}

/** Leaves one packet in each slot, and none from `intrusion` on. */
export function settleRepeats(transmission: Transmission, intrusion: number | undefined): void {
  const end = intrusion ?? transmission.length;
  transmission.length = 1;
  for (let index = 1; index < end; index++) {
    const earlier = transmission.indexOf(transmission.slotAt(index));
    if (earlier < 0) transmission.setPacket(transmission.length++, transmission, index);
    else if (!transmission.isCorrectedAt(index)) transmission.setPacket(earlier, transmission, index);
  }
}
