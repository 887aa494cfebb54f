import { codeOfBlocks } from '@edgefax/core/internal';
import { ATTRIBUTE, COLUMNS, type Frame } from '@edgefax/core/pages';
import { Editor } from '../editor.ts';
import { cellAt } from '../frame/area.ts';
import { withCodes } from '../frame/codes.ts';
import { pressKey } from './keys.ts';
import { beginStroke } from './stroke.ts';

/** The solver takes another path for a row of many different mosaics, which a stroke can make of any row. */
function withBusyRow(frame: Frame, row: number): Frame {
  const codeAt = (column: number): number =>
    column % 8 === 0 ? ATTRIBUTE.mosaicColour + 2 + ((row + column) % 3) : codeOfBlocks((row + 11 * column) % 64);
  const columns = Array.from({ length: COLUMNS }, (_, column) => column);
  return withCodes(frame, new Map(columns.map((column) => [cellAt({ row, column }), codeAt(column)])));
}

function drawIn(editor: Editor, row: number): void {
  const stroke = beginStroke(editor, { x: 20, y: 3 * row + 1 });
  stroke.move({ x: 24, y: 3 * row + 1 });
  stroke.end();
}

/** Types and draws on a copy of a frame, in a row from 0 to 23. It pauses after each step, to give the editor that did it. */
export function* rehearse(frame: Frame, row: number): Generator<Editor> {
  const editor = new Editor({ id: '100', frames: [frame] });
  editor.moveTo({ row, column: (7 * row) % 36 });
  for (const key of ['A', ' ', 'Enter']) pressKey(editor, { key });
  yield editor;
  editor.setBrush({ tool: 'brush', colour: 1 });
  editor.moveTo({ row, column: (11 * row) % 36 });
  for (const key of ['B', ' ']) pressKey(editor, { key });
  yield editor;
  if (row % 2 === 1) editor.edit((had) => ({ frame: withBusyRow(had, row) }));
  drawIn(editor, row);
  yield editor;
}
