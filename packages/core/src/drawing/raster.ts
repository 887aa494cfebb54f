import { COLUMNS, ROWS } from '../model/frame.ts';
import { Coverage } from './coverage.ts';
import { maskOf } from './glyphs/masks.ts';
import { BACKDROP, CSS_COLOURS, type Glyph, GRID_HEIGHT, type Picture } from './picture.ts';
import type { Patch } from './smooth/patches.ts';

/** A colour as RGBA bytes in the machine's own order. */
export function pixelOf(colour: string): number {
  const rgb = Number.parseInt(colour.slice(1), 16);
  return new Uint32Array(Uint8Array.of(rgb >> 16, rgb >> 8, rgb, rgb >= 0 ? 255 : 0).buffer)[0];
}

const LEVEL_1 = [...CSS_COLOURS.map((colour) => colour.replace(/\w/g, '$&$&')), 'transparent'].map(pixelOf);

const coverage = new Coverage();

/** `over` laid on `under` with a cover from 0 to 256, two channels at a time. */
function blend(under: number, over: number, cover: number): number {
  // Canvases take colours unmultiplied, so against transparency only the opacity may fade.
  const from = under === 0 ? over & 0xffffff : under;
  const to = over === 0 ? under & 0xffffff : over;
  const even = (((from & 0xff00ff) * (256 - cover) + (to & 0xff00ff) * cover) >>> 8) & 0xff00ff;
  const odd = (((from >>> 8) & 0xff00ff) * (256 - cover) + ((to >>> 8) & 0xff00ff) * cover) & 0xff00ff00;
  return even | odd;
}

/** The cells that a patch lies in, as first and last column and row. */
export function cellsUnder({ points }: Patch): [number, number, number, number] {
  return [
    Math.floor(Math.min(points[2], points[8]) / 2),
    Math.ceil(Math.max(points[2], points[8]) / 2) - 1,
    Math.floor(Math.min(points[3], points[9]) / 3),
    Math.ceil(Math.max(points[3], points[9]) / 3) - 1,
  ];
}

/** A page in pixels, at any size. Every block's edges fall on whole pixels, so there are no seams. */
export class Raster {
  readonly width: number;
  readonly height: number;
  /** In cells. A page with side panels has more than 40. */
  readonly columns: number;
  readonly pixels: Uint32Array<ArrayBuffer>;
  /** Where each column and row of blocks starts. */
  readonly xs: Uint16Array;
  readonly ys: Uint16Array;
  private readonly columnAt: Uint8Array;
  private readonly rowAt: Uint8Array;
  /** The palette of the picture being painted, as pixels. */
  inks = LEVEL_1;
  private backdrop: Picture['backdrop'];

  /** It takes over the memory of a raster that it `replaces`, if that has enough: fresh memory is slow to touch. */
  constructor(width: number, height: number, columns = COLUMNS, replaces?: Raster) {
    this.columns = columns;
    this.width = width;
    this.height = height;
    const spare = replaces?.pixels.buffer;
    const size = width * height;
    this.pixels = spare && spare.byteLength >= 4 * size ? new Uint32Array(spare, 0, size) : new Uint32Array(size);
    this.xs = Uint16Array.from({ length: 2 * columns + 2 }, (_, x) => Math.round((x * width) / (2 * columns)));
    this.ys = Uint16Array.from({ length: GRID_HEIGHT + 2 }, (_, y) => Math.round((y * height) / GRID_HEIGHT));
    this.columnAt = new Uint8Array(width);
    this.rowAt = new Uint8Array(height);
    for (let column = 0; column < columns; column++) this.columnAt.fill(column, this.xs[2 * column]);
    for (let row = 0; row < ROWS; row++) this.rowAt.fill(row, this.ys[3 * row]);
  }

  /** Paints the cells that are not 0 in `wanted`, or all. */
  paint(
    { colours, glyphs, palette, backdrop }: Picture,
    patches: readonly Patch[],
    wanted: Uint8Array = new Uint8Array(ROWS * this.columns).fill(1),
  ): void {
    const { columns } = this;
    this.inks = palette?.map(pixelOf) ?? LEVEL_1;
    this.backdrop = backdrop;
    for (let row = 0; row < ROWS; row++) {
      for (let first = 0; first < columns; first++) {
        let end = first;
        while (end < columns && wanted[row * columns + end]) end++;
        for (let y = 3 * row; y < 3 * row + 3 && end > first; y++) this.paintBlocks(colours, y, 2 * first, 2 * end);
        first = end;
      }
    }
    for (const patch of patches) this.paintPatch(patch, wanted);
    for (const glyph of glyphs) if (wanted[glyph.row * columns + glyph.column]) this.paintGlyph(glyph);
  }

