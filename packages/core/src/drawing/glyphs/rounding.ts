import type { Bitmap } from './bitmaps.ts';

/** Closed polygons as x, y, x, y… from 0 to 1 across the cell, clockwise around what is filled. */
export type Outline = number[][];

/** A dot's side. */
const DOT = 100;
/** How much a diagonal stroke trims from a dot's corner to be as thick as a straight one: 1 − √½. */
const TRIM = 29;
const STOPS = [0, TRIM, DOT - TRIM, DOT];
/** A dot's corners, clockwise from the top left. */
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Joins polygons into their outline, by dropping each edge that two of them share. */
class Union {
  private readonly edges = new Map<number, number[]>();

  add(points: number[][]): void {
    const keys = points.map(([x, y]) => x * 4096 + y);
    for (const [index, from] of keys.entries()) {
      const to = keys[(index + 1) % keys.length];
      const opposite = this.edges.get(to) ?? [];
      if (opposite.includes(from)) opposite.splice(opposite.indexOf(from), 1);
      else this.edges.set(from, [...(this.edges.get(from) ?? []), to]);
    }
  }

  loops(): number[][][] {
    const loops: number[][][] = [];
    for (const [start, targets] of this.edges) {
      while (targets.length > 0) {
        const loop: number[][] = [];
        let at = start;
        do {
          loop.push([at >> 12, at & 4095]);
          at = this.edges.get(at)?.pop() ?? start;
        } while (at !== start);
        const bends = loop.filter(([x, y], index) => {
          const before = loop[(index + loop.length - 1) % loop.length];
          const after = loop[(index + 1) % loop.length];
          return (x - before[0]) * (after[1] - y) !== (y - before[1]) * (after[0] - x);
        });
        loops.push(bends);
      }
    }
    return loops;
  }
}

/** The point `distance` along a dot's side, which starts at the corner of the same number. */
function along(x: number, y: number, side: number, distance: number): number[] {
  const from = CORNERS[side & 3];
  const to = CORNERS[(side + 1) & 3];
  return [(x + from[0]) * DOT + (to[0] - from[0]) * distance, (y + from[1]) * DOT + (to[1] - from[1]) * distance];
}

/** A bitmap with the SAA5050's character rounding: dots that touch by their corners become a diagonal stroke. */
export function roundedOutline({ width, rows }: Bitmap): Outline {
  const isSet = (x: number, y: number): boolean => x >= 0 && x < width && ((rows[y] ?? 0) >> (width - 1 - x)) % 2 === 1;
  const union = new Union();
  for (let y = 0; y < rows.length; y++) {
    for (let x = 0; x < width; x++) {
      // Around each corner: the dot beside, the dot above or below, and the one diagonally across.
      const around = CORNERS.map(([right, down]) =>
        [isSet(x + 2 * right - 1, y), isSet(x, y + 2 * down - 1), isSet(x + 2 * right - 1, y + 2 * down - 1)]
          .map(Number)
          .join(''),
      );
      if (isSet(x, y)) {
        const isTrimmed = (corner: number): boolean =>
          around[corner] === '000' && (around[(corner + 1) & 3] === '001' || around[(corner + 3) & 3] === '001');
        union.add(
          CORNERS.flatMap((_, side) => STOPS.slice(isTrimmed(side) ? 1 : 0, 3).map((stop) => along(x, y, side, stop))),
        );
        continue;
      }
      for (const corner of [0, 1, 2, 3].filter((each) => around[each] === '110')) {
        union.add([
          ...STOPS.slice(1, 3).map((stop) => along(x, y, corner + 3, stop)),
          ...STOPS.slice(0, 3).map((stop) => along(x, y, corner, stop)),
        ]);
      }
    }
  }
  return union.loops().map((loop) => loop.flatMap(([x, y]) => [x / (DOT * width), y / (DOT * rows.length)]));
}
