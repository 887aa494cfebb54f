import {
  type Cells,
  type Patch,
  type Picture,
  pictureOf,
  Raster,
  smoothPatches,
  type View,
} from '@edgefax/core/display';
import { cellsUnder, columnsOf, isSameCodes, MAX_COLUMNS } from '@edgefax/core/internal';
import { ROWS } from '@edgefax/core/pages';

/** Their sum is different for each part of each size of character. */
const HEIGHTS = { normal: 0, top: 1, bottom: 2 };
const WIDTHS = { normal: 0, left: 3, right: 6 };

export interface PaintView extends View {
  smooth?: boolean | undefined;
  grid?: boolean | undefined;
}

interface Smoothed {
  picture: Picture;
  patches: Patch[];
  /** For each cell, a number that changes if the patches over it do. */
  marks: Float64Array<ArrayBuffer>;
}

const MAX_CELLS = ROWS * MAX_COLUMNS;
const UNSMOOTHED = { patches: [], marks: new Float64Array(MAX_CELLS) };

function smooth(picture: Picture): Smoothed {
  const patches = smoothPatches(picture);
  const marks = new Float64Array(MAX_CELLS);
  const columns = columnsOf(picture);
  for (const patch of patches) {
    const mark = patch.points.reduce((sum, value) => sum * Math.SQRT2 + value, patch.colour + 1);
    const [left, right, top, bottom] = cellsUnder(patch);
    for (let row = top; row <= bottom; row++)
      for (let column = left; column <= right; column++) marks[row * columns + column] += mark;
  }
  return { picture, patches, marks };
}

/** Marks the cells between each row's changes too. They are mostly spaces, and one long stretch is quicker than many. */
function bridge(changed: Uint8Array, columns: number): void {
  for (let start = 0; start < changed.length; start += columns) {
    const row = changed.subarray(start, start + columns);
    if (row.includes(1)) row.fill(1, row.indexOf(1), row.lastIndexOf(1));
  }
}

/** Paints cells on a canvas, touching only the stretch of each row that differs from what is there. */
export class Painter {
  /** The part of the canvas that is painted, from its top left. It is all of it unless this is set. */
  size: { readonly width: number; readonly height: number };
  private readonly context: CanvasRenderingContext2D;
  private raster: Raster | undefined;
  private image: ImageData | undefined;
  /** The palette and grid that are on the canvas. */
  private setting = '';
  /** What each cell on the canvas shows: its blocks and its glyph's style, its glyph, and its patches. */
  private looks = new Float64Array(0);
  private chars: string[] = [];
  private marks = UNSMOOTHED.marks;
  /** The last two grids that were smoothed: one for each phase of flashing. */
  private recent: Smoothed[] = [];

  constructor(canvas: HTMLCanvasElement) {
    const context = canvas.getContext('2d');
    if (!context) throw new Error('This browser cannot draw on a canvas.');
    this.size = canvas;
    this.context = context;
  }

  /** Makes the next `paint` paint everything. */
  forget(): void {
    this.setting = '';
  }

  /** Returns how many cells had changed. */
  paint(cells: Cells, view: PaintView = {}): number {
    return this.paintPicture(pictureOf(cells, view), view);
  }

  /** Of the view, only `smooth` and `grid` are left to apply. */
  paintPicture(picture: Picture, view: PaintView = {}): number {
    const { width, height } = this.size;
    if (width === 0 || height === 0) return 0;
    const columns = columnsOf(picture);
    if (
      !this.image ||
      this.raster?.width !== width ||
      this.raster.height !== height ||
      this.raster.columns !== columns
    ) {
      this.raster = new Raster(width, height, columns, this.raster);
      this.image = new ImageData(
        new Uint8ClampedArray(this.raster.pixels.buffer, 0, 4 * width * height),
        width,
        height,
      );
      // The canvas may be larger than the picture, and what is outside that would be in a saved image.
      const { canvas } = this.context;
      if (canvas.width > width || canvas.height > height) this.context.clearRect(0, 0, canvas.width, canvas.height);
      this.forget();
    }
    const setting = `${!view.grid}${picture.palette}${picture.backdrop}`;
    if (setting !== this.setting) this.chars = [];
    this.setting = setting;

    const { patches, marks } = view.smooth ? this.smoothed(picture) : UNSMOOTHED;
    const changed = this.compare(picture, marks);
    const count = changed.reduce((sum, cell) => sum + cell, 0);
    if (count === 0) return 0;
    bridge(changed, columns);
    this.raster.paint(picture, patches, changed);
    this.copy(this.raster, this.image, changed);
    if (view.grid) this.drawGrid(this.raster);
    return count;
  }

  private smoothed(picture: Picture): Smoothed {
    let found = this.recent.find(
      (other) => isSameCodes(other.picture.colours, picture.colours) && isSameCodes(other.picture.kinds, picture.kinds),
    );
    if (!found) {
      found = smooth(picture);
      this.recent = [found, ...this.recent.slice(0, 1)];
    }
    return found;
  }

  private compare(picture: Picture, marks: typeof this.marks): Uint8Array {
    const { colours, glyphs } = picture;
    const columns = columnsOf(picture);
    const changed = new Uint8Array(ROWS * columns);
    const looks = new Float64Array(changed.length);
    const chars = new Array<string>(changed.length).fill('');
    for (const { row, column, char, fg, separated, height, width, style } of glyphs) {
      looks[row * columns + column] =
        fg | ((HEIGHTS[height] + WIDTHS[width]) << 6) | (Number(separated) << 10) | ((style?.key ?? 0) << 11);
      chars[row * columns + column] = char;
    }
    for (let row = 0, cell = 0; row < ROWS; row++) {
      for (let column = 0; column < columns; column++, cell++) {
        let look = looks[cell];
        for (let block = 0; block < 6; block++)
          look = look * 64 + colours[2 * ((3 * row + (block >> 1)) * columns + column) + (block & 1)];
        changed[cell] = Number(
          look !== this.looks[cell] || chars[cell] !== this.chars[cell] || marks[cell] !== this.marks[cell],
        );
        looks[cell] = look;
      }
    }
    this.looks = looks;
    this.chars = chars;
    this.marks = marks;
    return changed;
  }

  /** One copy for each band of rows with changes. */
  private copy({ xs, ys, columns }: Raster, image: ImageData, changed: Uint8Array): void {
    for (let top = 0; top < ROWS; top++) {
      let left = columns;
      let right = 0;
      let bottom = top;
      for (; bottom < ROWS; bottom++) {
        const row = changed.subarray(bottom * columns, (bottom + 1) * columns);
        if (!row.includes(1)) break;
        left = Math.min(left, row.indexOf(1));
        right = Math.max(right, row.lastIndexOf(1) + 1);
      }
      const [x, y] = [xs[2 * left], ys[3 * top]];
      if (bottom > top) this.context.putImageData(image, 0, 0, x, y, xs[2 * right] - x, ys[3 * bottom] - y);
      top = bottom;
    }
  }

  private drawGrid({ xs, ys, width, height, columns }: Raster): void {
    this.context.fillStyle = '#777';
    for (let column = 0; column < columns; column++) this.context.fillRect(xs[2 * column], 0, 1, height);
    for (let row = 0; row < ROWS; row++) this.context.fillRect(0, ys[3 * row], width, 1);
  }
}
