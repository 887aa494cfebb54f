import { BASE64URL } from '../../model/packing.ts';
import { FONT } from './font.generated.ts';

/** A glyph's dots: a number for each row, whose highest of `width` bits is the leftmost dot. */
export interface Bitmap {
  width: number;
  rows: number[];
}

/** Six dots by ten, as on the SAA5050, given from row `top` down. The first column is the gap between letters. */
function drawn(top: number, art: string): Bitmap {
  const rows = art.split(' ').map((row) => Number.parseInt(row.replace(/\./g, '0').replace(/#/g, '1'), 2));
  return { width: 6, rows: Array.from({ length: 10 }, (_, row) => rows[row - top] ?? 0) };
}

const MARKS: Record<string, Bitmap | undefined> = {
  '\u0300': drawn(0, '.#... ..#..'),
  '\u0301': drawn(0, '...#. ..#..'),
  '\u0302': drawn(0, '..#.. .#.#.'),
  '\u0303': drawn(0, '.##.# #.##.'),
  '\u0304': drawn(1, '.###.'),
  '\u0306': drawn(0, '#...# .###.'),
  '\u0307': drawn(1, '..#..'),
  '\u0308': drawn(1, '.#.#.'),
  '\u030a': drawn(0, '..#.. .#.#. ..#..'),
  '\u030b': drawn(0, '..#.# .#.#.'),
  '\u030c': drawn(0, '.#.#. ..#..'),
  '\u0323': drawn(9, '..#..'),
  '\u0327': drawn(8, '..#.. .#...'),
  '\u0328': drawn(8, '...#. ....#'),
  '\u0332': drawn(9, '#####'),
};

/** What teletext has and neither source font does; and the long dash, which pages use for rules, without a gap. */
const OWN: Record<string, Bitmap | undefined> = {
  '—': drawn(4, '######'),
  Ƶ: drawn(1, '##### ....# ...#. .###. .#... #.... #####'),
  Ŧ: drawn(1, '##### ..#.. ..#.. .###. ..#.. ..#.. ..#..'),
  ŧ: drawn(1, '..#.. ..#.. .###. ..#.. .###. ..#.. ...#.'),
  '™': drawn(1, '###.. .#... .#... ..... .#.#. #.#.# #.#.#'),
  '₺': drawn(1, '.#... .#.#. .##.. ##.#. .##.# ##..# .###.'),
  '\u060c': drawn(4, '...#. ..#.. ..##. ..##.'),
  '\u061b': drawn(2, '...#. ..#.. ..##. ..... ..##. ..##.'),
  '\u061f': drawn(1, '.###. #...# .#... ..#.. ..#.. ..... ..#..'),
  '\u0660': drawn(4, '..#.. .###. ..#..'),
  '\u0661': drawn(1, '.#... .#... ..#.. ..#.. ..#.. ..#.. ..#..'),
  '\u0662': drawn(1, '#...# ####. .#... .#... .#... .#... .#...'),
  '\u0663': drawn(1, '#.#.# ####. .#... .#... .#... .#... .#...'),
  '\u0664': drawn(1, '...#. ..#.. .#... ..##. .#... #.... .####'),
  '\u0665': drawn(2, '..#.. .#.#. #...# #...# .###.'),
  '\u0666': drawn(1, '#..#. .###. ...#. ...#. ...#. ...#. ....#'),
  '\u0667': drawn(1, '#...# #...# .#.#. .#.#. .#.#. ..#.. ..#..'),
  '\u0668': drawn(1, '..#.. ..#.. .#.#. .#.#. .#.#. #...# #...#'),
  '\u0669': drawn(1, '.##.. #..#. #..#. .###. ...#. ...#. ....#'),
  '\ufe80': drawn(3, '..##. .#... ..### .#...'),
  '\ufefb': drawn(0, '#...# .#..# ..#.# ...#. ..#.# .####'),
  '\ufefc': drawn(0, '#..#. #..#. .#.#. .#.#. ..##. ###.#'),
  '\u0374': MARKS['\u0301'],
  ˊ: MARKS['\u0301'],
  ˋ: MARKS['\u0300'],
  ˉ: MARKS['\u0304'],
  ˏ: MARKS['\u0327'],
  ˍ: MARKS['\u0332'],
};

const DOT_ABOVE = { 2: 0x18 };
const HAMZA = { 0: 0x30, 1: 0x40, 2: 0x38 };
const THREE_BELOW = { 11: 0x66, 13: 0x18 };

/** Arabic letters that Unscii lacks: each is another with some rows of dots replaced. */
const REDOTTED: Record<string, [string, Record<number, number>] | undefined> = {
  '\ufea5': ['\ufea1', { 1: 0x30 }],
  '\ufea7': ['\ufea3', DOT_ABOVE],
  '\ufea8': ['\ufea4', DOT_ABOVE],
  '\ufebf': ['\ufebb', DOT_ABOVE],
  '\ufe85': ['\ufeed', HAMZA],
  '\ufe89': ['\ufeef', HAMZA],
  '\ufe8b': ['\ufe91', { ...HAMZA, 11: 0 }],
  '\ufb56': ['\ufe8f', THREE_BELOW],
  '\ufb58': ['\ufe91', THREE_BELOW],
  '\ufb59': ['\ufe92', THREE_BELOW],
  '\ufb7a': ['\ufea1', { 9: 0x94, 10: 0xc8 }],
  '\ufb7c': ['\ufea3', THREE_BELOW],
  '\ufb7d': ['\ufea4', THREE_BELOW],
  '\ufb8a': ['\ufead', { 1: 0x04, 3: 0x1b }],
  '\ufb94': ['\ufedb', { 0: 0x09, 1: 0x13, 2: 0x26, 3: 0x4c }],
};

function redot(char: string): Bitmap | undefined {
  const [like, dots] = REDOTTED[char] ?? [];
  const base = like === undefined ? undefined : bitmapOf(like);
  return base && { width: base.width, rows: base.rows.map((row, index) => dots?.[index] ?? row) };
}

/** The first row of a small letter without an ascender. Marks go above it. */
const X_HEIGHT = 3;

/** Shortens a tall letter to the height of a small one, by dropping the rows most like their neighbours. */
function squash(rows: number[]): number[] {
  const body = rows.slice(1, 8);
  const difference = (a: number, b: number): number => (a ^ b).toString(2).replace(/0/g, '').length;
  while (body.length > 8 - X_HEIGHT) {
    const costs = body.map((row, index) =>
      index === 0 || index === body.length - 1
        ? 99
        : Math.min(difference(row, body[index - 1]), difference(row, body[index + 1])),
    );
    const least = Math.min(...costs);
    body.splice(body.length % 2 ? costs.indexOf(least) : costs.lastIndexOf(least), 1);
  }
  return [0, 0, 0, ...body, ...rows.slice(8)];
}

function compose(char: string): Bitmap | undefined {
  const [letter, ...marks] = char.normalize('NFD');
  const base = marks.length > 0 ? bitmapOf(letter) : undefined;
  if (base?.width !== 6) return base;
  let { rows } = base;
  for (const mark of marks) {
    const dots = MARKS[mark]?.rows ?? [];
    if (dots[1] && rows[1] && rows === base.rows)
      rows = /[ijії]/.test(letter) ? [0, 0, 0, ...rows.slice(X_HEIGHT)] : squash(rows);
    rows = rows.map((row, index) => row | (dots[index] ?? 0));
  }
  return { width: 6, rows };
}

/** A font lists its characters as runs of code points, each a first and a count. -1 for one that is in none. */
function indexIn(runs: number[][], code: number): number {
  let index = 0;
  for (const [first, count] of runs) {
    if (code >= first && code < first + count) return index + code - first;
    index += count;
  }
  return -1;
}

/** Undefined for a character that teletext does not have. */
export function bitmapOf(char: string): Bitmap | undefined {
  if (OWN[char]) return OWN[char];
  for (const { width, height, runs, dots } of FONT) {
    const index = char.length === 1 ? indexIn(runs, char.charCodeAt(0)) : -1;
    if (index < 0) continue;
    // A row is a number in base 64: one digit for six dots, two for more.
    const digit = (at: number): number => BASE64URL.indexOf(dots[at]);
    const rowAt = (at: number): number => (width > 6 ? 64 * digit(2 * at) + digit(2 * at + 1) : digit(at));
    return { width, rows: Array.from({ length: height }, (_, row) => rowAt(index * height + row)) };
  }
  return redot(char) ?? compose(char);
}
