// Still pictures of frames.
import { type PageDisplay, pictureOfDisplay } from '@edgefax/core/display';
import { fullRows } from '@edgefax/core/internal';
import { Painter } from '@edgefax/screen';
import { create } from './dom.ts';

/** Draws it at the canvas's height, and gives the canvas the width to match. */
export function paintStill(canvas: HTMLCanvasElement, display: PageDisplay, reveal = false): void {
  canvas.width = Math.round(0.03 * canvas.height * fullRows(display)[0].length);
  new Painter(canvas).paintPicture(pictureOfDisplay(display, { reveal }));
}

/** A frame, with a mark on each cell that `isMarked`. */
export function preview(
  display: PageDisplay,
  caption: string,
  isMarked?: (row: number, column: number) => boolean,
): HTMLElement {
  const cells = fullRows(display);
  const columns = cells[0].length;
  const canvas = create('canvas', { height: 600 });
  paintStill(canvas, display, true);
  const marks = cells.flatMap((line, row) =>
    line.flatMap((_, column) => {
      if (!isMarked?.(row, column)) return [];
      const mark = create('mark');
      Object.assign(mark.style, {
        left: `${(100 * column) / columns}%`,
        top: `${4 * row}%`,
        width: `${100 / columns}%`,
      });
      return [mark];
    }),
  );
  const glass = create('div', { className: 'still' }, canvas, ...marks);
  glass.style.aspectRatio = `${canvas.width} / ${canvas.height}`;
  return create('figure', {}, glass, create('figcaption', {}, caption));
}
