// A plane is one byte of every cell of every frame. Each byte is stored as its difference from a guess.

/** What a cell's character and colour are: those of its predecessor, a space, or stored. */
export const STATE = { same: 0, space: 1, stored: 2 } as const;

export interface Layout {
  columns: number;
  /** Cells in a frame. */
  size: number;
  /** For each frame, how many cells further on than in its predecessor the picture has moved. */
  shifts: ArrayLike<number>;
  /** Without these, every cell is stored. */
  states?: Uint8Array;
  /** Known only for the planes of characters, which a picture often chooses by brightness. */
  colors?: Uint32Array;
}

/** The guesses, by their numbers in the file. From `kept` on they suit indexes, for which a near miss is no use. */
export const PREDICTORS = [
  'none',
  'left',
  'before',
  'leftChange',
  'gradient',
  'kept',
  'above',
  'mean',
  'luma',
] as const;
export type Predictor = (typeof PREDICTORS)[number];

/** How far back a cell's predecessor is. */
export const distanceOf = ({ size, shifts }: Layout, frame: number): number => Math.max(1, size + shifts[frame]);

function toneOf(predictor: Predictor, color: number): number {
  const [red, green, blue] = [color >> 16, (color >> 8) & 255, color & 255];
  return predictor === 'mean' ? Math.floor((red + green + blue) / 3) : (77 * red + 150 * green + 29 * blue) >> 8;
}

/** Cells outside the plane count as 0. */
function guess(predictor: Predictor, plane: Uint8Array, at: number, before: number, columns: number): number {
  const value = (index: number): number => (index >= 0 ? plane[index] : 0);
  switch (predictor) {
    case 'left':
      return value(at - 1);
    case 'above':
      return value(at - columns);
    case 'leftChange':
      return value(at - 1) + value(before) - value(before - 1);
    case 'gradient':
      return value(at - 1) + value(at - columns) - value(at - columns - 1);
    case 'before':
    case 'kept':
      return value(before);
    default:
      return 0;
  }
}

/** Swaps 0 with the guess, and so is its own inverse. */
const swap = (value: number, guessed: number): number => (value === guessed ? 0 : value || guessed);
const swaps = (predictor: Predictor): boolean => PREDICTORS.indexOf(predictor) >= PREDICTORS.indexOf('kept');

/** `settle` gives a stored cell's value. A space takes no room, and is whatever was guessed. */
function walk(
  predictor: Predictor,
  length: number,
  layout: Layout,
  settle: (at: number, guessed: number) => number,
): Uint8Array {
  const { columns, size, states } = layout;
  const colors = predictor === 'mean' || predictor === 'luma' ? layout.colors : undefined;
  const plane = new Uint8Array(length);
  const lastOfTone = new Uint8Array(256);
  for (let at = 0, frame = 0; at < length; frame++) {
    const back = distanceOf(layout, frame);
    for (const end = at + size; at < end; at++) {
      if (states?.[at] === STATE.same) {
        plane[at] = at < back ? 0 : plane[at - back];
        continue;
      }
      const tone = colors ? toneOf(predictor, colors[at]) : 0;
      const guessed = colors ? lastOfTone[tone] : guess(predictor, plane, at, at - back, columns) & 255;
      plane[at] = states?.[at] === STATE.space ? guessed : settle(at, guessed);
      lastOfTone[tone] = plane[at];
    }
  }
  return plane;
}

/** The predictor's number, then the differences. */
export function packPlane(predictor: Predictor, values: Uint8Array, layout: Layout): Uint8Array {
  const packed = new Uint8Array(values.length + 1).fill(PREDICTORS.indexOf(predictor), 0, 1);
  const isSwapped = swaps(predictor);
  let length = 1;
  walk(predictor, values.length, layout, (at, guessed) => {
    packed[length++] = isSwapped ? swap(values[at], guessed) : values[at] - guessed;
    return values[at];
  });
  return packed.subarray(0, length);
}

export function unpackPlane(predictor: Predictor, next: () => number, length: number, layout: Layout): Uint8Array {
  const isSwapped = swaps(predictor);
  return walk(predictor, length, layout, (_, guessed) => (isSwapped ? swap(next(), guessed) : next() + guessed));
}
