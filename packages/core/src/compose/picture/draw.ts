// Pictures into mosaics: each row gets the codes of least squared error.
import { blocksOfCode } from '../../charsets/sextants.ts';
import { ATTRIBUTE, isColourCode, isMosaicCode } from '../../model/attributes.ts';
import { COLUMNS, type Frame, isBlank, ROWS, rowOf } from '../../model/frame.ts';
import { type Bitmap, type Fit, fitToBlocks } from '../resample.ts';
import { type PenState, ROW_START, type RowProblem, SEPARATED, solveRow } from '../solver.ts';

/** In cells. */
export interface Rectangle {
  column: number;
  row: number;
  width: number;
  height: number;
}

/** Where `drawPicture` draws, and how. */
export interface PictureOptions {
  /** Rows 1 to 24 unless given. */
  rectangle?: Rectangle | undefined;
  fit?: Fit | undefined;
  dither?: boolean | undefined;
  /** Lets rows use separated mosaics, which give half tones. */
  separated?: boolean | undefined;
  /** Lets rows use black mosaics, which older televisions ignore. */
  black?: boolean | undefined;
}

const WHOLE_PAGE: Rectangle = { column: 0, row: 1, width: COLUMNS, height: ROWS - 1 };
const COLOURS = [0, 1, 2, 3, 4, 5, 6, 7];
/** The eye's share of each of red, green and blue, in sixteenths. */
const WEIGHTS = [5, 9, 2];
/** How much of its block a separated mosaic covers. */
const COVERAGE = 0.5;
/** More than any row's error, which is at most 255² for each of 240 blocks. */
const SPOILS_THE_REST = 2 ** 24;
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/** The cost of showing a block of some red, green and blue as `fg` over `bg`, covering a share of it. */
export function blockError(rgb: ArrayLike<number>, at: number, fg: number, bg: number, share: number): number {
  let error = 0;
  for (let channel = 0; channel < 3; channel++) {
    const shown = 255 * (share * ((fg >> channel) & 1) + (1 - share) * ((bg >> channel) & 1));
    error += WEIGHTS[channel] * (rgb[at + channel] - shown) ** 2;
  }
  return Math.round(error / 16);
}

/** `rgb` is three rows of blocks, two to a column. */
export function pictureRow(
  rgb: ArrayLike<number>,
  columns: number,
  { separated, black }: PictureOptions,
  start = ROW_START,
): RowProblem {
  const kinds = separated || start.separated ? 2 : 1;
  const solid = new Int32Array(columns * 6 * 8);
  const indexOf = (column: number, block: number): number =>
    3 * ((block >> 1) * 2 * columns + 2 * column + (block & 1));
  for (let at = 0; at < solid.length; at++)
    solid[at] = blockError(rgb, indexOf(Math.floor(at / 48), (at >> 3) % 6), at & 7, 0, 1);
  // A separated blank is a blank, so it is not listed.
  const mosaics = Array.from({ length: 64 * kinds }, (_, mosaic) => mosaic).filter((mosaic) => mosaic !== SEPARATED);
  return {
    columns,
    start,
    foregrounds: black || start.fg === 0 ? COLOURS : COLOURS.slice(1),
    backgrounds: COLOURS,
    mosaics,
    allowHold: true,
    mosaicCosts(column, fg, bg, costs) {
      const cell = column * 48;
      costs[0] = 0;
      for (let block = 0; block < 6; block++) costs[0] += solid[cell + 8 * block + bg];
      for (let kind = 0; kind < kinds; kind++) {
        const base = 63 * kind;
        for (let block = 0; block < 6; block++) {
          const lit = kind ? blockError(rgb, indexOf(column, block), fg, bg, COVERAGE) : solid[cell + 8 * block + fg];
          const bit = 1 << block;
          const more = lit - solid[cell + 8 * block + bg];
          costs[base + bit] = costs[0] + more;
          for (let rest = 1; rest < bit; rest++) costs[base + bit + rest] = costs[base + rest] + more;
        }
      }
    },
  };
}

function penAfter(codes: Uint8Array): PenState {
  const pen = { ...ROW_START };
  for (const code of codes) {
    if (isColourCode(code))
      Object.assign(pen, { fg: code & 7, held: code < ATTRIBUTE.mosaicColour ? undefined : (pen.held ?? 0) });
    else if (code === ATTRIBUTE.newBackground || code === ATTRIBUTE.blackBackground)
      pen.bg = code === ATTRIBUTE.newBackground ? pen.fg : 0;
    else if (code === ATTRIBUTE.hold || code === ATTRIBUTE.release) pen.hold = code === ATTRIBUTE.hold;
    else if (code === ATTRIBUTE.separated || code === ATTRIBUTE.contiguous)
      pen.separated = code === ATTRIBUTE.separated;
    else if (pen.held !== undefined && isMosaicCode(code))
      pen.held = blocksOfCode(code) && blocksOfCode(code) + SEPARATED * Number(pen.separated);
  }
  return pen;
}

/** What is to the right of a picture must look as it did, so the picture has to leave the colours as it found them there. */
function costOfLeaving(codes: Uint8Array, end: number): RowProblem['endCost'] {
  if (end === COLUMNS) return undefined;
  const wanted = penAfter(codes.subarray(0, end));
  const isEmpty = isBlank(codes.subarray(end));
  const key = ({ fg, bg, held, hold, separated }: PenState): string =>
    String(isEmpty ? bg : [fg, bg, held === undefined, hold, separated]);
  return (state) => (key(state) === key(wanted) ? 0 : SPOILS_THE_REST);
}

/** Draws a picture into a frame, leaving all outside the rectangle as it looks. */
export function drawPicture(frame: Frame, bitmap: Bitmap, options: PictureOptions = {}): void {
  const { column, row: top, width, height } = options.rectangle ?? WHOLE_PAGE;
  if (Math.min(column, top, width - 2, height - 1) < 0 || column + width > COLUMNS || top + height > ROWS)
    throw new RangeError(
      `the rectangle must be at least 2 cells wide, and lie within ${COLUMNS} columns and ${ROWS} rows`,
    );
  const rgb = fitToBlocks(bitmap, 2 * width, 3 * height, options.fit ?? 'contain', 2);
  // The pattern is fixed rather than diffused, so that each row is still a problem of its own.
  for (let at = 0; options.dither && at < rgb.length; at++) {
    const [x, y] = [Math.floor(at / 3) % (2 * width), Math.floor(at / (6 * width))];
    // Half tones need less help, and a colour that teletext has needs none.
    const strength = Math.min(options.separated ? 4 : 9, rgb[at] / 4, (255 - rgb[at]) / 4);
    rgb[at] += strength * (BAYER[4 * (y & 3) + (x & 3)] - 7.5);
  }
  for (let row = 0; row < height; row++) {
    const codes = rowOf(frame.codes, top + row);
    const problem = pictureRow(rgb.subarray(18 * width * row), width, options, penAfter(codes.subarray(0, column)));
    const endCost = costOfLeaving(codes, column + width);
    codes.set(solveRow(endCost ? { ...problem, endCost } : problem).codes, column);
  }
}
