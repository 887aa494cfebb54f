import { baseG0Of, DESIGNATIONS, g0Of, g2Of } from '../charsets/designation.ts';
import { standInsFor } from '../charsets/shared-letters.ts';
import { DIACRITICS } from '../charsets/tables.ts';
import { isMosaicCode, mosaicModeAfter } from '../model/attributes.ts';
import { COLUMNS, type Frame, ROWS, rowOf } from '../model/frame.ts';
import { MODE, type Placement, placeCharacters } from '../packets/enhancements.ts';

/** A character that has yet to be given a code, and its cell. */
export interface LooseCharacter {
  row: number;
  column: number;
  char: string;
}

/** What a Level 1 set shows in place of a character that it lacks. */
const LOOK_ALIKES: Record<string, string> = {
  "'": '‘’‚′´`',
  '"': '“”„″«»',
  '-': '‐‑–—―−_',
  '.': '…·',
  '*': '•',
  '(': '[{',
  ')': ']}',
  '‖': '|¦',
  '/': '\\|¦',
  ' ': '\u00a0\u2009\u202f',
  E: '€₠',
  x: '×',
  s: 'ß',
  o: 'øœ°',
  O: 'ØŒ',
  a: 'æ',
  A: 'Æ',
  l: 'ł',
  L: 'Ł£',
  d: 'đð',
  D: 'ĐÐ',
  i: 'ı',
  c: '©¢',
};

function codeIn(set: string, char: string): number | undefined {
  // Teletext's only upright bar is a broken one.
  if (char === '|') return codeIn(set, '¦');
  const spellings = set.includes('A') ? [char] : [char, ...standInsFor(char)];
  const index = char.length === 1 ? Math.max(...spellings.map((spelling) => set.indexOf(spelling))) : -1;
  return index < 0 ? undefined : index + 0x20;
}

function lookAlike(char: string, set: string): number {
  const similar = Object.keys(LOOK_ALIKES).find((plain) => LOOK_ALIKES[plain].includes(char) && codeIn(set, plain));
  return codeIn(set, similar ?? char.normalize('NFKD')[0]) ?? 0x3f;
}

/** The nearest code to a character in one set, English unless given, for where there is no X/26. */
export function plainCode(char: string, designation = 0): number {
  return codeIn(g0Of(designation), char) ?? lookAlike(char, g0Of(designation));
}

/** The X/26 mode and data that show a character which the page's own set lacks. */
export function enhancementFor(char: string, designation: number): { mode: number; data: number } | undefined {
  if (char === '@') return { mode: MODE.diacritic, data: 0x2a };
  const [letter, mark = '', more] = char.normalize('NFD');
  const base = codeIn(baseG0Of(designation), letter);
  if (base !== undefined && !more && DIACRITICS.includes(mark)) {
    return { mode: MODE.diacritic + DIACRITICS.indexOf(mark), data: base };
  }
  // The euro took the place of the sign for the ECU, which older decoders still show.
  const supplementary = codeIn(g2Of(designation), char === '₠' ? '€' : char);
  return supplementary === undefined ? undefined : { mode: MODE.g2, data: supplementary };
}

/** The text already in a frame, which a change of set could turn into other characters. */
function textIn(frame: Frame): LooseCharacter[] {
  const set = g0Of(frame.charset);
  const text: LooseCharacter[] = [];
  for (let row = 1; row < ROWS; row++) {
    let mosaic = false;
    for (const [column, code] of rowOf(frame.codes, row).entries()) {
      if (code > 0x20 && !(mosaic && isMosaicCode(code))) text.push({ row, column, char: set[code - 0x20] });
      mosaic = mosaicModeAfter(code, mosaic);
    }
  }
  return text;
}

/** The set that leaves least to X/26 and to look-alikes; the frame's own, unless another does better. */
function bestCharset(frame: Frame, text: LooseCharacter[]): number {
  const counts = new Map<string, number>();
  for (const { char } of text) counts.set(char, (counts.get(char) ?? 0) + 1);
  const costOf = (designation: number): number => {
    const lacking = [...counts].filter(([char]) => codeIn(g0Of(designation), char) === undefined);
    return lacking.reduce((sum, [char, count]) => sum + count * (enhancementFor(char, designation) ? 1 : 100), 0);
  };
  let best = { designation: frame.charset, cost: costOf(frame.charset) };
  for (const designation of DESIGNATIONS) {
    if (best.cost === 0) break;
    const cost = costOf(designation);
    if (cost < best.cost) best = { designation, cost };
  }
  return best.designation;
}

/**
 * Writes Unicode characters into a frame. It picks the set that holds most of the frame's text, sends the rest by
 * X/26, and uses a look-alike as a last resort. `overlaid` characters go by X/26 over cells that are needed for
 * attributes. Returns the characters it had to replace.
 */
export function writeCharacters(
  frame: Frame,
  loose: LooseCharacter[],
  overlaid: LooseCharacter[] = [],
): LooseCharacter[] {
  if (loose.length + overlaid.length === 0) return [];
  const existing = textIn(frame);
  frame.charset = bestCharset(frame, [...existing, ...loose]);
  const set = g0Of(frame.charset);
  const displaced = existing.filter(
    ({ row, column, char }) => set[frame.codes[row * COLUMNS + column] - 0x20] !== char,
  );
  const replaced: LooseCharacter[] = [];
  const placements: (Placement & LooseCharacter)[] = [];
  const lacking = [...displaced, ...loose].filter(({ row, column, char }) => {
    const code = codeIn(set, char);
    frame.codes[row * COLUMNS + column] = code ?? lookAlike(char, set);
    return code === undefined;
  });
  for (const character of [...lacking, ...overlaid]) {
    const triplet = enhancementFor(character.char, frame.charset);
    if (triplet) placements.push({ ...character, ...triplet });
    else replaced.push(character);
  }
  return [...replaced, ...placeCharacters(frame, placements)];
}
