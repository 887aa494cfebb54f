import { G0, type G0Name, G2, LATIN } from './tables.ts';

const WEST: (G0Name | null)[] = [
  'g0_latin__english',
  'g0_latin__german',
  'g0_latin__swedish_finnish_hungarian',
  'g0_latin__italian',
  'g0_latin__french',
  'g0_latin__portuguese_spanish',
  'g0_latin__czech_slovak',
  'g0_latin',
];

/** EN 300 706 table 32, as the places where each region differs from region 0. */
const DIFFERENCES: Record<number, G0Name> = {
  8: 'g0_latin__polish',
  22: 'g0_latin__turkish',
  29: 'g0_latin__serbian_croatian_slovenian',
  31: 'g0_latin__romanian',
  32: 'g0_cyrillic__serbian_croatian',
  34: 'g0_latin__estonian',
  35: 'g0_latin__latvian_lithuanian',
  36: 'g0_cyrillic__russian_bulgarian',
  37: 'g0_cyrillic__ukranian',
  54: 'g0_latin__turkish',
  55: 'g0_greek',
  71: 'g0_arabic',
  85: 'g0_hebrew',
  87: 'g0_arabic',
};

/** The G0 set of a designation (8 × region + option). A reserved one falls back on its option in region 0. */
export function charsetName(designation: number): G0Name {
  return DIFFERENCES[designation] ?? WEST[designation & 7] ?? 'g0_latin';
}

/** One designation for each G0 set, those that every television has coming first. */
export const DESIGNATIONS = [0, 1, 2, 3, 4, 5, 6, 8, 22, 29, 31, 34, 35, 36, 37, 32, 55, 71, 85, 7];

/** A frame's `charset` for one of ttxcaster's names, such as `g0_latin__german`; undefined for any other. */
export function charsetByName(name: string): number | undefined {
  return DESIGNATIONS.find((designation) => charsetName(designation) === name);
}

export function g0Of(designation: number): string {
  return G0[charsetName(designation)];
}

/** The set that X/26 takes its letters from: national options do not apply there. */
export function baseG0Of(designation: number): string {
  return charsetName(designation).startsWith('g0_latin') ? LATIN : g0Of(designation);
}

export function g2Of(designation: number): string {
  const name = charsetName(designation);
  if (name.startsWith('g0_cyrillic')) return G2.cyrillic;
  if (name === 'g0_greek') return G2.greek;
  const region = designation >> 3;
  return region === 8 || region === 10 ? G2.arabic : G2.latin;
}
