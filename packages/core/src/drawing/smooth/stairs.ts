// Which corners of a contour are the steps of a slope or curve, and how far along each side to cut them.
import { KIND } from '../picture.ts';
import { AHEAD_LEFT, AHEAD_RIGHT, type Run, STEP } from './contours.ts';
import { type Grid, LINK, OUTSIDE, STRIDE } from './grid.ts';

/** A run, with what is decided about it and about the corner at its start. */
export interface Side extends Run {
  previous: Side;
  next: Side;
  /** The length in the artist's blocks, which double height and double width stretch. */
  size: number;
  /** Whether the contour turns one way into it and the other way out, as on a staircase. */
  zigzag: boolean;
  /** Whether it is the riser of a step. Slopes pass through these. */
  riser: boolean;
  /** Whether its corner may not be cut, and whether it is. */
  fixed: boolean;
  cut: boolean;
  /** How much of its length the cuts at its start and at its end take. */
  head: number;
  tail: number;
}

/** The longest tread that still reads as part of a slope. */
const MAX_TREAD = 14;
/** Steps up to this size, three or more in a row, are a slope drawn coarsely. */
const MAX_COARSE = 3;

/** The block in the right angle of a side's corner, which a cut paints over. */
export function blockInCorner({ vertex, direction, convex }: Run): number {
  return vertex + (convex ? AHEAD_RIGHT : AHEAD_LEFT)[direction];
}

function isFixed({ colours, kinds, links }: Grid, run: Run): boolean {
  const { vertex } = run;
  if (links[vertex] === LINK.frozen || kinds[blockInCorner(run)] & KIND.glyph) return true;
  if (colours[vertex] === OUTSIDE || colours[vertex - STRIDE - 1] === OUTSIDE) return true;
  // Where only backgrounds meet, the corner is part of the page's layout.
  return !((kinds[vertex] | kinds[vertex - 1] | kinds[vertex - STRIDE] | kinds[vertex - STRIDE - 1]) & KIND.mosaic);
}

function sizeOf({ kinds }: Grid, { vertex, direction, length }: Run): number {
  const kind = kinds[vertex + AHEAD_RIGHT[direction]] | kinds[vertex + AHEAD_LEFT[direction]];
  return kind & (direction & 1 ? KIND.tall : KIND.wide) ? length / 2 : length;
}

/** Whether a staircase carries on over `tread` to `beyond`. */
function carriesOn(tread: Side, beyond: Side): boolean {
  return tread.zigzag && (tread.size <= 1 || (tread.size <= MAX_TREAD && beyond.zigzag && beyond.size <= 1));
}

const isTip = ({ zigzag, size, convex }: Side, ofConvex: boolean): boolean =>
  !zigzag && size <= 1 && convex === ofConvex;

/** Whether two unit sides lie between two arms of a cross, as in a letter t or a star. */
function isCrook(first: Side, second: Side): boolean {
  return (
    second.zigzag &&
    first.zigzag &&
    first.size <= 1 &&
    second.size <= 1 &&
    isTip(first.previous, first.convex) &&
    isTip(second.next, first.convex)
  );
}

function isFineRiser(side: Side): boolean {
  const { size, previous, next } = side;
  if (size > 1 || isCrook(previous, side) || isCrook(side, next)) return false;
  // A lone step is a slope only between long sides. Beside a short one it is a serif, a bump or a notch.
  return (
    carriesOn(previous, previous.previous) || carriesOn(next, next.next) || Math.min(previous.size, next.size) >= 3
  );
}

function isCoarse(side: Side): boolean {
  return side.zigzag && side.size <= MAX_COARSE;
}

