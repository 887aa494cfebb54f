// A page as a component shows it, at any level. An animation frame's styles have room for Level 1 alone, so a frame
// that has more keeps its display beside it.
import { type Cells, decodeDisplay, type Level, type PageDisplay } from '@edgefax/core/display';
import { fullRows, isEnhanced } from '@edgefax/core/internal';
import { COLUMNS, type Frame, type FrameContext, findLinked, ROWS } from '@edgefax/core/pages';
import { isPlain } from '@edgefax/screen';
import type { TeletextFrame } from './animation/types.ts';
import { cellAt, frameOfCells } from './page-frames.ts';

const displays = new WeakMap<TeletextFrame, PageDisplay>();

export const displayBehind = (frame: TeletextFrame): PageDisplay | undefined => displays.get(frame);

export const rgbIn = ({ palette }: PageDisplay, colour: number): number =>
  Number.parseInt(palette[colour].slice(1), 16) || 0;

export function shownFrame(frame: Frame, level: Level, context: FrameContext | undefined): TeletextFrame {
  const isAbove = isEnhanced(level) && !isPlain(frame, context);
  const plainLevel = level === '1' ? level : '1.5';
  const display = decodeDisplay(frame, {
    level: isAbove ? level : plainLevel,
    page: context?.page,
    findPage: findLinked(context?.linked),
  });
  const shown = frameOfCells(fullRows(display), false, (colour) => rgbIn(display, colour));
  if (isAbove) displays.set(shown, display);
  return shown;
}

export const isPage = (frame: TeletextFrame): boolean =>
  displays.has(frame) || (frame.styles !== undefined && frame.columns === COLUMNS && frame.rows === ROWS);

export function cellsOf(frame: TeletextFrame): Cells {
  return Array.from({ length: ROWS }, (_, row) =>
    Array.from({ length: frame.columns }, (_, column) => cellAt(frame, row * frame.columns + column)),
  );
}
