/** As much of a raster as dots need. */
interface Surface {
  pixels: Uint32Array;
  width: number;
  inks: readonly number[];
}

/** The part of a DRCS character that fills one cell. It paints itself, so that a screen of Level 1 need not carry the code. */
export class Dots {
  /** Each dot is a colour in base 32, or a space for none. */
  readonly rows: readonly string[];

  constructor(rows: readonly string[]) {
    this.rows = rows;
  }

  /** Like blocks, dots have their edges on whole pixels. */
  paint({ pixels, width, inks }: Surface, origin: number, across: number, down: number): void {
    for (let y = 0; y < down; y++) {
      const line = this.rows[Math.floor(((y + 0.5) * this.rows.length) / down)];
      for (let x = 0; x < across; x++) {
        const digit = line.charCodeAt(((x + 0.5) * line.length) / across);
        if (digit > 32) pixels[origin + y * width + x] = inks[digit - (digit > 64 ? 87 : 48)];
      }
    }
  }
}
