// X/27/4 and X/27/5: a frame's own links to the pages that hold its objects and characters (EN 300 706 clause 9.6.2).
import { type Frame, findPacket } from '../model/frame.ts';
import { tripletsOf } from './coding.ts';
import { hex, NO_PAGE } from './packet.ts';

/** In the order of their codes, and of the first four links. */
const KINDS = ['gpop', 'pop', 'gdrcs', 'drcs'] as const;
export type LinkKind = (typeof KINDS)[number];

export interface CompositionLink {
  kind: LinkKind;
  page: string;
  /** The bits of the levels that it is for. */
  levels: number;
  /** A bit for each subpage that is needed. */
  subpages: number;
}

/** Undefined for FF, which stands for none. Magazine 0 is 8. */
export function linkedPageId(magazine: number, tens: number, units: number): string | undefined {
  const page = (tens << 4) | units;
  return page === NO_PAGE ? undefined : hex(((magazine & 7 || 8) << 8) | page, 3);
}

export function compositionLinksOf(frame: Frame, magazine: number): CompositionLink[] {
  const pairsOf = (designation: number, count: number): (number[] | undefined)[] => {
    const packet = findPacket(frame, 27, designation);
    const triplets = packet && tripletsOf(packet.data);
    return Array.from({ length: count }, (_, link) => triplets?.slice(2 * link, 2 * link + 2));
  };
  return [...pairsOf(4, 6), ...pairsOf(5, 2)].flatMap((pair, index) => {
    if (!pair) return [];
    const [link, flags] = pair;
    const page = linkedPageId(magazine ^ (link >> 11), link >> 14, (link >> 6) & 15);
    const isExtra = index >= KINDS.length;
    const levels = (link >> 2) & (isExtra ? 2 : 3);
    return page ? [{ kind: KINDS[isExtra ? link & 3 : index], page, levels, subpages: flags >> 2 }] : [];
  });
}
