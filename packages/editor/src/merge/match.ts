// Which subpage, or row, of a later version is which of an earlier one. Nothing records that, so their content tells.
import { SPACE } from '@edgefax/core/internal';
import { type Frame, ROWS, rowOf, textOfCodes } from '@edgefax/core/pages';
import { contentOf } from '../frame/identity.ts';

/** Less alike than this, and two subpages are taken for one only if they have the same number. */
const LEAST_LIKENESS = 0.5;

function likeness({ codes: a }: Frame, { codes: b }: Frame): number {
  let used = 0;
  let same = 0;
  for (let cell = 0; cell < a.length; cell++) {
    if (a[cell] === SPACE && b[cell] === SPACE) continue;
    used++;
    if (a[cell] === b[cell]) same++;
  }
  return used === 0 ? 1 : same / used;
}

/** For each later subpage, the index of the earlier one that it was. Undefined for one that is new. */
export function originsOf(earlier: readonly Frame[], later: readonly Frame[]): (number | undefined)[] {
  const origins: (number | undefined)[] = later.map(() => undefined);
  const taken = new Set<number>();
  function pair(scoreOf: (old: Frame, frame: Frame) => number): void {
    const candidates = later.flatMap((frame, index) =>
      origins[index] !== undefined
        ? []
        : earlier.flatMap((old, origin) => {
            const score = taken.has(origin) ? 0 : scoreOf(old, frame);
            return score > 0 ? [{ index, origin, score, distance: Math.abs(old.number - frame.number) }] : [];
          }),
    );
    for (const { index, origin } of candidates.sort((a, b) => b.score - a.score || a.distance - b.distance)) {
      if (origins[index] !== undefined || taken.has(origin)) continue;
      origins[index] = origin;
      taken.add(origin);
    }
  }
  pair((old, frame) => Number(contentOf(old) === contentOf(frame)));
  pair((old, frame) => {
    const score = likeness(old, frame);
    return score >= LEAST_LIKENESS ? score : 0;
  });
  pair((old, frame) => Number(old.number === frame.number));
  // A subpage that has been drawn afresh and renumbered still follows the one that it followed.
  for (const index of later.keys()) {
    const next = (index === 0 ? -1 : (origins[index - 1] ?? Number.NaN)) + 1;
    if (origins[index] !== undefined || !earlier[next] || taken.has(next)) continue;
    origins[index] = next;
    taken.add(next);
  }
  return origins;
}

/** For each row, where it is now, or undefined if it has gone. All undefined if no row has moved. */
export function rowMoves(earlier: Frame, later: Frame): (number | undefined)[] | undefined {
  const [before, after] = [earlier, later].map(({ codes }) =>
    Array.from({ length: ROWS }, (_, row) => textOfCodes(rowOf(codes, row)).replace(/^ +$/, '')),
  );
  const isOnly = (rows: string[], text: string): boolean => rows.indexOf(text) === rows.lastIndexOf(text);
  const found = before.map((text) =>
    text !== '' && after.includes(text) && isOnly(before, text) && isOnly(after, text)
      ? after.indexOf(text)
      : undefined,
  );
  if (found.every((target, row) => (target ?? row) === row)) return undefined;
  // Any other row keeps its distance from the last that was found, or else stays.
  let shift = 0;
  const taken = new Set(found);
  return found.map((target, row) => {
    shift = target === undefined ? shift : target - row;
    const places = row === ROWS - 1 ? [row] : [row + shift, row].filter((each) => each >= 0 && each < ROWS - 1);
    const place = target ?? places.find((each) => !taken.has(each));
    taken.add(place);
    return place;
  });
}
