// Edits to codes just as they are, with no thought for how the rest of the row will look. Frames are never changed in
// place: undo and merging keep the old ones.
import type { Rectangle } from '@edgefax/core/compose';
import { blocksOfCode, codeOfBlocks, isMosaicCode, Pen, penAfter, SPACE } from '@edgefax/core/internal';
import { COLUMNS, type Frame, ROWS, rowOf } from '@edgefax/core/pages';
import { Refused } from '../refused.ts';
import { cellAt, contains, isInFrame, type Position, positionOf, positionsIn } from './area.ts';
import { isCharacter, marksOf, withMarks } from './marks.ts';
import { remembered } from './remembered.ts';

/** What is in force at each cell of a row, and last at its end. A code that acts on its own cell has done so. */
export const pensOf = remembered((frame, row): Pen[] => {
  const codes = rowOf(frame.codes, row);
  const pens: Pen[] = [];
  const last = penAfter(codes, row, (pen, column) => {
    // Along a word, nothing changes.
    const isSame = column > 0 && codes[column] >= SPACE && codes[column - 1] >= SPACE && !pen.mosaic;
    pens.push(isSame ? pens[column - 1] : Object.assign(new Pen(), pen));
  });
  return [...pens, last];
});

export const isInMosaics = (frame: Frame, { row, column }: Position): boolean => pensOf(frame, row)[column].mosaic;

/** A cell's six blocks. Undefined if it holds a letter or a control code. */
export function blocksAt(frame: Frame, place: Position): number | undefined {
  const code = frame.codes[cellAt(place)];
  return code >= SPACE && isMosaicCode(code) && isInMosaics(frame, place) ? blocksOfCode(code) : undefined;
}

/** By cell, new codes. Any character that X/26 put over those cells goes, or it would hide them. */
export function withCodes(frame: Frame, changes: ReadonlyMap<number, number>): Frame {
  const codes = frame.codes.slice();
  for (const [cell, code] of changes) codes[cell] = code;
  const kept = marksOf(frame).filter((mark) => !(isCharacter(mark) && changes.has(cellAt(mark))));
  return withMarks({ ...frame, codes }, kept);
}

export const withCode = (frame: Frame, place: Position, code: number): Frame =>
  withCodes(frame, new Map([[cellAt(place), code]]));

export function withBlocks(frame: Frame, places: Position[], change: (blocks: number) => number): Frame {
  const changes = places.flatMap((place): [number, number][] => {
    const blocks = blocksAt(frame, place);
    return blocks === undefined ? [] : [[cellAt(place), codeOfBlocks(change(blocks))]];
  });
  return withCodes(frame, new Map(changes));
}

export function cleared(frame: Frame, area: Rectangle): Frame {
  const codes = frame.codes.slice();
  for (const place of positionsIn(area).filter(isInFrame)) codes[cellAt(place)] = SPACE;
  return withMarks(
    { ...frame, codes },
    marksOf(frame).filter((mark) => mark.kind === 'page' || mark.kind === 'row' || !contains(area, mark)),
  );
}

/** Sends each cell, with its triplets and anchors, to some others or to none. What is left empty is blank. */
export function moved(frame: Frame, targetsOf: (place: Position) => Position[]): Frame {
  const targets = (place: Position): Position[] => targetsOf(place).filter(isInFrame);
  const codes = new Uint8Array(frame.codes.length).fill(SPACE);
  for (const [cell, code] of frame.codes.entries())
    for (const target of targets(positionOf(cell))) codes[cellAt(target)] = code;
  const marks = marksOf(frame).flatMap((mark) => {
    if (mark.kind === 'page') return [{ ...mark, row: targets(mark)[0]?.row ?? mark.row }];
    if (mark.kind === 'row')
      return targets({ row: mark.row, column: COLUMNS / 2 }).map(({ row }) => ({ ...mark, row }));
    return targets(mark).map((target) => ({ ...mark, ...target }));
  });
  const anchors = frame.anchors?.flatMap((anchor) =>
    targets(anchor).map((target) => ({ ...anchor, ...target, width: Math.min(anchor.width, COLUMNS - target.column) })),
  );
  return withMarks({ ...frame, codes, ...(anchors && { anchors }) }, marks);
}

/** A form's fields go with their rows. */
function withFieldsMoved(frame: Frame, rowsOf: (row: number) => number[]): Frame {
  const { viewdata } = frame;
  const form = viewdata?.['response-data'];
  if (!viewdata || !form?.['response-fields']) return frame;
  const fields = form['response-fields'].map((field) => {
    const [vpos] = rowsOf(field.vpos);
    if (vpos === undefined) throw new Refused(`Row ${field.vpos} has one of the form’s fields, which would be lost.`);
    return { ...field, vpos };
  });
  return { ...frame, viewdata: { ...viewdata, 'response-data': { ...form, 'response-fields': fields } } };
}

/** The Fastext prompts in row 24, and a viewdata frame's message in row 23, stay while the rows above them move. */
function movedRows(frame: Frame, from: number, rowsOf: (row: number) => number[]): Frame {
  const last = Math.max(from, ROWS - (frame.viewdata ? 3 : 2));
  const targetsOf = (row: number): number[] =>
    row < from || row > last ? [row] : rowsOf(row).filter((each) => each <= last);
  return withFieldsMoved(
    moved(frame, ({ row, column }) => targetsOf(row).map((each) => ({ row: each, column }))),
    targetsOf,
  );
}

export const withRowInserted = (frame: Frame, at: number): Frame => movedRows(frame, at, (row) => [row + 1]);

export const withRowDeleted = (frame: Frame, at: number): Frame =>
  movedRows(frame, at, (row) => (row === at ? [] : [row - 1]));

export const withRowDoubled = (frame: Frame, at: number): Frame =>
  movedRows(frame, at, (row) => (row === at ? [row, row + 1] : [row + 1]));

/** Moves the rest of a row one cell: right to open a space, or left to delete a cell. */
export function withRowSlid(frame: Frame, from: Position, step: 1 | -1): Frame {
  const isRest = ({ row, column }: Position): boolean => row === from.row && column >= from.column;
  const slid = moved(frame, ({ row, column }) => {
    if (!isRest({ row, column })) return [{ row, column }];
    return column + step < from.column ? [] : [{ row, column: column + step }];
  });
  // A row's colour belongs to none of its cells.
  const others = marksOf(slid).filter(({ kind }) => kind !== 'row');
  return withMarks(slid, [...marksOf(frame).filter(({ kind }) => kind === 'row'), ...others]);
}

/** Moves an area's mosaics by one block. Control codes and letters stay, and blocks that fall on them are lost. */
export function withBlocksShifted(frame: Frame, area: Rectangle, across: number, down: number): Frame {
  const before = new Map(positionsIn(area).map((place) => [cellAt(place), blocksAt(frame, place)]));
  const isSet = (x: number, y: number): boolean => {
    const place = { row: Math.floor(y / 3), column: x >> 1 };
    return contains(area, place) && ((before.get(cellAt(place)) ?? 0) & (1 << (2 * (y % 3) + (x & 1)))) !== 0;
  };
  const changes = new Map<number, number>();
  for (const [cell, old] of before) {
    const { row, column } = positionOf(cell);
    let blocks = 0;
    for (let block = 0; block < 6; block++)
      if (isSet(2 * column + (block & 1) - across, 3 * row + (block >> 1) - down)) blocks |= 1 << block;
    if (old !== undefined && blocks !== old) changes.set(cell, codeOfBlocks(blocks));
  }
  return withCodes(frame, changes);
}
