// The glyphs that fill their cell and so are drawn as geometry: mosaics, and the G3 set.
import type { Outline } from './rounding.ts';

function box(left: number, top: number, right: number, bottom: number): number[] {
  return [left, top, right, top, right, bottom, left, bottom];
}

/** Separated blocks leave a gap to their left and below, as the SAA5050's do. */
export function mosaicOutline(blocks: number, separated: boolean): Outline {
  const [gapX, gapY] = separated ? [1 / 6, 1 / 12] : [0, 0];
  const set = [0, 1, 2, 3, 4, 5].filter((block) => (blocks >> block) & 1);
  return set.map((block) =>
    box((block & 1) / 2 + gapX, (block >> 1) / 3, ((block & 1) + 1) / 2, ((block >> 1) + 1) / 3 - gapY),
  );
}

/** Points of a cell, by letter: a b c along the top, d e and f g a third and two thirds down, h i j along the bottom. */
const POINTS: Record<string, number[]> = {
  a: [0, 0],
  b: [0.5, 0],
  c: [1, 0],
  d: [0, 1 / 3],
  e: [1, 1 / 3],
  f: [0, 2 / 3],
  g: [1, 2 / 3],
  h: [0, 1],
  i: [0.5, 1],
  j: [1, 1],
  l: [0, 0.5],
  m: [0.5, 0.5],
  r: [1, 0.5],
};

/** U+1FB3C to U+1FB6F, whose Unicode names give the ends of their diagonals, and the four half-cell triangles. */
const WEDGES = [
  'fih fjh dih djh aih bcjhd cjhd bcjhf cjhf bcjh fejh gji hgj eji hej cji abejh aejh abgjh agjh abjh dgjh',
  'acjif acjf acjid acjd acji abd acd abf acf abh acef acgih acgh aceih aceh acih bce ace bcg acg bcj acgd',
  'acjhm amcjh acmjh acjmh amh acm cjm mjh',
]
  .join(' ')
  .split(' ');
const TRIANGLES: Record<string, string> = { '◢': 'cjh', '◣': 'ajh', '◤': 'ach', '◥': 'acj' };

/** Line drawing, as pairs of points. A capital first letter makes the stroke heavy. */
const STROKES: Record<string, string> = {
  '│': 'bi',
  '─': 'lr',
  '┌': 'mr mi',
  '┐': 'lm mi',
  '└': 'bm mr',
  '┘': 'bm lm',
  '├': 'bi mr',
  '┤': 'bi lm',
  '┬': 'lr mi',
  '┴': 'lr bm',
  '┼': 'lr bi',
  '┷': 'Lr bm',
  '┯': 'Lr mi',
  '┝': 'bi Mr',
  '┥': 'bi Lm',
  '┿': 'Lr bi',
  '🮠': 'bl',
  '🮡': 'br',
  '🮢': 'li',
  '🮣': 'ri',
  '🮤': 'bl li',
  '🮥': 'br ri',
  '🮦': 'li ri',
  '🮧': 'bl br',
};

/** A stroke a dot thick, with square ends. It is kept within the cell. */
function stroke(ends: string): number[] {
  const [[x0, y0], [x1, y1]] = [...ends.toLowerCase()].map((letter) => POINTS[letter]);
  const length = Math.hypot(x1 - x0, y1 - y0);
  const dx = (x1 - x0) / length;
  const dy = (y1 - y0) / length;
  const weight = ends < 'a' ? 2 : 1;
  const alongX = dx / 12;
  const alongY = dy / 20;
  const sideX = (dy * weight) / 12;
  const sideY = (-dx * weight) / 20;
  const corners = [
    x0 - alongX + sideX,
    y0 - alongY + sideY,
    x1 + alongX + sideX,
    y1 + alongY + sideY,
    x1 + alongX - sideX,
    y1 + alongY - sideY,
    x0 - alongX - sideX,
    y0 - alongY - sideY,
  ];
  return corners.map((value) => Math.min(1, Math.max(0, value)));
}

/** A negative radius goes anticlockwise, and so makes a hole. */
function circle(radius: number): number[] {
  return Array.from({ length: 24 }, (_, step) => (step * Math.PI) / 12).flatMap((angle) => [
    0.5 + Math.abs(radius) * Math.cos(angle),
    0.5 + 0.75 * radius * Math.sin(angle),
  ]);
}

export function shapeOutline(char: string): Outline | undefined {
  const wedge = TRIANGLES[char] ?? WEDGES[(char.codePointAt(0) ?? 0) - 0x1fb3c];
  if (wedge) return [[...wedge].flatMap((letter) => POINTS[letter])];
  if (STROKES[char]) return STROKES[char].split(' ').map(stroke);
  if (char === '🭰') return [box(1 / 6, 0, 2 / 6, 1)];
  if (char === '🭵') return [box(4 / 6, 0, 5 / 6, 1)];
  if (char === '•') return [circle(0.25)];
  if (char === '●') return [circle(0.5)];
  if (char === '○') return [circle(0.5), circle(-0.35)];
  if (char !== '▒') return undefined;
  const dots = Array.from({ length: 30 }, (_, index) => [
    (index % 3) * 2 + (Math.floor(index / 3) & 1),
    Math.floor(index / 3),
  ]);
  return dots.map(([x, y]) => box(x / 6, y / 10, (x + 1) / 6, (y + 1) / 10));
}
