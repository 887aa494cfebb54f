// What keys and pasted text do at the cursor.
import { wrap } from '@edgefax/core/compose';
import { blocksOf } from '@edgefax/core/display';
import { codeOfBlocks, isColourCode, isMosaicCode, SPACE } from '@edgefax/core/internal';
import { ATTRIBUTE, COLUMNS, type Frame, ROWS } from '@edgefax/core/pages';
import type { Editor, Outcome } from '../editor.ts';
import { cellAt, type Position, positionOf, positionsIn } from '../frame/area.ts';
import { isInMosaics, withBlocks, withCode, withRowSlid } from '../frame/codes.ts';
import { BlockGrid } from '../paint/block-grid.ts';
import { isEmptyLook, looksOf, plainLook } from '../paint/looks.ts';
import { repaint } from '../paint/repaint.ts';
import { placeFixedCode, type Typed, typeCode, typePainted } from '../paint/text.ts';
import { isFixedCode } from '../paint/tidy.ts';
import { Refused } from '../refused.ts';
import { clearSelection } from './blocks.ts';

const TAB_STOP = 4;
const IN_MOSAICS = 'Mosaics are in force here, so small letters and digits show as blocks.';

/** In paint mode, a row that double height hides is passed over. */
function rowAfter({ isPainting }: Editor, frame: Frame, row: number): number {
  return isPainting && new BlockGrid(frame).isCovered(row + 1) ? row + 2 : row + 1;
}

/** In paint mode, so is the right half of a wide letter. */
function columnAfter({ isPainting }: Editor, frame: Frame, { row, column }: Position): number {
  const isWide = isPainting && new BlockGrid(frame).blockAt({ x: 2 * column + 2, y: 3 * row })?.place.column === column;
  return column + (isWide ? 2 : 1);
}

function placeAfter(editor: Editor, frame: Frame, { row, column }: Position): Position {
  const next = columnAfter(editor, frame, { row, column });
  if (next < COLUMNS) return { row, column: next };
  const below = rowAfter(editor, frame, row);
  // In paint mode, words do not run on over whatever is in the next row.
  const isOpen = below < ROWS && (!editor.isPainting || looksOf(frame, below).every(isEmptyLook));
  return isOpen ? { row: below, column: 0 } : { row, column };
}

function typed(editor: Editor, frame: Frame, place: Position, char: string): Typed {
  const { around, brush } = editor;
  if (editor.isPainting) {
    if (new BlockGrid(frame).isCovered(place.row))
      throw new Refused('The row above is of double height, and hides this one.', [cellAt(place)]);
    return typePainted(frame, place, char, brush.colour, around);
  }
  const room = editor.isInserting ? withRowSlid(frame, place, 1) : frame;
  const blocks = blocksOf(char);
  const result =
    blocks === undefined
      ? typeCode(room, place, char, around)
      : { frame: withCode(room, place, codeOfBlocks(blocks)), unmet: [], column: place.column };
  const at = { row: place.row, column: result.column };
  const isLost = blocks === undefined && isInMosaics(result.frame, at) && isMosaicCode(result.frame.codes[cellAt(at)]);
  return isLost ? { ...result, note: IN_MOSAICS } : result;
}

const charsOf = (text: string): string[] => [...text.normalize('NFC').replace(/\p{Cc}|\p{Cf}|\ufe0f/gu, '')];

export function typeText(editor: Editor, text: string): void {
  editor.anchor = undefined;
  for (const char of charsOf(text)) {
    editor.edit((before) => {
      const { column, ...result } = typed(editor, before, editor.cursor, char);
      return { ...result, cursor: placeAfter(editor, result.frame, { row: editor.cursor.row, column }) };
    });
  }
}

