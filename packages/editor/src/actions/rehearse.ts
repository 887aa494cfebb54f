import type { Frame } from '@edgefax/core/pages';
import { Editor } from '../editor.ts';
import { pressKey } from './keys.ts';
import { beginStroke } from './stroke.ts';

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
  const stroke = beginStroke(editor, { x: 20, y: 3 * row + 1 });
  stroke.move({ x: 24, y: 3 * row + 1 });
  stroke.end();
  yield editor;
}
