import { type Cells, decodeFrame } from '@edgefax/core/display';
import type { Frame } from '@edgefax/core/pages';

/** Frames are never changed in place, so what is worked out from a row of one holds for as long as the frame does. */
export function remembered<T>(work: (frame: Frame, row: number) => T): (frame: Frame, row?: number) => T {
  const known = new WeakMap<Frame, T[]>();
  return (frame, row = 0) => {
    const rows = known.get(frame) ?? [];
    known.set(frame, rows);
    rows[row] ??= work(frame, row);
    return rows[row];
  };
}

/** At Level 1.5. */
export const cellsOf: (frame: Frame) => Cells = remembered((frame) => decodeFrame(frame));
