import { GRID_HEIGHT } from '../picture.ts';
import { type Grid, indexAt, LINK, STRIDE } from './grid.ts';

/** By direction (east, south, west, north): one step, and the block ahead of a vertex on the right and on the left. */
export const STEP = [1, STRIDE, -1, -STRIDE];
export const AHEAD_RIGHT = [0, -1, -STRIDE - 1, -STRIDE];
export const AHEAD_LEFT = [-STRIDE, 0, -1, -STRIDE - 1];

/** A straight stretch of a contour, and the corner at which it starts. */
export interface Run {
  vertex: number;
  direction: number;
  length: number;
  /** Whether the contour turned right into this run, so that the corner sticks out of the shape. */
  convex: boolean;
}

/** Follows the edge of a shape, keeping it on the right, from the top left corner of one of its blocks. */
function follow({ colours, links }: Grid, start: number, visited: Uint8Array): Run[] {
  const colour = colours[start];
  const runs: Run[] = [];
  let vertex = start;
  let direction = 0;
  let length = 0;
  let lead = 0;
  do {
    if (direction === 0) visited[vertex] = 1;
    vertex += STEP[direction];
    length++;
    const goesOn = colours[vertex + AHEAD_RIGHT[direction]] === colour;
    const isLinked = links[vertex] === (direction & 1 ? LINK.falling : LINK.rising);
    const turnsLeft = colours[vertex + AHEAD_LEFT[direction]] === colour && (goesOn || isLinked);
    if (goesOn && !turnsLeft) continue;
    if (runs.length === 0) lead = length;
    else runs[runs.length - 1].length = length;
    direction = (direction + (turnsLeft ? 3 : 1)) & 3;
    runs.push({ vertex, direction, length: 0, convex: !turnsLeft });
    length = 0;
  } while (vertex !== start || direction !== 0);
  runs[runs.length - 1].length = length + lead;
  return runs;
}

/** Calls `each` with every closed contour of every colour. An edge between two colours is in a contour of each. */
export function traceContours(grid: Grid, each: (runs: Run[], colour: number) => void): void {
  const { colours } = grid;
  const visited = new Uint8Array(colours.length);
  for (let y = 0; y < GRID_HEIGHT; y++) {
    for (let block = indexAt(0, y), end = block + grid.width; block < end; block++) {
      if (!visited[block] && colours[block] !== colours[block - STRIDE])
        each(follow(grid, block, visited), colours[block]);
    }
  }
}
