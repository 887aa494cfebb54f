import type { Frame } from '@edgefax/core/pages';
import { Editor } from '../editor.ts';
import { beginStroke } from './stroke.ts';
import { typeText } from './typing.ts';

/** Types and draws on a copy of a frame, in a row from 0 to 23, and throws the result away. */
export function rehearse(frame: Frame, row: number): void {
  const editor = new Editor({ id: '100', frames: [frame] });
  editor.moveTo({ row, column: 2 });
  typeText(editor, 'a');
  editor.setBrush({ tool: 'brush', colour: 1 });
  typeText(editor, 'b');
  const stroke = beginStroke(editor, { x: 20, y: 3 * row + 1 });
  stroke.move({ x: 24, y: 3 * row + 1 });
  stroke.end();
}
