// Text from data, which must show as itself wherever in a page's Markdown it is put.
// Its signs are swapped for private-use characters. Backslashes and entities would not do: code blocks show them, and a
// value that passes through twice would be escaped twice.
import { EMOJI, withoutInvisible } from '../visible.ts';

const FIRST = 0xe000;
const hidden = (char: string): string => String.fromCharCode(FIRST + char.charCodeAt(0));

/** Shows as `%`, and starts no clock. */
export const PERCENT = hidden('%');
/** Stands for an empty value, so that the `**` on either side of it do not meet. */
const NOTHING = hidden('\0');
const HARD_SPACE = '\u00a0';
const SPACED_EMOJI = new RegExp(` ?(?:${EMOJI.source})`, 'gu');

/** Curly quotes and the like become plain ones, which every set can show. Emoji go, unless there is nothing else. */
function simplified(given: string): string {
  const text = given.replace(/[✅✓✔☑]\ufe0f?/gu, '+').replace(/[❌❎✖✗✘]\ufe0f?/gu, 'x');
  const words = text.replace(SPACED_EMOJI, (found, at: number) =>
    /[\p{L}\d]/u.test(text[at + found.length] ?? '') ? ' ' : '',
  );
  return withoutInvisible(words === text ? text : words.trim() || text.replace(EMOJI, '*'))
    .replace(/[‘’‚]/g, "'")
    .replace(/[“”„]/g, '"')
    .replace(/[‐-―−•]/g, '-')
    .replace(/[…℃℉№㎡]/g, (sign) => sign.normalize('NFKC'))
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(/(?!\n)[\p{Cc}\u2400-\u241f]/gu, ' ')
    .replace(/[\u2000-\u200a\u202f]/g, HARD_SPACE);
}

/** A value as Markdown. Spaces at its ends are kept, so that it can be padded. */
export function escapeValue(value: string): string {
  const text = simplified(value).replaceAll(HARD_SPACE, hidden(' '));
  const inner = text.replace(/[!-/:-@[-`{-~\n]/g, hidden);
  const [start, end] = [inner.length - inner.trimStart().length, inner.trimEnd().length];
  const spaces = (count: number): string => hidden(' ').repeat(count);
  return spaces(start) + inner.slice(start, end) + spaces(inner.length - Math.max(start, end)) || NOTHING;
}

/** Once Markdown has been read, gives values their signs back. `PERCENT` stays until the row is written. */
export function unescapeValues(text: string): string {
  return text.replace(/[\ue000\ue00a\ue020-\ue024\ue026-\ue07e]/g, (char) => {
    if (char === NOTHING) return '';
    return char === hidden(' ') ? HARD_SPACE : String.fromCharCode(char.charCodeAt(0) - FIRST);
  });
}

/** A value as the text of a paragraph, where there is no Markdown between. */
export const literal = (value: string): string => unescapeValues(escapeValue(value));

/** As it shows. */
export const shownAs = (text: string): string => text.replaceAll(PERCENT, '%').replaceAll(HARD_SPACE, ' ');
