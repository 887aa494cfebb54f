// The 256 colours that an indexed PNG has room for.

export interface PngPalette {
  indexOf(pixel: number): number;
  /** Red, green and blue for each index that has been given out. */
  bytes(): Uint8Array;
}

const LEVEL = Uint8Array.from({ length: 256 }, (_, value) => Math.round(value / 51));
const CUBE_BYTES = Uint8Array.from({ length: 216 * 3 }, (_, byte) => 51 * (Math.floor(byte / 3 / 6 ** (byte % 3)) % 6));

/** Six levels of each channel. Level 1's colours are the cube's corners, and their blends lie between. */
export const CUBE: PngPalette = {
  indexOf: (pixel) => LEVEL[pixel & 255] + 6 * LEVEL[(pixel >>> 8) & 255] + 36 * LEVEL[(pixel >>> 16) & 255],
  bytes: () => CUBE_BYTES,
};

const NIBBLE = Uint8Array.from({ length: 256 }, (_, value) => Math.round(value / 17));

/** A page's own colours, exactly, and then their blends as they are met, for as long as there is room. */
export class GrowingPalette implements PngPalette {
  /** Four bits to a channel, as teletext has. */
  private readonly colours: number[] = [];
  private readonly indexes = new Int16Array(4096).fill(-1);

  constructor(pixels: readonly number[]) {
    for (const pixel of pixels) this.indexOf(pixel);
  }

  indexOf(pixel: number): number {
    const colour = NIBBLE[pixel & 255] | (NIBBLE[(pixel >>> 8) & 255] << 4) | (NIBBLE[(pixel >>> 16) & 255] << 8);
    if (this.indexes[colour] < 0)
      this.indexes[colour] = this.colours.length < 256 ? this.colours.push(colour) - 1 : this.nearest(colour);
    return this.indexes[colour];
  }

  bytes(): Uint8Array {
    return Uint8Array.from(this.colours.flatMap((colour) => [0, 4, 8].map((shift) => 17 * ((colour >> shift) & 15))));
  }

  private nearest(colour: number): number {
    const gap = (other: number, shift: number): number => (((colour >> shift) & 15) - ((other >> shift) & 15)) ** 2;
    const distances = this.colours.map((other) => gap(other, 0) + gap(other, 4) + gap(other, 8));
    return distances.indexOf(Math.min(...distances));
  }
}
