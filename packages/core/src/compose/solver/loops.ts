// The loops that take most of the time. As functions of their own they are small enough to be compiled early.
import { FORBIDDEN } from './problem.ts';

/** More than any row can cost. With one more cell's cost it still fits in an Int32. */
export const NEVER = 48 * FORBIDDEN;

/** Without a branch, since a processor cannot predict these choices. */
export function least(a: number, b: number): number {
  const difference = (b - a) | 0;
  return (a + (difference & (difference >> 31))) | 0;
}

export function leastOf(costs: Int32Array, first: number, end: number): number {
  let best = NEVER;
  for (let at = first; at < end; at++) best = least(best, costs[at]);
  return best;
}

export function leastSum(shown: Int32Array, look: number, rest: Int32Array, next: number, count: number): number {
  let best = NEVER;
  for (let kind = 0; kind < count; kind++) best = least(best, (shown[(look + kind) | 0] + rest[(next + kind) | 0]) | 0);
  return best;
}

/** Lowers each of `costs` to the one in its place in `rest`, counting from `at`. */
export function lowerTo(costs: Int32Array, rest: Int32Array, at: number): void {
  for (let kind = 0; kind < costs.length; kind++) costs[kind] = least(costs[kind], rest[(at + kind) | 0]);
}

/** Sets each of a run to what is shown and what comes `after`, or to `most`. A `mask` of 0 shows a blank, and one of -1 each kind. */
export function setToSums(
  rest: Int32Array,
  here: number,
  shown: Int32Array,
  look: number,
  mask: number,
  after: Int32Array,
  most: number,
): void {
  for (let kind = 0; kind < after.length; kind++)
    rest[(here + kind) | 0] = least(most, (shown[(look + (kind & mask)) | 0] + after[kind]) | 0);
}

/** Lowers each of a run to what is shown and what comes in the `next`. */
export function lowerToSums(
  rest: Int32Array,
  here: number,
  shown: Int32Array,
  look: number,
  mask: number,
  next: number,
  count: number,
): void {
  for (let kind = 0; kind < count; kind++) {
    const at = (here + kind) | 0;
    rest[at] = least(rest[at], (shown[(look + (kind & mask)) | 0] + rest[(next + kind) | 0]) | 0);
  }
}
