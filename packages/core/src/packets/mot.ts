// The magazine organisation table, page FE: the object and DRCS pages of each page (EN 300 706 clause 10.6).
import { COLUMNS, type Frame } from '../model/frame.ts';
import { type LinkKind, linkedPageId } from './composition.ts';
import { sentRow } from './object-pages.ts';
import { LEVEL_BIT, type LevelBit, type ObjectName } from './triplet-list.ts';

const OBJECT_LINKS = { row: 19, nibbles: 10 };
const DRCS_LINKS = { row: 21, nibbles: 4 };
/** The links for Level 3.5 are this much further down. */
const ROWS_TO_LEVEL_35 = 3;
const USES_GLOBAL = 8;
/** Left and right, by their code. */
const PANELS = [
  [0, 0],
  [16, 0],
  [0, 16],
  [8, 8],
];

/** What the table says of one page. */
export interface MotEntry {
  pages: Record<LinkKind, string | undefined>;
  /** The level whose objects are to be taken from those pages. It is 2.5 if the table has no links for 3.5. */
  objectLevel: LevelBit;
  /** For a frame that has no X/26. */
  defaultObjects: ObjectName[];
  /** For one that has no X/28 or M/29. */
  fallback: { left: number; right: number; substitutesBlack: boolean } | undefined;
}

/** A page's two nibbles, for objects and for DRCS. `number` is 00 to FF. */
function associationOf(table: Frame, number: number): number[] {
  const tens = number >> 4;
  const units = number & 15;
  const isDecimal = units < 10;
  const place = isDecimal ? 10 * tens + units : 6 * tens + units - 10;
  const perRow = isDecimal ? 20 : 18;
  const codes = sentRow(table, (isDecimal ? 1 : 9) + Math.floor(place / perRow));
  return [0, 1].map((nibble) => (codes?.[2 * (place % perRow) + nibble] ?? 0) & 15);
}

/** The nibbles of a link. Link 0 is the global page's. */
function linkAt(table: Frame, { row, nibbles }: typeof OBJECT_LINKS, link: number): number[] | undefined {
  const start = link * nibbles;
  const codes = sentRow(table, row + Math.floor(start / COLUMNS));
  return codes && Array.from(codes.subarray(start % COLUMNS, (start % COLUMNS) + nibbles), (code) => code & 15);
}

const pageOf = (link: number[] | undefined): string | undefined => link && linkedPageId(link[0], link[1], link[2]);

function defaultObjectsOf(link: number[] | undefined, source: ObjectName['source']): ObjectName[] {
  if (!link || !pageOf(link)) return [];
  return [0, 1]
    .map((which) => ({
      source,
      type: ((link[5] >> (2 * which)) & 3) - 1,
      number: link[6 + 2 * which] | (link[7 + 2 * which] << 4),
    }))
    .filter(({ type }) => type >= 0);
}

function fallbackOf(link: number[] | undefined): MotEntry['fallback'] {
  if (!link || link[4] === 0 || link[4] & 1) return undefined;
  const [left, right] = PANELS[(link[4] >> 1) & 3];
  return { left, right, substitutesBlack: link[4] >= 8 };
}

export function readMotEntry(table: Frame, page: string, level: LevelBit): MotEntry {
  const forLevel = (links: typeof OBJECT_LINKS): typeof OBJECT_LINKS => {
    const row = links.row + ROWS_TO_LEVEL_35;
    return level === LEVEL_BIT['3.5'] && sentRow(table, row) ? { ...links, row } : links;
  };
  const objectLinks = forLevel(OBJECT_LINKS);
  const drcsLinks = forLevel(DRCS_LINKS);
  const [objects, characters] = associationOf(table, Number.parseInt(page.slice(1), 16));
  const gpop = linkAt(table, objectLinks, 0);
  const pop = objects & 7 ? linkAt(table, objectLinks, objects & 7) : undefined;
  return {
    // The global pages are there for whatever invokes them by name, flagged or not.
    pages: {
      gpop: pageOf(gpop),
      pop: pageOf(pop),
      gdrcs: pageOf(linkAt(table, drcsLinks, 0)),
      drcs: characters & 7 ? pageOf(linkAt(table, drcsLinks, characters & 7)) : undefined,
    },
    objectLevel: objectLinks === OBJECT_LINKS ? LEVEL_BIT['2.5'] : level,
    defaultObjects: [...(objects & USES_GLOBAL ? defaultObjectsOf(gpop, 'gpop') : []), ...defaultObjectsOf(pop, 'pop')],
    fallback: fallbackOf(pop),
  };
}

/** Every page that the table links to, at either level. */
export function motLinksOf(table: Frame): { kind: LinkKind; page: string }[] {
  const sets = [
    [OBJECT_LINKS, 'gpop', 'pop'],
    [DRCS_LINKS, 'gdrcs', 'drcs'],
  ] as const;
  return sets.flatMap(([links, global, other]) =>
    Array.from({ length: 16 }, (_, index) => index).flatMap((index) => {
      const page = pageOf(linkAt(table, { ...links, row: links.row + ROWS_TO_LEVEL_35 * (index >> 3) }, index & 7));
      return page ? [{ kind: index & 7 ? other : global, page }] : [];
    }),
  );
}
