// Lines of coloured text. In a line, each character takes one cell, and attributes are bare codes.
import { lengthOf, visible } from '../visible.ts';
import { wrap } from '../wrap.ts';

export type Alignment = 'left' | 'centre' | 'right';

export const code = String.fromCharCode;

/** In text that is yet to be wrapped, codes 1 to 7 change the colour, and 0 changes it back. They take no room. */
export const withoutColours = (text: string): string => text.replace(/[\0-\x07]/g, '');

export const widest = (lines: readonly string[]): number =>
  lines.reduce((most, line) => Math.max(most, lengthOf(line)), 0);

/** The colour of each character that is not a space, or 0 where it is the paragraph's own. */
function coloursOf(text: string): number[] {
  let colour = 0;
  const colours: number[] = [];
  for (const char of text) {
    if (char <= '\x07') colour = char.charCodeAt(0);
    else if (/[^\0-\x20\x7f-\x9f]/.test(char)) colours.push(colour);
  }
  return colours;
}

/**
 * Each line starts with a colour code, which `width` does not count. Later ones take the place of spaces, so a word has
 * one colour: the first that was given to any of it.
 */
export function wrapColoured(text: string, width: number, own: number): string[] {
  const clean = visible(text);
  const colours = coloursOf(clean);
  let at = 0;
  return wrap(withoutColours(clean), width).map((line) => {
    let current: number | undefined;
    const words = line.split(' ').map((word) => {
      const end = at + lengthOf(word);
      const colour = colours.slice(at, end).find(Boolean) ?? own;
      const before = colour === current ? ' ' : code(colour);
      at = end;
      current = colour;
      return before + word;
    });
    return words.join('');
  });
}

/** Pads a line after its first code, to `width` more cells. */
export function aligned(line: string, width: number, alignment: Alignment): string {
  const spare = Math.max(0, width + 1 - lengthOf(line));
  const before = { left: 0, centre: spare >> 1, right: spare }[alignment];
  return line[0] + ' '.repeat(before) + line.slice(1) + ' '.repeat(spare - before);
}
