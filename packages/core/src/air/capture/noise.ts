// How noisy a subpage's own copies are, which decides how much it takes to believe a change in it.
import { COLUMNS } from '../../model/frame.ts';
import { type ParsedCopy, totalOf } from './readings.ts';
import { DAMAGED } from './unprotect.ts';

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
/** This many changed cells side by side are a word that was rewritten. */
const WORD_CELLS = 3;

/**
 * Cells of a copy that differ from both its neighbours, where those agree. Most edits stay, so that is noise. But in
 * copies with no error, figures and whole words may well go back and forth.
 */
function flickersIn(copy: ParsedCopy, before: ParsedCopy, after: ParsedCopy, isSound: boolean): number {
  let total = 0;
  for (const [slot, { codes }] of copy.readings) {
    const a = before.readings.get(slot)?.codes;
    const b = after.readings.get(slot)?.codes;
    if (slot === 0 || !a || !b) continue;
    let flickers = 0;
    let run = 0;
    let isRewritten = false;
    for (let column = 0; column < COLUMNS; column++) {
      const code = codes[column];
      run = code === a[column] ? 0 : run + 1;
      isRewritten ||= isSound && run >= WORD_CELLS;
      if (run === 0 || a[column] !== b[column] || (code | a[column]) & DAMAGED) continue;
      if (!(isSound && isDigit(code) && isDigit(a[column]))) flickers++;
    }
    if (!isRewritten) total += flickers;
  }
  return total;
}

/** How many of a copy's cells are likely to be wrong though their parity is right. */
function hiddenErrors(copies: readonly ParsedCopy[]): number {
  let flickers = 0;
  let cells = 0;
  let damaged = 0;
  const areSound = copies.every(({ readings }) => [...readings.values()].every(({ isIntact }) => isIntact));
  for (const [index, copy] of copies.entries()) {
    // Noise does not come twice the same.
    if (copy.count === 1 && index > 0 && index < copies.length - 1)
      flickers += flickersIn(copy, copies[index - 1], copies[index + 1], areSound);
    for (const { codes, isSound } of copy.readings.values()) {
      cells += COLUMNS * copy.count;
      if (!isSound) for (let column = 0; column < COLUMNS; column++) damaged += codes[column] >> 7;
    }
  }
  const sendings = totalOf(copies);
  // Some recovery tools force the parity, and then only flickers show. Otherwise two wrong bits are as rare as one, squared.
  return flickers / Math.max(1, sendings - 2) + ((damaged / cells) ** 2 * cells) / (2 * sendings);
}

/** The most hidden errors in a copy at which one, two and three sendings of a change are enough. */
const TOLERATED = [0.05, 1, 20];

/** Whether a row goes and comes back. Many recorders leave out a line that they cannot read. */
export function losesRows(copies: readonly ParsedCopy[]): boolean {
  return copies.slice(1, -1).some((copy, index) => {
    const isLost = (slot: number): boolean => copies[index + 2].readings.has(slot) && !copy.readings.has(slot);
    return copy.count === 1 && [...copies[index].readings.keys()].some(isLost);
  });
}

/** How many times running a cell must be the same to be believed against the majority. */
export function confirmationsFor(copies: readonly ParsedCopy[]): number {
  const errors = hiddenErrors(copies);
  return 1 + TOLERATED.filter((most) => errors > most).length;
}
