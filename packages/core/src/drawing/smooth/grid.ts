import { columnsOf, GRID_HEIGHT, MAX_COLUMNS, type Picture } from '../picture.ts';

const MARGIN = 5;
/** The distance between rows in a `Grid`. Its margin lets code look at neighbours without testing for the edge. */
export const STRIDE = 2 * MAX_COLUMNS + 2 * MARGIN;
export const OUTSIDE = 255;

/** What happens at a vertex where blocks of one colour touch only by their corners. */
export const LINK = { none: 0, falling: 1, rising: 2, frozen: 3 } as const;

/** A picture's blocks. A vertex has the index of the block to its lower right. */
export interface Grid {
  width: number;
  colours: Uint8Array;
  kinds: Uint8Array;
  links: Uint8Array;
}

export const indexAt = (x: number, y: number): number => (y + MARGIN) * STRIDE + x + MARGIN;
export const xOf = (index: number): number => (index % STRIDE) - MARGIN;
export const yOf = (index: number): number => Math.floor(index / STRIDE) - MARGIN;

function isChequer(colours: Uint8Array, vertex: number): boolean {
  const colour = colours[vertex];
  return (
    colour === colours[vertex - STRIDE - 1] &&
    colours[vertex - 1] === colours[vertex - STRIDE] &&
    colour !== colours[vertex - 1]
  );
}

/** Chequering over an area, or along a border, is shading. It is not a mesh of thin lines. */
function isDither(colours: Uint8Array, vertex: number): boolean {
  for (const step of [1, STRIDE]) {
    let length = 1;
    for (let at = vertex + step; isChequer(colours, at); at += step) length++;
    for (let at = vertex - step; isChequer(colours, at); at -= step) length++;
    if (length >= 5) return true;
  }
  let nearby = 0;
  for (let y = -2; y <= 2; y++) for (let x = -2; x <= 2; x++) if (isChequer(colours, vertex + y * STRIDE + x)) nearby++;
  return nearby >= 9;
}

/** A block with no neighbour of its colour, or with too many at its corners to be part of a line. */
function isSpeck(colours: Uint8Array, block: number): boolean {
  const colour = colours[block];
  if (colours[block - 1] === colour || colours[block + 1] === colour) return false;
  if (colours[block - STRIDE] === colour || colours[block + STRIDE] === colour) return false;
  const corners = [-STRIDE - 1, -STRIDE + 1, STRIDE - 1, STRIDE + 1].filter((step) => colours[block + step] === colour);
  return corners.length === 0 || corners.length > 2;
}

/** Among specks, blocks touch by chance. Joining them would draw lines that the artist did not. */
function isStipple(colours: Uint8Array, vertex: number): boolean {
  let specks = 0;
  for (let y = -4; y < 4; y++) for (let x = -4; x < 4; x++) if (isSpeck(colours, vertex + y * STRIDE + x)) specks++;
  return specks >= 5;
}

function countNear(colours: Uint8Array, vertex: number, colour: number): number {
  let count = 0;
  for (let y = -3; y < 3; y++) for (let x = -3; x < 3; x++) if (colours[vertex + y * STRIDE + x] === colour) count++;
  return count;
}

/** Whether a block is the corner of a solid shape that reaches away from the vertex, by `across` and `down`. */
function isSolid(colours: Uint8Array, block: number, across: number, down: number): boolean {
  const colour = colours[block];
  return (
    colours[block + across] === colour && colours[block + down] === colour && colours[block + across + down] === colour
  );
}

function linkAt(colours: Uint8Array, vertex: number): number {
  const topLeft = vertex - STRIDE - 1;
  const topRight = vertex - STRIDE;
  const bottomLeft = vertex - 1;
  // Two solid shapes that touch by their corners stay two shapes.
  const falls =
    colours[topLeft] === colours[vertex] &&
    !(isSolid(colours, topLeft, -1, -STRIDE) && isSolid(colours, vertex, 1, STRIDE));
  const rises =
    colours[topRight] === colours[bottomLeft] &&
    !(isSolid(colours, topRight, 1, -STRIDE) && isSolid(colours, bottomLeft, -1, STRIDE));
  if (isChequer(colours, vertex) && (isDither(colours, vertex) || isStipple(colours, vertex))) return LINK.frozen;
  if (!falls) return rises ? LINK.rising : LINK.none;
  if (!rises) return LINK.falling;
  // The rarer colour is the line, and the other its background; on a tie, the brighter.
  const difference = countNear(colours, vertex, colours[vertex]) - countNear(colours, vertex, colours[topRight]);
  return (difference || (colours[topRight] & 7) - (colours[vertex] & 7)) < 0 ? LINK.falling : LINK.rising;
}

export function gridOf(picture: Picture): Grid {
  const size = STRIDE * (GRID_HEIGHT + 2 * MARGIN + 1);
  const width = 2 * columnsOf(picture);
  const grid = {
    width,
    colours: new Uint8Array(size).fill(OUTSIDE),
    kinds: new Uint8Array(size),
    links: new Uint8Array(size),
  };
  const { colours } = grid;
  for (let y = 0; y < GRID_HEIGHT; y++) {
    colours.set(picture.colours.subarray(y * width, (y + 1) * width), indexAt(0, y));
    grid.kinds.set(picture.kinds.subarray(y * width, (y + 1) * width), indexAt(0, y));
  }
  for (let y = 1; y < GRID_HEIGHT; y++) {
    for (let vertex = indexAt(1, y), end = indexAt(width, y); vertex < end; vertex++) {
      const colour = colours[vertex];
      if (colour === colours[vertex - 1] || colour === colours[vertex - STRIDE]) continue;
      const topLeft = colours[vertex - STRIDE - 1];
      if (topLeft !== colours[vertex - 1] && topLeft !== colours[vertex - STRIDE])
        grid.links[vertex] = linkAt(colours, vertex);
    }
  }
  return grid;
}
