import { blocksOf } from '../../charsets/sextants.ts';
import { Coverage } from '../coverage.ts';
import type { Glyph } from '../picture.ts';
import { outlineOf } from './outline.ts';

/** Bounds the cache, whatever sizes and characters come by. */
const MAX_BYTES = 8 * 1024 * 1024;

const coverage = new Coverage();

/** Each inked pixel as its x, y and cover from 1 to 255. A run of solid pixels has its first, with 255 plus its length. */
export type Mask = Uint16Array;

function render({ char, separated, height: part, width: side, style }: Glyph, width: number, height: number): Mask {
  const wholeWidth = side === 'normal' ? width : 2 * width;
  const wholeHeight = part === 'normal' ? height : 2 * height;
  const [left, top] = [side === 'right' ? width : 0, part === 'bottom' ? height : 0];
  // Mosaic blocks have their edges on whole pixels, like those of the grid.
  const snap = blocksOf(char) === undefined ? (value: number): number => value : Math.round;
  coverage.begin(wholeWidth, height);
  const outline = outlineOf(char, separated);
  for (const polygon of style?.apply(outline) ?? outline) {
    for (let index = 0; index < polygon.length; index += 2) {
      const next = (index + 2) % polygon.length;
      const [x0, x1] = [snap(polygon[index] * wholeWidth), snap(polygon[next] * wholeWidth)];
      coverage.line(x0, snap(polygon[index + 1] * wholeHeight) - top, x1, snap(polygon[next + 1] * wholeHeight) - top);
    }
  }
  coverage.finish();
  const pixels: number[] = [];
  for (let y = 0; y < height; y++) {
    let isInRun = false;
    for (let x = 0; x < width; x++) {
      const cover = Math.round(256 * coverage.values[y * (wholeWidth + 2) + left + x]);
      if (cover === 256 && isInRun) pixels[pixels.length - 1]++;
      else if (cover > 0) pixels.push(x, y, cover);
      isInRun = cover === 256;
    }
  }
  return Uint16Array.from(pixels);
}

const PARTS = { normal: 0, top: 1, bottom: 2, left: 1, right: 2 };
const masks = new Map<string, Map<number, Mask>>();
let bytes = 0;

/** The part of a glyph that falls in its cell, at a cell size in pixels. */
export function maskOf(glyph: Glyph, width: number, height: number): Mask {
  const form = (PARTS[glyph.height] << 3) | (PARTS[glyph.width] << 1) | Number(glyph.separated);
  const key = (((width << 10) | height) << 8) | ((glyph.style?.key ?? 0) << 5) | form;
  let mask = masks.get(glyph.char)?.get(key);
  if (mask) return mask;
  mask = render(glyph, width, height);
  bytes += mask.byteLength;
  if (bytes > MAX_BYTES) {
    masks.clear();
    bytes = 0;
  }
  masks.set(glyph.char, (masks.get(glyph.char) ?? new Map()).set(key, mask));
  return mask;
}
