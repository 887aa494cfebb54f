import { byChannel, type Rgb } from './colour.ts';

/** In blocks: about the size of the features that a page can show. */
const RADIUS = 3;

/**
 * Moves each block away from the mean of those around it, so that features survive in a few flat colours. One of
 * Level 1's can go no further, and stays as it is.
 */
export function sharpened(colours: readonly Rgb[], across: number, amount: number): Rgb[] {
  const down = colours.length / across;
  return colours.map((colour, block) => {
    const column = block % across;
    const row = Math.floor(block / across);
    const sums = [0, 0, 0];
    let count = 0;
    for (let y = Math.max(0, row - RADIUS); y < Math.min(down, row + RADIUS + 1); y++) {
      for (let x = Math.max(0, column - RADIUS); x < Math.min(across, column + RADIUS + 1); x++, count++)
        for (let channel = 0; channel < 3; channel++) sums[channel] += colours[y * across + x][channel];
    }
    return byChannel((at) => Math.min(255, Math.max(0, colour[at] + amount * (colour[at] - sums[at] / count))));
  });
}
