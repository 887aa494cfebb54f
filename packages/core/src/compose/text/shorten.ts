// Making names fit, as a sub-editor would.
import { lengthOf } from '../visible.ts';

/** In order of how little is lost. */
const SAVINGS: [RegExp, string][] = [
  [/ (A?FC|F\.C\.)$|^(1\. )?(A?FC|SV|VfB|VfL|FSV) /, ''],
  [/ and /g, ' & '],
  [/\bUnited$/, 'Utd'],
  [/(?<=\S )Street\b/, 'St'],
  [/(?<=\S )Road\b/, 'Rd'],
  [/(?<=\S )Square\b/, 'Sq'],
  [/\bSaint\b/, 'St'],
  [/\bInternational\b/, 'Intl'],
  [/(?<=[sS]tr)aße\b/, '.'],
  [/\bHauptbahnhof\b/, 'Hbf'],
  [/ \([^()]*\)$/, ''],
  [/ (Albion|Wanderers|Hotspur|Athletic|Station|Bhf|\d{2,4})$/, ''],
];

/** Cut at a whole word, with dots that say so. */
export function truncate(text: string, width: number): string {
  if (lengthOf(text) <= width) return text;
  const dots = width > 8 ? '...' : '.';
  const start = [...text].slice(0, Math.max(0, width - dots.length + 1)).join('');
  const space = start.search(/[ \n][^ \n]*$/);
  // A word is cut only if most of the room would be lost otherwise, and a number never is.
  const isInNumber = /\d\S*$/.test(start.slice(space + 1));
  const kept =
    space > start.length / 2 || (space > 0 && isInNumber) ? start.slice(0, space) : [...start].slice(0, -1).join('');
  return kept.replace(/[ ,;:.-]$/, '') + dots;
}

/** Up to five words, with capitals. */
export function isName(text: string): boolean {
  const words = text.split(' ');
  return (
    words.length <= 5 &&
    !text.includes('\n') &&
    words.every((word) => /^([\p{Lu}\d(&]|(and|of|the|de|an?|am|von)$)/u.test(word))
  );
}

/** A name in at most `width` cells: abbreviated, then with initials for all but its longest word. Undefined if that is not enough. */
export function abbreviate(name: string, width: number): string | undefined {
  let text = name;
  for (const [long, short] of SAVINGS) if (lengthOf(text) > width) text = text.replace(long, short);
  const words = text.split(' ');
  const longest = words.reduce((best, word, at) => (word.length > words[best].length ? at : best), 0);
  const excess = (): number => lengthOf(words.join(' ')) - width;
  for (let at = words.length - 1; at >= 0 && excess() > 0; at--) {
    if (at === longest || !/^\p{Lu}\p{L}{3}/u.test(words[at])) continue;
    const letters = words[at].length - excess() - 1;
    words[at] = `${words[at].slice(0, letters < 3 ? 1 : letters)}.`;
  }
  const letters = words[longest].length - excess() - 1;
  if (excess() > 0 && letters >= 8 && !/\d/.test(words[longest]))
    words[longest] = `${words[longest].slice(0, letters)}.`;
  return excess() > 0 ? undefined : words.join(' ');
}

/** Any text in at most `width` cells. */
export const shorten = (text: string, width: number): string =>
  (isName(text) ? abbreviate(text, width) : undefined) ?? truncate(text, width);
