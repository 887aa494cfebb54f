import type { Bitmap } from './bitmaps.ts';

/** Closed polygons as x, y, x, y… from 0 to 1 across the cell, clockwise around what is filled. */
export type Outline = number[][];

/** A dot's side. */
const DOT = 100;
/** How much a diagonal stroke trims from a dot's corner to be as thick as a straight one: 1 − √½. */
const TRIM = 29;
const STOPS = [0, TRIM, DOT - TRIM];
/** A dot's corners, clockwise from the top left. */
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Which dots are set around a corner. */
const AROUND = { nothing: 0, diagonal: 1, bothSides: 6 };

/** A point is one number, with its x above these bits. */
const Y_BITS = 12;
const xOf = (point: number): number => point >> Y_BITS;
const yOf = (point: number): number => point & ((1 << Y_BITS) - 1);

function isBend(before: number, at: number, after: number): boolean {
  return (xOf(at) - xOf(before)) * (yOf(after) - yOf(at)) !== (yOf(at) - yOf(before)) * (xOf(after) - xOf(at));
}

/** Joins polygons into their outline, by dropping each edge that two of them share. */
class Union {
  private readonly edges = new Map<number, number[]>();

  add(points: number[]): void {
    for (let index = 0; index < points.length; index++) {
      const from = points[index];
      const to = points[(index + 1) % points.length];
      const opposite = this.edges.get(to);
      if (opposite?.includes(from)) opposite.splice(opposite.indexOf(from), 1);
      else if (this.edges.has(from)) this.edges.get(from)?.push(to);
      else this.edges.set(from, [to]);
    }
  }

  loops(): number[][] {
    const loops: number[][] = [];
    this.edges.forEach((targets, start) => {
      while (targets.length > 0) {
        const loop: number[] = [];
        let at = start;
        do {
          loop.push(at);
          at = this.edges.get(at)?.pop() ?? start;
        } while (at !== start);
        const { length } = loop;
        loops.push(
          loop.filter((point, index) => isBend(loop[(index + length - 1) % length], point, loop[(index + 1) % length])),
        );
      }
    });
    return loops;
  }
}

/** Adds the stops, from the `first`, along a dot's side. That starts at the corner of the same number. */
function addSide(points: number[], x: number, y: number, side: number, first: number): void {
  const from = CORNERS[side & 3];
  const to = CORNERS[(side + 1) & 3];
  for (let stop = first; stop < STOPS.length; stop++) {
    const across = (x + from[0]) * DOT + (to[0] - from[0]) * STOPS[stop];
    points.push((across << Y_BITS) + (y + from[1]) * DOT + (to[1] - from[1]) * STOPS[stop]);
  }
}

/** A bitmap with the SAA5050's character rounding: dots that touch by their corners become a diagonal stroke. */
export function roundedOutline({ width, rows }: Bitmap): Outline {
  const dot = (x: number, y: number): number =>
    x >= 0 && x < width && y >= 0 && y < rows.length ? (rows[y] >> (width - 1 - x)) & 1 : 0;
  /** As bits: the dot beside, the dot above or below, and the one diagonally across. */
  function around(x: number, y: number, corner: number): number {
    const otherX = x + 2 * CORNERS[corner & 3][0] - 1;
    const otherY = y + 2 * CORNERS[corner & 3][1] - 1;
    return 4 * dot(otherX, y) + 2 * dot(x, otherY) + dot(otherX, otherY);
  }
  const isTrimmed = (x: number, y: number, corner: number): boolean =>
    around(x, y, corner) === AROUND.nothing &&
    (around(x, y, corner + 1) === AROUND.diagonal || around(x, y, corner + 3) === AROUND.diagonal);
  const union = new Union();
  function addDot(x: number, y: number): void {
    const points: number[] = [];
    for (let side = 0; side < 4; side++) addSide(points, x, y, side, Number(isTrimmed(x, y, side)));
    union.add(points);
  }
  function fillCorners(x: number, y: number): void {
    for (let corner = 0; corner < 4; corner++) {
      if (around(x, y, corner) !== AROUND.bothSides) continue;
      const points: number[] = [];
      addSide(points, x, y, corner + 3, 1);
      addSide(points, x, y, corner, 0);
      union.add(points);
    }
  }
  for (let y = 0; y < rows.length; y++) for (let x = 0; x < width; x++) (dot(x, y) ? addDot : fillCorners)(x, y);
  return union.loops().map((loop) => loop.flatMap((at) => [xOf(at) / (DOT * width), yOf(at) / (DOT * rows.length)]));
}
