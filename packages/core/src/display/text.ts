import { blocksOf } from '../charsets/sextants.ts';
import type { Cell, Cells } from './cell.ts';

/** What to include when cells are turned into text. */
export interface TextOptions {
  /** Whether concealed characters are included. */
  reveal: boolean;
  /** Whether mosaics are included, as sextants. Screen readers are better off without. */
  mosaics: boolean;
}

/** A cell's character as running text has it: a large character counts once, at its top left. */
export function textOfCell(cell: Cell, { reveal, mosaics }: TextOptions): string {
  const isMosaic = blocksOf(cell.char) !== undefined;
  if ((cell.conceal && !reveal) || (isMosaic && !mosaics)) return ' ';
  return !isMosaic && (cell.height === 'bottom' || cell.width === 'right') ? ' ' : cell.char;
}

/** A string for each row, without its trailing spaces. */
export function textOfCells(cells: Cells, options: TextOptions): string[] {
  return cells.map((row) =>
    row
      .map((cell) => textOfCell(cell, options))
      .join('')
      .trimEnd(),
  );
}
