// Triplets address 72 columns: the page, the right panel from 40, and the left one, which ends at 71 (EN 300 706 12.5).
import { COLUMNS } from '../../model/frame.ts';

export const PANEL_COLUMNS = 16;
export const ALL_COLUMNS = COLUMNS + 2 * PANEL_COLUMNS;

/** The column after the last of the area that a column is in. Nothing crosses from one area into the next. */
export function areaEnd(column: number): number {
  if (column < COLUMNS) return COLUMNS;
  return column < COLUMNS + PANEL_COLUMNS ? COLUMNS + PANEL_COLUMNS : ALL_COLUMNS;
}
