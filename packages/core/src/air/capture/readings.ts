// A subpage's copies as codes, and how far they agree.
import { COLUMNS, SPACE } from '../../model/frame.ts';
import { C4_ERASE } from '../../packets/header.ts';
import { GAP, type Transmission } from './transmission.ts';
import { DAMAGED, STATE, unprotectAt } from './unprotect.ts';

/** One packet of one copy. */
export interface Reading {
  /** With `DAMAGED` added to those that were. */
  codes: Uint8Array;
  /** How many times running it was sent so. */
  count: number;
  /** Whether nothing in its data was beyond repair. */
  isIntact: boolean;
  /** Whether its address was exact as well. */
  isSound: boolean;
  /** Whether it is surely this row of this page: its address was exact, and no header can have been lost before it. */
  isPlaced: boolean;
}

/** One copy. */
export interface ParsedCopy {
  /** By slot. */
  readings: Map<number, Reading>;
  count: number;
  /** Whether it is known to be all that was sent. */
  isWhole: boolean;
  /** Whether it tells a television to forget the rows that it lacks. */
  erases: boolean;
}

export function parseCopy(transmission: Transmission, count: number, coding: number): ParsedCopy {
  const readings = new Map<number, Reading>();
  const all = new Uint8Array(transmission.length * COLUMNS);
  for (let index = 0; index < transmission.length; index++) {
    const codes = all.subarray(index * COLUMNS, (index + 1) * COLUMNS);
    const isIntact = unprotectAt(transmission, index, coding, codes) !== STATE.damaged;
    const isSound = isIntact && !transmission.isCorrectedAt(index);
    const isPlaced = !transmission.isCorrectedAt(index) && transmission.gapAt(index) === GAP.none;
    readings.set(transmission.slotAt(index), { codes, count, isIntact, isSound, isPlaced });
  }
  return { readings, count, isWhole: transmission.isWhole, erases: (transmission.header.flags & C4_ERASE) !== 0 };
}

export const totalOf = (items: readonly { count: number }[]): number =>
  items.reduce((sum, { count }) => sum + count, 0);

export interface Tally {
  /** Cells that either of two packets shows, and neither has lost. */
  shown: number;
  /** Those of them that differ. */
  different: number;
}

export function compare(a: Uint8Array, b: Uint8Array, tally: Tally = { shown: 0, different: 0 }): Tally {
  for (let column = 0; column < COLUMNS; column++) {
    if ((a[column] | b[column]) & DAMAGED || (a[column] === SPACE && b[column] === SPACE)) continue;
    tally.shown++;
    if (a[column] !== b[column]) tally.different++;
  }
  return tally;
}

/** Noise changes scattered cells. Copies that differ in more than a fifth of what they show are different editions. */
export function areAlike(a: ParsedCopy, b: ParsedCopy): boolean {
  const tally = { shown: 0, different: 0 };
  for (const [slot, { codes }] of a.readings) {
    const other = b.readings.get(slot);
    if (slot > 0 && other) compare(codes, other.codes, tally);
  }
  return tally.different <= tally.shown / 5;
}

/** A row has fewer cells, so chance moves the share further. */
export function areRowsAlike(a: Reading, b: Reading): boolean {
  const { shown, different } = compare(a.codes, b.codes);
  return different <= shown / 2;
}
