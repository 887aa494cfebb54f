// The code for a keystroke is run beforehand, on a copy of the page and a draft that is not stored.
import { contentOf, Drafts, type Editor, explainCell, rehearse, type Shelf, warningsFor } from '@edgefax/editor';
import { type Painter, rehearseUnseen } from '@edgefax/screen';
import { displayOf, sceneFor, view } from './view.ts';

const ROWS = 20;

const NOWHERE: Shelf = { length: 0, key: () => null, getItem: () => null, setItem() {}, removeItem() {} };

/** It stops at the first real edit. */
function* steps(editor: Editor, painter: Painter): Generator<unknown> {
  const { frames, frame: first, id: page } = editor;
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
      if (editor.history.canUndo) return;
    }
  }
}

export const warmUp = (editor: Editor): void => rehearseUnseen((painter) => steps(editor, painter));