/** Lines start in the cursor's column. Those that are too long for the row, or the selection, are wrapped. */
export function pasteText(editor: Editor, text: string): void {
  const { row: top, column: left } = editor.area;
  const needsCode = editor.isPainting && editor.brush.colour !== 7 && left === 0;
  const width = (editor.selection?.width ?? COLUMNS - left) - Number(needsCode);
  const lines = text
    .replace(/(\r\n|\r|\n)$/, '')
    .split(/\r\n|\r|\n/)
    .map((line) =>
      charsOf(line.replaceAll('\t', ' '.repeat(TAB_STOP)))
        .join('')
        .trimEnd(),
    )
    .flatMap((line) => ([...line].length <= width ? [line] : wrap(line, Math.max(1, width))));
  editor.anchor = undefined;
  editor.edit((before) => {
    const outcome: Required<Outcome> = { frame: before, unmet: [], note: '', cursor: editor.cursor };
    let row = top;
    let done = 0;
    for (; done < lines.length && row < (top < ROWS - 1 ? ROWS - 1 : ROWS); done++) {
      pasteLine(editor, outcome, { row, column: left + Number(needsCode) }, lines[done]);
      row = rowAfter(editor, outcome.frame, row);
    }
    const unplaced = lines.length - done;
    return unplaced === 0
      ? outcome
      : { ...outcome, note: `The last ${unplaced === 1 ? 'line' : `${unplaced} lines`} did not fit.` };
  });
}

function pasteLine(editor: Editor, outcome: Required<Outcome>, { row, column: first }: Position, line: string): void {
  let column = first;
  for (const char of line) {
    if (column >= COLUMNS) {
      outcome.note = `The end of row ${row} did not fit.`;
      return;
    }
    try {
      const result = typed(editor, outcome.frame, { row, column }, char);
      outcome.frame = result.frame;
      outcome.unmet.push(...result.unmet);
      outcome.note = result.note ?? outcome.note;
      column = result.column;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      outcome.unmet.push(cellAt({ row, column }));
      outcome.note = error.message;
    }
    column = columnAfter(editor, outcome.frame, { row, column });
    outcome.cursor = { row, column };
  }
}

/** A control code, or the solid block. */
export function putCode(editor: Editor, code: number): void {
  editor.anchor = undefined;
  // A colour code is the mark of someone who is placing their own.
  if (isColourCode(code)) editor.brush = { ...editor.brush, tool: 'codes' };
  editor.edit((before) => {
    const { cursor, isPainting, isInserting } = editor;
    const { frame, column } =
      isPainting && isFixedCode(code)
        ? placeFixedCode(before, cursor, code)
        : {
            frame: withCode(isInserting && !isPainting ? withRowSlid(before, cursor, 1) : before, cursor, code),
            column: cursor.column,
          };
    const note =
      code === ATTRIBUTE.startBox || code === ATTRIBUTE.endBox ? 'A box code works only as one of a pair.' : '';
    return { frame, note, cursor: placeAfter(editor, before, { row: cursor.row, column }) };
  });
}

export function changeBlocks(editor: Editor, change: (blocks: number) => number): void {
  editor.edit((frame) => withBlocks(frame, positionsIn(editor.area), change));
}

export function newLine(editor: Editor, column = 0): void {
  editor.moveTo({ row: rowAfter(editor, editor.frame, editor.cursor.row), column });
}

export function insertSpace(editor: Editor): void {
  if (editor.isPainting) typeText(editor, ' ');
  else
    editor.edit((frame) => ({
      frame: withRowSlid(frame, editor.cursor, 1),
      cursor: placeAfter(editor, frame, editor.cursor),
    }));
}

/** In paint mode the cell is emptied. Otherwise the rest of the row closes up. */
function without(editor: Editor, frame: Frame, cursor: Position): Outcome {
  if (!editor.isPainting) return { frame: withRowSlid(frame, cursor, -1), cursor };
  const look = looksOf(frame, cursor.row)[cursor.column];
  if (isFixedCode(frame.codes[cellAt(cursor)]) && frame.codes[cellAt(cursor)] !== ATTRIBUTE.switchSet)
    return { frame: withCode(frame, cursor, SPACE), cursor };
  return { ...repaint(frame, new Map([[cellAt(cursor), plainLook(look.paper)]])), cursor };
}

export function deleteBack(editor: Editor): void {
  const { cursor } = editor;
  if (editor.selection) clearSelection(editor);
  else if (cursor.column === 0) editor.moveTo(positionOf(Math.max(0, cellAt(cursor) - 1)));
  else editor.edit((frame) => without(editor, frame, { row: cursor.row, column: cursor.column - 1 }));
}

export function deleteForward(editor: Editor): void {
  if (editor.selection) clearSelection(editor);
  else editor.edit((frame) => without(editor, frame, editor.cursor));
}
