import { g0Of } from '../charsets/designation.ts';
import { plainCode } from '../compose/from-unicode.ts';
import { bigLetters } from './big-letters.ts';
import { CURSOR_OFF, CURSOR_ON, DOWN, HOME, RETURN, RIGHT, UP } from './videotex.ts';

const attributes = (names: string, codes: string): [string, string][] =>
  [...names].map((name, index) => [name, `\x1b${codes[index]}`]);
const rules = (names: string[], mosaics: string): [string, string][] =>
  names.map((name, index) => [name, mosaics[index].repeat(39)]);

const TAGS = new Map([
  ...attributes('RGYBMCWrgybmcwFSND-n', 'ABCDEFGQRSTUVWHILM\\]'),
  ...rules(['h.', 'm.', 'l.', 'h-', 'm-', 'l-', '='], '!$0#,ps'),
  ...Object.entries({ '_+': CURSOR_ON, '_-': CURSOR_OFF, '@': HOME, H: RIGHT, V: UP }),
]);

/** Terminals have only the English set, so other characters become their nearest. */
export function sevenBit(text: string): string {
  return text.replace(/[^\x00-\x7f]/gu, (char) => String.fromCharCode(plainCode(char)));
}

/** The characters that `sevenBit` does not keep, each once. A plain quotation mark or dash for a fancy one is no loss. */
export function unshownIn(text: string): string[] {
  return [...new Set(text.match(/[^\x00-\x7f\p{Pi}\p{Pf}\p{Pd}\xa0]/gu))].filter((char) => !g0Of(0).includes(char));
}

/** Telstar's markup as videotex. A tag that is not known stays as it is. */
export function expandMarkup(markup: string): string {
  return sevenBit(markup).replace(
    /\[([rgybmcw])\[([^[\]]*)\]\]|\[([^[\]]{1,2})\]/g,
    (whole, colour?: string, letters?: string, tag?: string) => {
      if (colour === undefined) return TAGS.get(tag ?? '') ?? whole;
      // A row that fills the screen's width would wrap, and then its line ending would leave a gap.
      return bigLetters(letters ?? '')
        .map((row) => TAGS.get(colour) + row.slice(0, 39) + (row.length < 39 ? RETURN + DOWN : ''))
        .join('');
    },
  );
}
