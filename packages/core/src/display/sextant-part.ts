import { blocksOf, SEXTANTS } from '../charsets/sextants.ts';
import type { Cell } from './cell.ts';

/** The part of a large mosaic that a cell shows is itself a sextant. */
export function sextantPart({ char, height, width }: Cell): string | undefined {
  const blocks = blocksOf(char);
  if (blocks === undefined) return undefined;
  const rows = { normal: [0, 1, 2], top: [0, 0, 1], bottom: [1, 2, 2] }[height];
  const columns = { normal: [0, 1], left: [0, 0], right: [1, 1] }[width];
  return SEXTANTS[
    [0, 1, 2, 3, 4, 5].reduce(
      (part, block) => part | (((blocks >> (2 * rows[block >> 1] + columns[block & 1])) & 1) << block),
      0,
    )
  ];
}
