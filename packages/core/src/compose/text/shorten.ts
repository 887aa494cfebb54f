// Making names fit, as a sub-editor would.
import { lengthOf } from '../visible.ts';

/** In order of how little is lost. */
const SAVINGS: [RegExp, string][] = [
  [/ (A?FC|F\.C\.)$|^(1\. )?(A?FC|SV|VfB|VfL|FSV|TSG) /, ''],
  [/ and /g, ' & '],
  [/\bUnited$/, 'Utd'],
  [/(?<=\S )Street\b/, 'St'],
  [/(?<=\S )Road\b/, 'Rd'],
  [/(?<=\S )Square\b/, 'Sq'],
  [/\bSaint\b/, 'St'],
  [/\bInternational\b/, 'Intl'],
  [/(?<=[sS]tr)aße\b/, '.'],
  [/\bHauptbahnhof\b/, 'Hbf'],
  [/Mönchengladbach/, "M'gladbach"],
  [/ (Albion|Wanderers|Hotspur|Athletic|Station|Bhf)$| 18\d\d\b/, ''],
];

/** Cut at a whole word, with dots that say so. */
export function truncate(text: string, width: number): string {
  if (lengthOf(text) <= width) return text;
  const dots = width > 8 ? '...' : '.';
  const start = [...text].slice(0, Math.max(0, width - dots.length + 1)).join('');
  const space = start.search(/[ \n][^ \n]*$/);
  // A word is cut only if most of the room would be lost otherwise. Part of a number would be a wrong number.
  const isInNumber = /\d\S*$/.test(start.slice(space + 1));
  if (space < 0 && isInNumber) return '*'.repeat(width);
  const kept = space > start.length / 3 || isInNumber ? start.slice(0, space) : [...start].slice(0, -1).join('');
  return kept.replace(/[ ,;:.-]{1,3}$/, '') + dots;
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

/** A name in at most `width` cells: abbreviated, then if it is two words, with an initial for the shorter. Undefined if that is not enough. */
export function abbreviate(name: string, width: number): string | undefined {
  let text = name;
  for (const [long, short] of SAVINGS) if (lengthOf(text) > width) text = text.replace(long, short);
  const [, first, second] = /^(\p{Lu}[\p{L}'-]+) (\p{Lu}[\p{L}'-]+)$/u.exec(text) ?? [];
  if (first && lengthOf(text) > width)
    text = first.length > second.length ? `${first} ${second[0]}.` : `${first[0]}. ${second}`;
  return lengthOf(text) > width ? undefined : text;
}

/** Any text in at most `width` cells. */
export const shorten = (text: string, width: number): string =>
  (isName(text) ? abbreviate(text, width) : undefined) ?? truncate(text, width);
