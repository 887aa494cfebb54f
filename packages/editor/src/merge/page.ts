// Merging two versions of a page that both came from a third.
import type { Frame } from '@edgefax/core/pages';
import { contentOf, isSameFrames } from '../frame/identity.ts';
import { inRisingOrder, numbered } from '../subpages.ts';
import type { Clash, ClashResolver, Side, Three } from './clash.ts';
import { mergeFrame } from './frame.ts';
import { originsOf } from './match.ts';

/** A subpage of one side, and the index of the one that it came from. */
interface Entry {
  frame: Frame;
  origin: number | undefined;
}

function entriesOf(base: readonly Frame[], frames: readonly Frame[]): Entry[] {
  const origins = originsOf(base, frames);
  return frames.map((frame, index) => ({ frame, origin: origins[index] }));
}

const findIn = (entries: Entry[], origin: number | undefined): Entry | undefined =>
  origin === undefined ? undefined : entries.find((entry) => entry.origin === origin);

/** The side whose order and numbers the result follows. */
function leaderOf(base: readonly Frame[], mine: Entry[], theirs: Entry[], resolve: ClashResolver): Side {
  const [ours, others] = [mine, theirs].map((entries) =>
    entries.flatMap(({ origin = -1 }) => (findIn(mine, origin) && findIn(theirs, origin) ? [origin] : [])),
  );
  const isReordered = (order: number[]): boolean => order.some((origin, at) => origin < order[at - 1]);
  if (isReordered(ours) && isReordered(others) && ours.join() !== others.join()) {
    const words = (order: number[]): string => order.map((origin) => base[origin].number).join(', ');
    const values = { mine: words(ours), theirs: words(others) };
    return resolve({ name: 'The order of the subpages', mine: undefined, theirs: undefined, cells: [], values });
  }
  if (isReordered(ours) !== isReordered(others)) return isReordered(ours) ? 'mine' : 'theirs';
  const isAsItWas =
    theirs.length === base.length &&
    theirs.every(({ frame, origin }, at) => origin === at && frame.number === base[at].number);
  return isAsItWas ? 'mine' : 'theirs';
}

/** The leader's subpages, with each of the other's that it lacks after the one which that follows. */
function interleaved(leader: Entry[], other: Entry[]): Entry[] {
  const result = [...leader];
  let at = 0;
  for (const entry of other) {
    const isTwin = ({ frame, origin }: Entry): boolean =>
      origin === entry.origin && (origin !== undefined || contentOf(frame) === contentOf(entry.frame));
    const twin = result.findIndex(
      (each, index) => leader.includes(each) && isTwin(each) && (each.origin !== undefined || index >= at),
    );
    if (twin >= 0) at = twin + 1;
    else result.splice(at++, 0, entry);
  }
  return result;
}

/** A page that is not there has no frames, and the result may have none. */
export function mergePage(page: string, versions: Three<readonly Frame[]>, resolve: ClashResolver): Frame[] {
  const { base } = versions;
  if (isSameFrames(versions.mine, base) || isSameFrames(versions.mine, versions.theirs)) return [...versions.theirs];
  if (isSameFrames(versions.theirs, base)) return [...versions.mine];
  if (versions.theirs.length === 0) {
    const clash = { name: 'The page, which someone has deleted', mine: versions.mine[0], theirs: undefined, cells: [] };
    return [...versions[resolve(clash)]];
  }
  const [mine, theirs] = [versions.mine, versions.theirs].map((frames) => entriesOf(base, frames));
  const order =
    leaderOf(base, mine, theirs, resolve) === 'mine' ? interleaved(mine, theirs) : interleaved(theirs, mine);
  const frames = order.flatMap(({ frame, origin }) => {
    if (origin === undefined) return [frame];
    const was = base[origin];
    const name = `Subpage ${was.number}`;
    const [ours, others] = [mine, theirs].map((entries) => findIn(entries, origin)?.frame);
    if (ours && others)
      return [numbered(mergeFrame(page, name, { base: was, mine: ours, theirs: others }, resolve), page, frame.number)];
    if (contentOf(frame) === contentOf(was)) return [];
    const clash = { name: `${name}, which one of you deleted`, mine: ours, theirs: others, cells: [] };
    return clash[resolve(clash)] ? [frame] : [];
  });
  const hasNoGaps = Object.values(versions).every((each: Frame[]) => each.every(({ number }, at) => number === at + 1));
  return hasNoGaps ? frames.map((frame, at) => numbered(frame, page, at + 1)) : inRisingOrder({ id: page, frames });
}

/** A merge with the clashes that it met. Each goes to the side that `choices` names, or else to `mine`. */
export function tryMerge(
  page: string,
  versions: Three<readonly Frame[]>,
  choices: ReadonlyMap<string, Side> = new Map(),
): { frames: Frame[]; clashes: Clash[] } {
  const clashes = new Map<string, Clash>();
  const frames = mergePage(page, versions, (clash) => {
    clashes.set(clash.name, clash);
    return choices.get(clash.name) ?? 'mine';
  });
  return { frames, clashes: [...clashes.values()] };
}
