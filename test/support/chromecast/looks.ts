import sharp from 'sharp';
import { expect } from 'vitest';

export const [RED, GREEN, BLUE, BLACK] = ['100', '010', '001', '000'];
/** A row that starts with solid mosaics of a colour, by its code. */
export const block = (colour) => `${String.fromCharCode(0x10 + colour)}\x7f\x7f\x7f\x7f`;

/** The colour of row 1, column 2, in a screenshot of the whole television, whichever app is showing the page. */
export async function colourOn({ page }) {
  const shot = await page?.screenshot({ clip: { x: 300, y: 75, width: 1, height: 1 } }).catch(() => undefined);
  return (
    shot && [...(await sharp(shot).removeAlpha().raw().toBuffer())].map((value) => Math.round(value / 255)).join('')
  );
}

export const shows = (device, colour) => expect.poll(() => colourOn(device), { interval: 100 }).toBe(colour);
