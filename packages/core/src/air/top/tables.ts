// TOP (EN 300 706 clause 11.2): the basic table, 1F0, which sorts pages into blocks and groups, and the AITs that name them.
import { codesOfText } from '../../model/codes.ts';
import { CODING } from '../../packets/coding.ts';
import { hex } from '../../packets/packet.ts';
import type { AirPage } from '../page.ts';
import { FUNCTION, type Listing, nibble, tablePage } from './table-page.ts';
import { TITLE_LENGTH } from './titles.ts';

export const BTT = '1F0';

/** In the BTT. One more marks a block or a group that has subpages; two more, a normal page that has. */
const KIND = { absent: 0, subtitles: 1, block: 4, group: 6, normal: 8 } as const;
/** By page function, the type of a link to it. */
const LINK_TYPES: Record<number, number | undefined> = { [FUNCTION.mpt]: 1, [FUNCTION.ait]: 2, [FUNCTION.mptEx]: 3 };
/** The BTT has room for 15, but libzvbi reads no more. */
const MOST_LINKS = 8;
const LINKS_PER_ROW = 5;
const TITLES_PER_PAGE = 46;
/** Magazine F ends a list of links, and E fills it out. */
const END = new Array<number>(8).fill(nibble(0xf));
const UNUSED = new Array<number>(8).fill(nibble(0xe));

/** Magazine, tens, units, four of subcode, and a type. */
const linkTo = (id: string, subcode: number, type: number): number[] =>
  [...`${id}${hex(subcode, 4)}${type}`].map((digit) => nibble(Number.parseInt(digit, 16)));

/** The first page of each magazine begins a block, and the first of each further ten a group. */
function kindsOf(pages: readonly Listing[]): Map<string, number> {
  const kinds = new Map<string, number>();
  let previous = '';
  for (const { id, isSubtitle } of pages) {
    const begins = (digits: number): boolean => id.slice(0, digits) !== previous.slice(0, digits);
    const kind = begins(2) ? KIND.group : KIND.normal;
    if (isSubtitle) kinds.set(id, KIND.subtitles);
    else {
      kinds.set(id, begins(1) ? KIND.block : kind);
      previous = id;
    }
  }
  return kinds;
}

function buildAit(id: string, entries: readonly Listing[], charset: number): AirPage {
  const title = (text: string): Uint8Array => codesOfText(text.padEnd(TITLE_LENGTH));
  const codes = entries.flatMap((page) => [...linkTo(page.id, 0, 0), ...title(page.title || `Page ${page.id}`)]);
  if (entries.length % 2) codes.push(...END, ...title(''));
  return tablePage(id, { function: FUNCTION.ait, coding: CODING.groups, charset }, codes);
}

/** The BTT, then its AITs. The author's own tables are linked ahead of those, and no page of theirs is displaced. */
export function buildTop(all: ReadonlyMap<string, Listing>, initialPage: string): AirPage[] {
  const sorted = [...all.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  const pages = sorted.filter((page) => /^\d+$/.test(page.id) && page.function === 0);
  const kinds = kindsOf(pages);
  const links = sorted
    .flatMap(({ id, subcode, function: pageFunction }) => {
      const type = LINK_TYPES[pageFunction];
      return type ? [linkTo(id, subcode, type)] : [];
    })
    .slice(0, MOST_LINKS);
  const free = [...'123456789ABC'].map((digit) => `1F${digit}`).filter((id) => !all.has(id));
  const numbers = free.slice(0, MOST_LINKS - links.length);

  const heads = ({ id }: Listing): boolean => kinds.get(id) === KIND.block || kinds.get(id) === KIND.group;
  const named = [...pages.filter(heads), ...pages.filter((page) => !heads(page) && page.title)]
    .slice(0, TITLES_PER_PAGE * numbers.length)
    .sort((a, b) => Number(a.id) - Number(b.id));
  const aits = numbers.slice(0, Math.ceil(named.length / TITLES_PER_PAGE)).map((id, index) => {
    const entries = named.slice(index * TITLES_PER_PAGE, (index + 1) * TITLES_PER_PAGE);
    return buildAit(id, entries, all.get(initialPage)?.option ?? 0);
  });

  links.push(...aits.map(({ page }) => linkTo(page, 0, 2)), END);
  while (links.length % LINKS_PER_ROW) links.push(UNUSED);
  const codes = Array.from({ length: 800 }, (_, index) => {
    const id = String(100 + index);
    const kind = kinds.get(id) ?? KIND.absent;
    const step = kind === KIND.normal ? 2 : Number(kind >= KIND.block);
    return nibble(kind + ((all.get(id)?.subpages ?? 0) > 1 ? step : 0));
  });
  return [tablePage(BTT, { function: FUNCTION.btt, coding: CODING.nibbles }, [...codes, ...links.flat()]), ...aits];
}
