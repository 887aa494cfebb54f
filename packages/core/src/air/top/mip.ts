// The magazine inventory page, mFD (EN 300 706 clause 11.3): what kind of page each number has.
import { COLUMNS } from '../../model/frame.ts';
import { CODING } from '../../packets/coding.ts';
import { hex } from '../../packets/packet.ts';
import type { AirPage } from '../page.ts';
import { FUNCTION, type Listing, nibble, tablePage } from './table-page.ts';

const CODE = { absent: 0, counted: 0x50, subtitles: 0x70, oddSubcodes: 0x79, notPublic: 0x80 } as const;
/** By page function: objects, downloaded characters, the MOT and MIP, then TOP's tables. */
const DATA_CODES = [undefined, undefined, 0xe6, 0xe6, 0xe5, 0xe5, 0xe7, 0xe7, 0xfe, 0xfe, 0xfe, 0xfe];
/** Rows 15-24 hold the counts that are too large for a code. */
const COUNTS_PER_ROW = 13;
const MOST_COUNTS = 10 * COUNTS_PER_ROW;

export const mipOf = (magazine: number): string => `${magazine}FD`;

function codeOf(page: Listing | undefined): number {
  if (!page) return CODE.absent;
  if (page.function > 0) return DATA_CODES[page.function] ?? CODE.notPublic;
  if (page.isSubtitle) return CODE.subtitles + page.option;
  return page.subpages === 1 && page.subcode > 1 ? CODE.oddSubcodes : Math.min(page.subpages, CODE.counted);
}

const range = (first: number, count: number): number[] => Array.from({ length: count }, (_, index) => first + index);
const pagesIn = (tens: number[], units: number[]): number[] =>
  tens.flatMap((ten) => units.map((unit) => 16 * ten + unit));

/** The pages of rows 1-14. Those that end in a decimal digit come first. */
const ROWS = [
  ...range(0, 8).map((row) => pagesIn(range(2 * row, 2), range(0, 10))),
  ...range(0, 6).map((row) => pagesIn(range(3 * row, row < 5 ? 3 : 1), range(10, 6))),
];

const asRow = (nibbles: number[]): number[] => range(0, COLUMNS).map((column) => nibble(nibbles[column] ?? 0));

export function buildMip(magazine: number, pages: ReadonlyMap<string, Listing>): AirPage {
  const counts: number[] = [];
  const rows = ROWS.map((numbers) =>
    numbers.flatMap((number) => {
      const page = pages.get(`${magazine}${hex(number, 2)}`);
      let code = codeOf(page);
      if (page && code === CODE.counted && counts.push(page.subpages) > MOST_COUNTS) code--;
      return [code, code >> 4];
    }),
  );
  for (let at = 0; at < Math.min(counts.length, MOST_COUNTS); at += COUNTS_PER_ROW)
    rows.push([0, ...counts.slice(at, at + COUNTS_PER_ROW).flatMap((count) => [count, count >> 4, count >> 8])]);
  return tablePage(mipOf(magazine), { function: FUNCTION.mip, coding: CODING.nibbles }, rows.flatMap(asRow));
}
