import { type Cells, decodeFrame } from '@edgefax/core/display';
import type { Frame } from '@edgefax/core/pages';

/** Enough for the sides of a merge. What undo's frames held on to would make the collector's pauses longer than a frame. */
const MOST_FRAMES = 4;

/** Frames are never changed in place, so what is worked out from a row of one holds. It is kept for the last few. */
export function remembered<T>(work: (frame: Frame, row: number) => T): (frame: Frame, row?: number) => T {
  const known: { frame: Frame; rows: T[] }[] = [];
  return (frame, row = 0) => {
    const at = known.findIndex((each) => each.frame === frame);
    if (at !== 0) known.unshift(at < 0 ? { frame, rows: [] } : known.splice(at, 1)[0]);
    if (known.length > MOST_FRAMES) known.pop();
    const { rows } = known[0];
    rows[row] ??= work(frame, row);
    return rows[row];
  };
}

/** At Level 1.5. */
export const cellsOf: (frame: Frame) => Cells = remembered((frame) => decodeFrame(frame));

/** Whether the row above is of double height, and so hides this one. */
export const isCovered = (frame: Frame, row: number): boolean =>
  cellsOf(frame)[row]?.some(({ height }) => height === 'bottom') ?? false;
