// Places in a frame. A cell is numbered along each row from the top left.
import type { Rectangle } from '@edgefax/core/compose';
import { COLUMNS, ROWS } from '@edgefax/core/pages';

export interface Position {
  row: number;
  column: number;
}

export const cellAt = ({ row, column }: Position): number => row * COLUMNS + column;
export const positionOf = (cell: number): Position => ({ row: Math.floor(cell / COLUMNS), column: cell % COLUMNS });

export const isInFrame = ({ row, column }: Position): boolean =>
  row >= 0 && row < ROWS && column >= 0 && column < COLUMNS;

export function keptInFrame({ row, column }: Position): Position {
  return { row: Math.max(0, Math.min(ROWS - 1, row)), column: Math.max(0, Math.min(COLUMNS - 1, column)) };
}

export function rectangleBetween(a: Position, b: Position): Rectangle {
  return {
    row: Math.min(a.row, b.row),
    column: Math.min(a.column, b.column),
    width: Math.abs(a.column - b.column) + 1,
    height: Math.abs(a.row - b.row) + 1,
  };
}

export function contains({ row, column, width, height }: Rectangle, place: Position): boolean {
  return place.row >= row && place.row < row + height && place.column >= column && place.column < column + width;
}

/** Row by row, including any that lie outside the frame. */
export function positionsIn({ row, column, width, height }: Rectangle): Position[] {
  return Array.from({ length: width * height }, (_, index) => ({
    row: row + Math.floor(index / width),
    column: column + (index % width),
  }));
}
