// Teletext cells as animation frames, and back. A style is, from its lowest bit: 3 of background, 2 of height, 2 of
// width, then separated and flash.
import { type Cell, type Cells, decodeFrame } from '@edgefax/core/display';
import { cycleSeconds } from '@edgefax/core/internal';
import { type Frame, type Page, ROWS } from '@edgefax/core/pages';
import type { TeletextData, TeletextFrame } from './animation/types.ts';

const HEIGHTS = ['normal', 'top', 'bottom'] as const;
const WIDTHS = ['normal', 'left', 'right'] as const;

export const rgbOf = (colour: number): number =>
  (colour & 1) * 0xff0000 + ((colour >> 1) & 1) * 0xff00 + ((colour >> 2) & 1) * 0xff;
const colourOf = (rgb: number): number => ((rgb >> 23) & 1) | ((rgb >> 14) & 2) | ((rgb >> 5) & 4);

function styleOf({ bg, height, width, separated, flash }: Cell): number {
  return (
    (bg & 7) |
    (HEIGHTS.indexOf(height) << 3) |
    (WIDTHS.indexOf(width) << 5) |
    (Number(separated) << 7) |
    (Number(flash) << 8)
  );
}

export function frameOfCells(rows: Cells, reveal: boolean, rgbOfInk = rgbOf): TeletextFrame {
  const cells = rows.flat();
  const chars = cells.map(({ char, conceal }) => (conceal && !reveal ? ' ' : char));
  return {
    columns: rows[0].length,
    rows: ROWS,
    chars,
    colors: cells.map(({ fg }, at) => (chars[at] === ' ' ? 0 : rgbOfInk(fg))),
    styles: cells.map(styleOf),
  };
}

export function frameOfPage(frame: Frame, reveal = false): TeletextFrame {
  return frameOfCells(decodeFrame(frame), reveal);
}

export function animationOf(frames: Frame[], draw: (frame: Frame) => TeletextFrame): TeletextData {
  return {
    fps: Math.max(0.001, 1 / cycleSeconds(frames[0].cycle)),
    frames: frames.map((frame) => draw(frame)),
  };
}

/** A carousel, turning as often as its first frame asks. */
export function animationOfPage({ frames }: Pick<Page, 'frames'>): TeletextData {
  return animationOf(frames, frameOfPage);
}

export function cellAt({ chars, colors, styles }: TeletextFrame, at: number): Cell {
  const style = styles?.[at] ?? 0;
  return {
    char: chars[at],
    fg: colourOf(colors[at]),
    bg: style & 7,
    height: HEIGHTS[(style >> 3) & 3] ?? 'normal',
    width: WIDTHS[(style >> 5) & 3] ?? 'normal',
    separated: Boolean(style & 128),
    flash: Boolean(style & 256),
    conceal: false,
    boxed: false,
  };
}
