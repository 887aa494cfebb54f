// The 32 colours (EN 300 706 table 30).
import { DEFAULT_EXTENSION } from '../../packets/extension.ts';

/** The entry that shows whatever is beneath. */
export const SEE_THROUGH = 8;

/** The first of the sixteen entries that a page may choose at Level 2.5. */
export const FIRST_OWN = 16;

/** Foregrounds from entries 16-23 and backgrounds from 24-31: the only remapping that gives Level 1's codes all sixteen. */
export const OWN_TABLES = 7;

/** Tables 0 and 1 as 0xRGB, which only Level 3.5 can change. */
export const FIXED_COLOURS = [
  0x000, 0xf00, 0x0f0, 0xff0, 0x00f, 0xf0f, 0x0ff, 0xfff, 0x000, 0x700, 0x070, 0x770, 0x007, 0x707, 0x077, 0x777,
];

/** Two sets of sixteen colours as `#rrggbb`. */
export function paletteOf(lower = FIXED_COLOURS, upper = DEFAULT_EXTENSION.palette): string[] {
  return [...lower, ...upper].map((colour, entry) =>
    entry === SEE_THROUGH ? 'transparent' : `#${colour.toString(16).padStart(3, '0').replace(/./g, '$&$&')}`,
  );
}

/** The red, green and blue of a palette entry, from 0 to 255. Where there is no video to show through, it is black. */
export function channelsOf(colour: string): [number, number, number] {
  const value = Number.parseInt(colour.slice(1), 16) || 0;
  return [value >> 16, (value >> 8) & 255, value & 255];
}
