// Which subpage of a later version is which of an earlier one. Nothing records that, so their content tells.
import { SPACE } from '@edgefax/core/internal';
import type { Frame } from '@edgefax/core/pages';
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
  // A subpage that has been copied and then edited is still itself, though the copy is more like it was.
  for (const [index, frame] of later.entries()) {
    const origin = origins[index + 1];
    if (origins[index] !== undefined || origin === undefined || earlier[origin].number !== frame.number) continue;
    if (likeness(earlier[origin], frame) >= LEAST_LIKENESS) origins.splice(index, 2, origin, undefined);
  }
  // A subpage that has been drawn afresh and renumbered still follows the one that it followed.
  for (const index of later.keys()) {
    const next = (index === 0 ? -1 : (origins[index - 1] ?? Number.NaN)) + 1;
    if (origins[index] !== undefined || !earlier[next] || taken.has(next)) continue;
    origins[index] = next;
    taken.add(next);
  }
  return origins;
}
