// Text as the search index sees it.
import { latinFor } from '../charsets/shared-letters.ts';

/** Letters whose mark is part of them, so that Unicode does not take it off. */
const UNMARKED: Record<string, string> = { ß: 'ss', ø: 'o', ł: 'l', đ: 'd', ı: 'i', æ: 'ae', œ: 'oe', ς: 'σ' };

/** The words of some text, in small letters and without accents. */
export function searchWords(text: string): string[] {
  const folded = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[ßøłđıæœς]/g, (char) => UNMARKED[char]);
  return folded.match(/[\p{L}\p{N}]+/gu) ?? [];
}

const WORD = /[\p{L}\p{N}\p{M}]+/gu;
const LATIN = /\p{sc=Latn}/u;
const GREEK_OR_CYRILLIC = /[\p{sc=Grek}\p{sc=Cyrl}]/gu;

/** A word in Latin letters alone, if each of its others may be standing in for one. */
function latinSpelling(word: string): string | undefined {
  const spelling = word.replace(GREEK_OR_CYRILLIC, (letter) => latinFor(letter) ?? letter);
  return spelling === word || spelling.match(GREEK_OR_CYRILLIC) ? undefined : spelling;
}

/** On a Greek or Cyrillic page, Latin words are partly in look-alikes. This puts back the letters that were meant. */
export function withLatinRestored(text: string): string {
  return text.replace(WORD, (word) => (LATIN.test(word) && latinSpelling(word)) || word);
}

/**
 * The words to find a frame's text by. One that is all look-alikes, such as `ВВС` or `мар`, could be in either alphabet.
 * It counts as both if it is in capitals, or if the text has other Latin words.
 */
export function indexedWords(text: string): string[] {
  const hasLatin = LATIN.test(text);
  const doubtful = (text.match(WORD) ?? []).filter((word) => hasLatin || word === word.toUpperCase());
  return searchWords([text, ...doubtful.flatMap((word) => latinSpelling(word) ?? [])].join(' '));
}

/** A few words either side of the first that matches, and where in that the matches are. */
export function snippetOf(
  text: string,
  words: readonly string[],
): { snippet: string; marks: [start: number, end: number][] } {
  const isMatch = (word: string): boolean =>
    searchWords(`${word} ${word.replace(WORD, (part) => latinSpelling(part) ?? '')}`).some((each) =>
      words.includes(each),
    );
  const all = text.split(' ');
  const start = Math.max(0, all.findIndex(isMatch) - 5);
  const snippet = `${start > 0 ? '…' : ''}${all.slice(start, start + 14).join(' ')}${start + 14 < all.length ? '…' : ''}`;
  const found = [...snippet.matchAll(WORD)].filter(([word]) => isMatch(word));
  return { snippet, marks: found.map((match) => [match.index, match.index + match[0].length]) };
}
