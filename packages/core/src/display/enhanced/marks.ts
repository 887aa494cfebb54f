import { COLUMNS, ROWS } from '../../model/frame.ts';
import { ATTRIBUTE_MODE, type Mark } from '../../packets/triplet-list.ts';
import { ALL_COLUMNS, areaEnd } from './areas.ts';
import type { Layer } from './objects.ts';
import { placeOf } from './surface.ts';

/** A layer's marks by their place on the screen, in the order in which they came. */
export type MarksByPlace = Map<number, Mark[]>;

/** An object keeps to the area of its first mark, and panels have no row 0. `isShown` says which rows may be written in. */
export function marksOf(layers: Layer[], isShown: (row: number) => boolean): MarksByPlace {
  const marks: MarksByPlace = new Map();
  for (const { list, row: top, column: left } of layers) {
    const end = areaEnd(left + (list.marks[0]?.column ?? 0));
    for (const mark of list.marks) {
      const row = top + mark.row;
      const column = left + mark.column;
      if (row >= ROWS || column >= ALL_COLUMNS || areaEnd(column) !== end || !isShown(row)) continue;
      if (row === 0 && column >= COLUMNS) continue;
      const here = marks.get(placeOf(row, column));
      if (here) here.push(mark);
      else marks.set(placeOf(row, column), [mark]);
    }
  }
  return marks;
}

export const placesOf = (marks: MarksByPlace): number[] => [...marks.keys()].sort((a, b) => a - b);

/** The font style at each place that has one. One lasts until the next in its row, and may repeat in rows below. */
export function fontsOf(marks: MarksByPlace): Map<number, number> {
  const fonts = new Map<number, number>();
  const fontAt = (at: number): Mark | undefined =>
    marks
      .get(at)
      ?.filter(({ mode }) => mode === ATTRIBUTE_MODE.font)
      .pop();
  for (const start of placesOf(marks)) {
    const data = fontAt(start)?.data;
    if (data === undefined) continue;
    const column = start % ALL_COLUMNS;
    const end = start - column + areaEnd(column);
    for (let at = start; at < end && (at === start || !fontAt(at)); at++)
      for (let below = 0; below <= data >> 4; below++) fonts.set(at + below * ALL_COLUMNS, data & 7);
  }
  return fonts;
}
