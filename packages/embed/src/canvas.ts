import { blocksOf, pictureOfDisplay } from '@edgefax/core/display';
import { Painter } from '@edgefax/screen';
import type { TeletextFrame } from './animation/types.ts';
import { cellsOf, displayBehind, isPage } from './shown-frames.ts';

export interface CanvasOptions {
  /** A cell's height in pixels; 10 unless given. */
  cellSize?: number | undefined;
  fontFamily?: string | undefined;
  backgroundColor?: string | undefined;
  /** Rounds off the mosaics of a teletext page. */
  smooth?: boolean | undefined;
}

export const DEFAULTS = { cellSize: 10, fontFamily: 'monospace', backgroundColor: '#111' };

export const cssColor = (rgb: number): string => `#${rgb.toString(16).padStart(6, '0')}`;

/** The pixels that a frame covers. A teletext cell is three quarters as wide as it is high, and a typed one three fifths. */
export function sizeOf(frame: TeletextFrame, cellSize: number): { width: number; height: number } {
  return {
    width: Math.ceil(frame.columns * cellSize * (isPage(frame) ? 0.75 : 0.6)),
    height: Math.ceil(frame.rows * cellSize),
  };
}

const painters = new WeakMap<object, { canvas: HTMLCanvasElement; painter: Painter }>();

/** The painter sets pixels, which would ignore the context's transform, so it has a canvas of its own. */
function drawPage(context: CanvasRenderingContext2D, frame: TeletextFrame, cellSize: number, smooth: boolean): void {
  const canvas = painters.get(context)?.canvas ?? document.createElement('canvas');
  const painter = painters.get(context)?.painter ?? new Painter(canvas);
  painters.set(context, { canvas, painter });
  const size = sizeOf(frame, cellSize);
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const display = displayBehind(frame);
  if (display) painter.paintPicture(pictureOfDisplay(display), { smooth });
  else painter.paint(cellsOf(frame), { smooth });
  context.clearRect(0, 0, size.width, size.height);
  context.drawImage(canvas, 0, 0);
}

/** Draws a frame at the top left of any context. Mosaics are drawn as blocks, so they need no font. */
export function renderCanvasFrame(
  context: CanvasRenderingContext2D,
  frame: TeletextFrame,
  options: CanvasOptions = {},
): void {
  const {
    cellSize = DEFAULTS.cellSize,
    fontFamily = DEFAULTS.fontFamily,
    backgroundColor = DEFAULTS.backgroundColor,
    smooth = false,
  } = options;
  if (isPage(frame)) {
    drawPage(context, frame, cellSize, smooth);
    return;
  }
  const { width, height } = sizeOf(frame, cellSize);
  const xOf = (half: number) => Math.round((half * width) / frame.columns / 2);
  const yOf = (third: number) => Math.round((third * cellSize) / 3);
  context.save();
  context.clearRect(0, 0, width, height);
  Object.assign(context, {
    fillStyle: backgroundColor,
    font: `${cellSize}px ${fontFamily}`,
    textAlign: 'center',
    textBaseline: 'middle',
  });
  context.fillRect(0, 0, width, height);
  for (let [at, color] = [0, -1]; at < frame.chars.length; at++) {
    const blocks = blocksOf(frame.chars[at]);
    if (blocks === 0) continue;
    if (frame.colors[at] !== color) context.fillStyle = cssColor(frame.colors[at]);
    color = frame.colors[at];
    const half = 2 * (at % frame.columns);
    const third = 3 * Math.floor(at / frame.columns);
    if (blocks === undefined) context.fillText(frame.chars[at], xOf(half + 1), yOf(third + 1.5));
    for (let block = 0; blocks && block < 6; block++) {
      const [x, y] = [half + (block & 1), third + (block >> 1)];
      if ((blocks >> block) & 1) context.fillRect(xOf(x), yOf(y), xOf(x + 1) - xOf(x), yOf(y + 1) - yOf(y));
    }
  }
  context.restore();
}
