// A picture's rows of Level 1 codes: each gets those of least cost.
import { penAfter } from '../../display/row.ts';
import { COLUMNS, type Frame, isBlank, rowOf } from '../../model/frame.ts';
import { type PenState, ROW_START, type RowProblem, SEPARATED, solveRow, stateOfPen } from '../solver/index.ts';
import type { BlockCosts } from './costs.ts';
import { blockAt, type PictureOptions, type Rectangle } from './options.ts';

const COLOURS = [0, 1, 2, 3, 4, 5, 6, 7];
/** More than any row's error, which is under 2¹⁷ for each of 240 blocks. */
const SPOILS_THE_REST = 2 ** 25;

/** `row` counts from the top of the picture, which is `columns` cells wide. */
export function pictureRow(
  costsOf: BlockCosts,
  row: number,
  columns: number,
  { separated, black }: PictureOptions,
  start = ROW_START,
): RowProblem {
  const kinds = separated || start.separated || (start.held ?? 0) >= SEPARATED ? 2 : 1;
  // A separated blank is a blank, so it is not listed.
  const mosaics = Array.from({ length: 64 * kinds }, (_, mosaic) => mosaic).filter((mosaic) => mosaic !== SEPARATED);
  const pair = new Float64Array(2);
  const more = new Int32Array(6);
  return {
    columns,
    start,
    foregrounds: black || start.fg === 0 ? COLOURS : COLOURS.slice(1),
    backgrounds: COLOURS,
    mosaics,
    allowHold: true,
    mosaicCosts(column, fg, bg, costs) {
      for (let kind = 0; kind < kinds; kind++) {
        let blank = 0;
        for (let block = 0; block < 6; block++) {
          pair[0] = pair[1] = 0;
          costsOf(blockAt(columns, row, column, block), fg, bg, kind === 1, pair);
          blank += pair[0] | 0;
          more[block] = (pair[1] | 0) - (pair[0] | 0);
        }
        if (kind === 0) costs[0] = blank;
        const base = 63 * kind;
        for (let block = 0; block < 6; block++) {
          const bit = 1 << block;
          costs[base + bit] = blank + more[block];
          for (let rest = 1; rest < bit; rest++) costs[base + bit + rest] = costs[base + rest] + more[block];
        }
      }
    },
  };
}

/** What is to the right of a picture must look as it did, so the picture has to leave the colours as it found them there. */
function costOfLeaving(codes: Uint8Array, row: number, end: number): RowProblem['endCost'] {
  if (end === COLUMNS) return undefined;
  const wanted = stateOfPen(penAfter(codes.subarray(0, end), row));
  const isEmpty = isBlank(codes.subarray(end));
  const key = ({ fg, bg, held, hold, separated }: PenState): string =>
    String(isEmpty ? bg : [fg, bg, held === undefined, hold, separated]);
  return (state) => (key(state) === key(wanted) ? 0 : SPOILS_THE_REST);
}

/** A frame's codes with the picture in its rectangle. */
export function solvePicture(
  frame: Frame,
  { column, row: top, width, height }: Rectangle,
  costsOf: BlockCosts,
  options: PictureOptions,
): Uint8Array {
  const all = frame.codes.slice();
  for (let row = 0; row < height; row++) {
    const codes = rowOf(all, top + row);
    const start = stateOfPen(penAfter(codes.subarray(0, column), top + row));
    const problem = pictureRow(costsOf, row, width, options, start);
    const endCost = costOfLeaving(codes, top + row, column + width);
    codes.set(solveRow(endCost ? { ...problem, endCost } : problem).codes, column);
  }
  return all;
}
