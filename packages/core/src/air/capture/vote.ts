// The best copy of a subpage, from several damaged ones.
import { COLUMNS } from '../../model/frame.ts';
import type { Unprotected } from '../../packets/coding.ts';

/** A transmission's packets, by slot. */
export type Copy = Map<number, Unprotected>;

/** The value met most often; the later one on a tie. */
export function commonest<T>(values: readonly T[]): T {
  const counts = new Map<T, number>();
  let best = values[0];
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}

/** Noise changes scattered cells. Copies that differ in more than a fifth of what they show are different editions. */
function areAlike(a: Copy, b: Copy): boolean {
  let compared = 0;
  let different = 0;
  for (const [slot, row] of a) {
    const other = b.get(slot);
    if (slot === 0 || !other) continue;
    for (let column = 0; column < COLUMNS; column++) {
      if (row.codes[column] === 0x20 && other.codes[column] === 0x20) continue;
      if (row.damaged.includes(column) || other.damaged.includes(column)) continue;
      compared++;
      if (row.codes[column] !== other.codes[column]) different++;
    }
  }
  return different <= compared / 5;
}

const EDITIONS_COMPARED = 8;

/** The copies of the edition that was seen most; the latest on a tie. */
function mainEdition(copies: Copy[]): Copy[] {
  const editions: Copy[][] = [];
  // The fullest copies go first, since a fragment is like anything.
  const byFullness = copies
    .map((copy, index) => ({ copy, index }))
    .sort((a, b) => b.copy.size - a.copy.size || b.index - a.index);
  for (const { copy } of byFullness) {
    const edition = editions.slice(0, EDITIONS_COMPARED).find(([first]) => areAlike(first, copy));
    if (edition) edition.push(copy);
    else editions.push([copy]);
  }
  const members = new Set(editions.reduce((best, edition) => (edition.length > best.length ? edition : best)));
  return copies.filter((copy) => members.has(copy));
}

/** Whether some cell changes and then changes back. An edit stays, so that is noise, even where parity missed it. */
export function flickers(copies: Copy[]): boolean {
  return copies.some((copy, index) =>
    [...copy].some(([slot, { codes }]) => {
      const before = copies[index - 1]?.get(slot)?.codes;
      const after = copies[index + 1]?.get(slot)?.codes;
      return (
        slot > 0 &&
        before &&
        after &&
        codes.some((code, column) => code !== before[column] && before[column] === after[column])
      );
    }),
  );
}

/** Each cell by majority of the copies in which it arrived whole. */
export function vote(copies: Copy[]): Map<number, Uint8Array> {
  const edition = mainEdition(copies);
  const result = new Map<number, Uint8Array>();
  for (const slot of new Set(edition.flatMap((copy) => [...copy.keys()]))) {
    const rows = edition.flatMap((copy) => copy.get(slot) ?? []);
    // A packet whose address was corrupted turns up in a row that the other copies agree is empty.
    if (rows.length * 4 < edition.length) continue;
    const codes = rows[0].codes.map((fallback, column) => {
      const whole = rows.filter(({ damaged }) => !damaged.includes(column));
      return whole.length > 0 ? commonest(whole.map((row) => row.codes[column])) : fallback;
    });
    result.set(slot, codes);
  }
  return result;
}
