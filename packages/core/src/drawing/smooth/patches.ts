// Smooth mosaics. The page's blocks are drawn as they are, and then a patch is painted over each corner that is a
// step in a slope or curve. `docs/casting.md` has the rules in words.
import { KIND, type Picture } from '../picture.ts';
import { AHEAD_LEFT, traceContours } from './contours.ts';
import { type Grid, gridOf, indexAt, STRIDE, xOf, yOf } from './grid.ts';
import { blockInCorner, planCuts, type Side } from './stairs.ts';

/** The area between a corner and a cubic curve that cuts it off, in blocks. */
export interface Patch {
  colour: number;
  /** x and y of the corner, the curve's start, its two control points, and its end. */
  points: number[];
}

const DX = [1, 0, -1, 0];
const DY = [0, 1, 0, -1];
/** Control points lie this share of the chord from their ends, which makes a quarter turn nearly a circle. */
const HANDLE = 0.37;
/** A slope may cross a riser this near to either end, as a share of its length. */
const SLACK = 0.25;

const meets = (side: Side): boolean => side.cut && side.next.cut && side.head + side.tail > side.length - 1e-6;
const xAlong = (side: Side, distance: number): number => xOf(side.vertex) + DX[side.direction] * distance;
const yAlong = (side: Side, distance: number): number => yOf(side.vertex) + DY[side.direction] * distance;
const between = (a: number, b: number, value: number): number =>
  Math.min(Math.max(a, b), Math.max(Math.min(a, b), value));

/** Pulls the line taut: an uneven staircase would otherwise give a wavy slope. */
function tighten(sides: Side[]): void {
  const crossed = sides.filter((side) => side.zigzag && meets(side) && meets(side.previous) && meets(side.next));
  for (let pass = 0; pass < 3; pass++) {
    for (const side of crossed) {
      const straight = side.previous.tail / (side.previous.tail + side.next.head);
      const share = (side.head / side.length + Math.min(1 - SLACK, Math.max(SLACK, straight))) / 2;
      side.head = share * side.length;
      side.tail = side.length - side.head;
    }
  }
}

/** The curve's heading where it crosses or joins a side, as an angle from the side's own direction. */
function slant(side: Side): number {
  if (!side.zigzag || !meets(side)) return 0;
  const angle = (Math.atan2(side.previous.tail, side.head) + Math.atan2(side.next.head, side.tail)) / 2;
  return side.convex ? -angle : angle;
}

function colourOf({ colours }: Grid, side: Side, own: number): number {
  if (!side.convex) return own;
  // Where three colours meet, the one that ends at this corner carries on under the slope.
  const after = colours[side.vertex + AHEAD_LEFT[side.direction]];
  const opposite = colours[side.vertex + AHEAD_LEFT[side.previous.direction]];
  return after === opposite ? colours[side.vertex + AHEAD_LEFT[(side.direction + 2) & 3]] : after;
}

function coversGlyph({ kinds }: Grid, points: number[]): boolean {
  const right = Math.max(points[2], points[8]);
  const bottom = Math.max(points[3], points[9]);
  for (let row = Math.floor(Math.min(points[3], points[9])); row < bottom; row++) {
    for (let column = Math.floor(Math.min(points[2], points[8])); column < right; column++)
      if (kinds[indexAt(column, row)] & KIND.glyph) return true;
  }
  return false;
}

function pointsOf(side: Side): number[] {
  const { previous } = side;
  const fromX = xAlong(previous, previous.length - previous.tail);
  const fromY = yAlong(previous, previous.length - previous.tail);
  const toX = xAlong(side, side.head);
  const toY = yAlong(side, side.head);
  const handle = HANDLE * Math.hypot(previous.tail, side.head);
  const leaving = (previous.direction * Math.PI) / 2 + slant(previous);
  const arriving = (side.direction * Math.PI) / 2 + slant(side);
  // Keeping the control points within the cut's own box keeps the curve from overshooting.
  return [
    xOf(side.vertex),
    yOf(side.vertex),
    fromX,
    fromY,
    between(fromX, toX, fromX + handle * Math.cos(leaving)),
    between(fromY, toY, fromY + handle * Math.sin(leaving)),
    between(fromX, toX, toX - handle * Math.cos(arriving)),
    between(fromY, toY, toY - handle * Math.sin(arriving)),
    toX,
    toY,
  ];
}

/** A run of cut corners that make one unbroken line. */
interface Slope {
  corners: Side[];
  colour: number;
  /** Among all that were found. An old browser's sort does not keep it. */
  order: number;
}

function slopesOf(sides: Side[], colour: number, into: Slope[]): void {
  const starts = sides.filter((side) => side.cut && !meets(side.previous));
  if (starts.length === 0) into.push({ corners: sides, colour, order: into.length });
  for (const start of starts) {
    const corners = [start];
    for (let side = start; meets(side); side = side.next) corners.push(side.next);
    into.push({ corners, colour, order: into.length });
  }
}

/** The patches that smooth a picture's mosaics, in the order in which to paint them. */
export function smoothPatches(picture: Picture): Patch[] {
  const grid = gridOf(picture);
  const slopes: Slope[] = [];
  traceContours(grid, (runs, colour) => {
    if (runs.length === 4 && runs[0].convex) return;
    const sides = planCuts(grid, runs);
    if (!sides.some((side) => side.cut)) return;
    tighten(sides);
    slopesOf(sides, colour, slopes);
  });

  // The colours on both sides of an edge each propose a line for it. The longer line is the one that the eye follows.
  slopes.sort((a, b) => b.corners.length - a.corners.length || a.order - b.order);
  const taken = new Uint8Array(grid.colours.length);
  const patches: Patch[] = [];
  for (const { corners, colour } of slopes) {
    for (const side of corners) {
      const offset = side.vertex - blockInCorner(side);
      const quadrant = (offset & 1) | (offset >= STRIDE ? 2 : 0);
      // A cut rules out those beside it at the same vertex, but not the one opposite.
      if (taken[side.vertex] & ~(1 << (quadrant ^ 3))) continue;
      taken[side.vertex] |= 1 << quadrant;
      const points = pointsOf(side);
      if (!coversGlyph(grid, points)) patches.push({ colour: colourOf(grid, side, colour), points });
    }
  }
  return patches.reverse();
}
