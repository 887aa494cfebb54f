// Text as the search index sees it.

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

/** A few words either side of the first that matches, and where in that the matches are. */
export function snippetOf(
  text: string,
  words: readonly string[],
): { snippet: string; marks: [start: number, end: number][] } {
  const isMatch = (word: string): boolean => searchWords(word).some((each) => words.includes(each));
  const all = text.split(' ');
  const start = Math.max(0, all.findIndex(isMatch) - 5);
  const snippet = `${start > 0 ? '…' : ''}${all.slice(start, start + 14).join(' ')}${start + 14 < all.length ? '…' : ''}`;
  const found = [...snippet.matchAll(/[\p{L}\p{N}\p{M}]+/gu)].filter(([word]) => isMatch(word));
  return { snippet, marks: found.map((match) => [match.index, match.index + match[0].length]) };
}
