// A page as a whole television picture.
import type { PageDisplay } from '../display/page-display.ts';
import { COLUMNS } from '../model/frame.ts';
import { PAGE_ASPECT } from './picture.ts';
import { pixelOf, type Raster } from './raster.ts';

export interface Size {
  width: number;
  height: number;
}

/** Below this, text cannot be read. */
const LEAST: Size = { width: 320, height: 240 };
/** Above this, drawing takes too much of a request's CPU and memory. */
const MOST: Size = { width: 1920, height: 1080 };
export const SIZE_RULE = `must be WIDTHxHEIGHT, from ${LEAST.width}x${LEAST.height} to ${MOST.width}x${MOST.height}`;

/** A television may crop 5% from every side. The receiver's style sheet keeps the same margin. */
const SAFE_SHARE = 0.9;

export function isPictureSize(size: Size): boolean {
  return (['width', 'height'] as const).every(
    (side) => Number.isInteger(size[side]) && size[side] >= LEAST[side] && size[side] <= MOST[side],
  );
}

/** Undefined if the text breaks `SIZE_RULE`. */
export function parseSize(text: string): Size | undefined {
  const [, width, height] = (/^(\d+)[x×](\d+)$/i.exec(text) ?? []).map(Number);
  return isPictureSize({ width, height }) ? { width, height } : undefined;
}

/** The largest page that is wholly inside a picture's overscan margin. Side panels use any spare width. */
export function safeArea({ width, height }: Size, columns = COLUMNS): Size {
  const aspect = PAGE_ASPECT * (columns / COLUMNS);
  // Even margins on both sides keep the page exactly in the middle.
  const fit = (whole: number, most: number): number => whole - 2 * Math.ceil((whole - most) / 2 - 1e-6);
  const pageHeight = SAFE_SHARE * Math.min(height, width / aspect);
  return { width: fit(width, pageHeight * aspect), height: fit(height, pageHeight) };
}

/** The page in the middle, with its screen colour above and below, and each row's colour beside that. */
export function centreOnScreen(
  page: Raster,
  { width, height }: Size,
  { palette, screenColour, rowColours }: PageDisplay,
): Size & { pixels: Uint32Array } {
  const pixels = new Uint32Array(width * height).fill(pixelOf(palette[screenColour]));
  const top = (height - page.height) / 2;
  for (const [row, colour] of rowColours.entries())
    pixels.fill(pixelOf(palette[colour]), (top + page.ys[3 * row]) * width, (top + page.ys[3 * row + 3]) * width);
  const corner = top * width + (width - page.width) / 2;
  for (let y = 0; y < page.height; y++)
    pixels.set(page.pixels.subarray(y * page.width, (y + 1) * page.width), corner + y * width);
  return { pixels, width, height };
}
