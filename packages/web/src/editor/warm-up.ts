// Until the browser has compiled the code for a keystroke, it takes more than a frame. So that code is run beforehand, on
// a copy of the page, a canvas that nobody sees and a draft that is not stored.
import { contentOf, Drafts, type Editor, explainCell, rehearse, type Shelf, warningsFor } from '@edgefax/editor';
import { Painter } from '@edgefax/screen';
import { create } from '../dom.ts';
import { displayOf, sceneFor, view } from './view.ts';

const ROWS = 20;
const GAP_MS = 8;

const NOWHERE: Shelf = { length: 0, key: () => null, getItem: () => null, setItem() {}, removeItem() {} };

function* steps(editor: Editor): Generator<unknown> {
  const { frames, frame: first, id: page } = editor;
  const painter = new Painter(create('canvas', { width: 240, height: 200 }));
  const drafts = new Drafts(NOWHERE, page, '');
  for (let row = 0; row < ROWS; row++) {
    // A long page's first draft would otherwise spell out all its subpages at once.
    for (let at = row; at < frames.length; at += ROWS) contentOf(frames[at]);
    for (const { frame, cursor } of rehearse(first, row)) {
      const display = displayOf(editor, frame);
      painter.paintPicture(sceneFor(editor, frame, display).at(view, 0).picture);
      explainCell(frame, display.rows, cursor);
      warningsFor(page, frame, display.rows, {});
      yield drafts.save({ page, frames: [frame], base: { frames: frames.slice(0, row), tag: undefined } });
    }
  }
}

/** It stops at the first real edit. */
export function warmUp(editor: Editor): void {
  const left = steps(editor);
  const timer = setInterval(() => {
    if (editor.history.canUndo || left.next().done) clearInterval(timer);
  }, GAP_MS);
}