function isCoarseRiser(side: Side): boolean {
  const { previous, next } = side;
  if (!isCoarse(side) || side.size > Math.min(previous.size, next.size)) return false;
  const before = isCoarse(previous) ? 1 + Number(isCoarse(previous.previous)) : 0;
  const after = isCoarse(next) ? 1 + Number(isCoarse(next.next)) : 0;
  return (
    before + after >= 3 ||
    (before === 2 && isCoarse(previous.previous.previous)) ||
    (after === 2 && isCoarse(next.next.next))
  );
}

/** How far a cut reaches along `side`, given the side across its corner and the one beyond that. */
function reach(side: Side, across: Side, beyond: Side, isTread: boolean): number {
  const half = side.length / 2;
  if (side.riser || (isTread && across.riser && side.size <= MAX_TREAD)) return half;
  // A curve eases into a straight side over about the length of its last tread, so that boxes do not bulge.
  const isSlope = beyond.zigzag && (beyond.riser || beyond.previous.riser === beyond.next.riser);
  const blocks = across.riser ? Math.min(beyond.size, isSlope ? MAX_TREAD / 2 : 2) : 0.9;
  return Math.min(half, (blocks * side.length) / side.size);
}

/** How far the block beside a side keeps its colour, walking from one end. A cut must not spread that colour further. */
function sameColourFor({ colours }: Grid, side: Side, fromEnd: boolean, most: number): number {
  const step = STEP[side.direction];
  const first = side.vertex + AHEAD_LEFT[side.direction] + (fromEnd ? (side.length - 1) * step : 0);
  let blocks = 1;
  while (blocks < most && colours[first + (fromEnd ? -blocks : blocks) * step] === colours[first]) blocks++;
  return Math.min(blocks, most);
}

/** -0 is no integer to a JavaScript engine. Starting from 0, the first fraction would have all this compiled again. */
function sideOf(grid: Grid, run: Run): Side {
  const { vertex, direction, length, convex } = run;
  const unlinked = undefined as unknown as Side;
  const side = {
    vertex,
    direction,
    length,
    convex,
    previous: unlinked,
    next: unlinked,
    size: -0,
    zigzag: false,
    riser: false,
    fixed: isFixed(grid, run),
    cut: false,
    head: -0,
    tail: -0,
  };
  side.size = sizeOf(grid, run);
  return side;
}

/** Gives no sides for a contour that has no corner to cut, as one around a background has not. */
export function planCuts(grid: Grid, runs: Run[]): Side[] {
  if (runs.every((run) => isFixed(grid, run))) return [];
  const sides: Side[] = [];
  for (const run of runs) sides.push(sideOf(grid, run));
  let last = sides[sides.length - 1];
  for (const side of sides) {
    side.previous = last;
    last.next = side;
    last.zigzag = last.convex !== side.convex;
    last = side;
  }
  for (const side of sides)
    side.riser = side.zigzag && !side.fixed && !side.next.fixed && (isFineRiser(side) || isCoarseRiser(side));
  // A small square corner between two steps is the steepest part of a curve.
  const isBetweenSteps = ({ previous, next, fixed }: Side): boolean =>
    !fixed && previous.previous.riser && next.riser && !previous.riser;
  for (const side of sides.filter(
    (each) => !each.riser && isCoarse(each) && isCoarse(each.previous) && isBetweenSteps(each),
  ))
    side.riser = true;
  for (const side of sides) {
    // A line that hangs together by corners needs widening there, whatever its shape.
    const isJoint = !side.convex && grid.links[side.vertex] !== LINK.none;
    side.cut = !side.fixed && (side.riser || side.previous.riser || isJoint);
  }
  for (const side of sides) {
    const { previous, next } = side;
    const isTread = side.zigzag && previous.riser && next.riser;
    if (side.cut) side.head = reach(side, previous, previous.previous, isTread);
    if (next.cut) side.tail = reach(side, next, next.next, isTread);
    if (side.cut && side.convex) side.head = sameColourFor(grid, side, false, side.head);
    if (next.cut && next.convex) side.tail = sameColourFor(grid, side, true, side.tail);
  }
  return sides;
}