  private inkIn(row: number, colour: number): number {
    return this.inks[colour === BACKDROP ? (this.backdrop as number[])[row] : colour];
  }

  private paintBlocks(colours: Uint8Array, y: number, first: number, end: number): void {
    const { pixels, xs, ys, width } = this;
    const line = ys[y] * width;
    const blocks = 2 * this.columns * y;
    if (ys[y] === ys[y + 1]) return;
    for (let x = first; x < end; ) {
      const colour = colours[blocks + x];
      const start = x;
      while (x < end && colours[blocks + x] === colour) x++;
      pixels.fill(this.inkIn((y / 3) | 0, colour), line + xs[start], line + xs[x]);
    }
    for (let copy = ys[y] + 1; copy < ys[y + 1]; copy++)
      pixels.copyWithin(copy * width + xs[first], line + xs[first], line + xs[end]);
  }

  private paintGlyph(glyph: Glyph): void {
    const { pixels, xs, ys, width } = this;
    const left = xs[2 * glyph.column];
    const top = ys[3 * glyph.row];
    const across = xs[2 * glyph.column + 2] - left;
    const down = ys[3 * glyph.row + 3] - top;
    const origin = top * width + left;
    if (glyph.dots) {
      glyph.dots.paint(this, origin, across, down);
      return;
    }
    const mask = maskOf(glyph, across, down);
    // As a signed number it needs no converting in the loop.
    const ink = this.inks[glyph.fg] | 0;
    for (let index = 0; index < mask.length; index += 3) {
      const cover = mask[index + 2];
      let at = origin + mask[index + 1] * width + mask[index];
      if (cover < 256) pixels[at] = blend(pixels[at] | 0, ink, cover);
      else for (const end = at + cover - 255; at < end; at++) pixels[at] = ink;
    }
  }

  private paintPatch({ colour, points }: Patch, wanted: Uint8Array): void {
    const { pixels, xs, ys, width, columnAt, rowAt } = this;
    const fromX = scale(xs, points[2]);
    const fromY = scale(ys, points[3]);
    const toX = scale(xs, points[8]);
    const toY = scale(ys, points[9]);
    const left = Math.floor(Math.min(fromX, toX));
    const top = Math.floor(Math.min(fromY, toY));
    const across = Math.ceil(Math.max(fromX, toX)) - left;
    const down = Math.ceil(Math.max(fromY, toY)) - top;
    if (!this.isAnyWanted(wanted, left, top, across, down)) return;

    coverage.begin(across, down);
    const cornerX = xs[points[0]] - left;
    const cornerY = ys[points[1]] - top;
    let x = fromX - left;
    let y = fromY - top;
    coverage.line(cornerX, cornerY, x, y);
    const segments = Math.min(12, 2 + ((across + down) >> 3));
    for (let segment = 1; segment <= segments; segment++) {
      const nextX = scale(xs, cubic(points, 2, segment / segments)) - left;
      const nextY = scale(ys, cubic(points, 3, segment / segments)) - top;
      coverage.line(x, y, nextX, nextY);
      x = nextX;
      y = nextY;
    }
    coverage.line(x, y, cornerX, cornerY);
    coverage.finish();

    const { values } = coverage;
    for (let row = 0; row < down; row++) {
      const cells = rowAt[top + row] * this.columns;
      const ink = this.inkIn(rowAt[top + row], colour);
      for (let column = 0; column < across; column++) {
        const cover = (256 * values[row * (across + 2) + column] + 0.5) | 0;
        if (cover === 0 || !wanted[cells + columnAt[left + column]]) continue;
        const at = (top + row) * width + left + column;
        pixels[at] = cover === 256 ? ink : blend(pixels[at], ink, cover);
      }
    }
  }

  private isAnyWanted(wanted: Uint8Array, left: number, top: number, across: number, down: number): boolean {
    for (let row = this.rowAt[top]; row <= this.rowAt[top + down - 1]; row++) {
      for (let column = this.columnAt[left]; column <= this.columnAt[left + across - 1]; column++)
        if (wanted[row * this.columns + column]) return true;
    }
    return false;
  }
}

/** From blocks to pixels, along an axis whose blocks start at `edges`. */
function scale(edges: Uint16Array, blocks: number): number {
  const whole = blocks | 0;
  return edges[whole] + (edges[whole + 1] - edges[whole]) * (blocks - whole);
}

function cubic(points: number[], first: number, t: number): number {
  const u = 1 - t;
  return (
    u * u * u * points[first] +
    3 * u * t * (u * points[first + 2] + t * points[first + 4]) +
    t * t * t * points[first + 6]
  );
}
