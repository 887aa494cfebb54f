/** Four bytes to a pixel: red, green, blue and alpha. */
export interface Bitmap {
  data: ArrayLike<number>;
  width: number;
  height: number;
}

/** `contain` shows the whole picture, and `cover` crops it to fill the space. */
export type Fit = 'contain' | 'cover';

/** On a television a mosaic's block is wider than it is tall, so a picture is squashed by this to look right. */
const SQUASH = 8 / 9;

/** The edges may lie within pixels. */
function meanOf({ data, width }: Bitmap, x0: number, x1: number, y0: number, y1: number): number[] {
  let red = 0;
  let green = 0;
  let blue = 0;
  for (let y = Math.floor(y0); y < y1; y++) {
    const tall = Math.min(y + 1, y1) - Math.max(y, y0);
    for (let x = Math.floor(x0); x < x1; x++) {
      const at = 4 * (y * width + x);
      const weight = ((Math.min(x + 1, x1) - Math.max(x, x0)) * tall * data[at + 3]) / 255;
      red += weight * data[at];
      green += weight * data[at + 1];
      blue += weight * data[at + 2];
    }
  }
  const area = (x1 - x0) * (y1 - y0);
  return [red / area, green / area, blue / area];
}

/** The mean red, green and blue of the pixels under each block, over black. The first `margin` columns stay empty. */
export function fitToBlocks(
  bitmap: Bitmap,
  columns: number,
  rows: number,
  fit: Fit,
  margin: number,
  squash = SQUASH,
): Uint8ClampedArray {
  const { width, height } = bitmap;
  const scale = (fit === 'cover' ? Math.max : Math.min)((columns - margin) / (width * squash), rows / height);
  const across = Math.max(1, Math.round(width * squash * scale));
  const down = Math.max(1, Math.round(height * scale));
  const [left, top] = [margin + ((columns - margin - across) >> 1), (rows - down) >> 1];
  const rgb = new Uint8ClampedArray(3 * columns * rows);
  for (let row = Math.max(0, top); row < Math.min(rows, top + down); row++) {
    const [y0, y1] = [((row - top) * height) / down, ((row - top + 1) * height) / down];
    for (let column = Math.max(margin, left); column < Math.min(columns, left + across); column++) {
      const [x0, x1] = [((column - left) * width) / across, ((column - left + 1) * width) / across];
      rgb.set(meanOf(bitmap, x0, x1, y0, y1), 3 * (row * columns + column));
    }
  }
  return rgb;
}
