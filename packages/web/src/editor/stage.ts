// The page itself, with what is drawn over it: codes, the cursor, the selection and the cells that could not be had.
import type { Rectangle } from '@edgefax/core/compose';
import { CSS_COLOURS, type PageDisplay } from '@edgefax/core/display';
import { isColourCode, SPACE } from '@edgefax/core/internal';
import { COLUMNS, type Frame, ROWS } from '@edgefax/core/pages';
import { CODES, type Editor, positionOf } from '@edgefax/editor';
import { Display } from '@edgefax/screen';
import { create, element } from '../dom.ts';
import { changeDetector } from './changes.ts';
import { displayOf, sceneFor, view } from './view.ts';

function place({ style }: HTMLElement, { row, column, width, height }: Rectangle): void {
  style.left = `${(100 * column) / COLUMNS}%`;
  style.top = `${(100 * row) / ROWS}%`;
  style.width = `${(100 * width) / COLUMNS}%`;
  style.height = `${(100 * height) / ROWS}%`;
}

function drawCodes(canvas: HTMLCanvasElement, { codes }: Frame): void {
  const box = canvas.getBoundingClientRect();
  const [width, height] = [box.width, box.height].map((length) => Math.round(length * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const across = width / COLUMNS;
  const down = height / ROWS;
  context.clearRect(0, 0, width, height);
  context.font = `bold ${0.62 * across}px system-ui, sans-serif`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (const [cell, code] of codes.entries()) {
    if (code >= SPACE) continue;
    const { row, column } = positionOf(cell);
    const ink = isColourCode(code) ? CSS_COLOURS[code & 7] : '#ddd';
    context.fillStyle = ink === CSS_COLOURS[0] || ink === CSS_COLOURS[4] ? '#aaad' : '#3a3f55dd';
    context.fillRect(column * across + 1, (row + 0.15) * down, across - 2, 0.7 * down);
    context.fillStyle = ink;
    const sign = CODES.find((each) => each.code === code)?.sign ?? '';
    context.fillText(sign, (column + 0.5) * across, (row + 0.53) * down, across - 3);
  }
}

export class Stage {
  /** The subpage as it was last drawn. */
  display: PageDisplay;
  private readonly editor: Editor;
  private readonly screen = new Display(element('screen'));
  private readonly hasChanged = changeDetector();
  private readonly marks = new Map<number, HTMLElement>();

  constructor(editor: Editor) {
    this.editor = editor;
    this.display = displayOf(editor, editor.frame);
    // An input method puts its window at the text area. Moving that for every key would cost a layout.
    const keys = element('keys');
    for (const type of ['compositionstart', 'focus', 'input'])
      keys.addEventListener(type, () => keys.style.setProperty('translate', element('cursor').style.translate));
    new ResizeObserver(() => this.drawOver()).observe(element('cells'));
  }

  draw(): void {
    const { editor } = this;
    const frame = editor.preview ?? editor.frame;
    if (this.hasChanged(frame, editor.findPage, ...Object.values(view))) {
      this.display = displayOf(editor, frame);
      this.screen.show(sceneFor(editor, frame, this.display), view);
      this.drawOver();
    }
    const { selection, cursor, brush } = editor;
    if (element('glass').dataset.tool !== brush.tool) element('glass').dataset.tool = brush.tool;
    element('glass').classList.toggle('boxed', view.boxed);
    element('cursor').style.translate = `${100 * cursor.column}% ${100 * cursor.row}%`;
    element('selection').hidden = !selection;
    if (selection) place(element('selection'), selection);
  }

  markUnmet(): void {
    const cells = new Set(this.editor.unmet);
    for (const [cell, mark] of this.marks) {
      if (cells.has(cell)) continue;
      mark.remove();
      this.marks.delete(cell);
    }
    for (const cell of cells) {
      if (this.marks.has(cell)) continue;
      const mark = create('mark');
      place(mark, { ...positionOf(cell), width: 1, height: 1 });
      element('unmet').append(mark);
      this.marks.set(cell, mark);
    }
  }

  private drawOver(): void {
    const canvas = element<HTMLCanvasElement>('signs');
    canvas.hidden = !view.codes;
    if (view.codes) drawCodes(canvas, this.editor.preview ?? this.editor.frame);
  }
}
