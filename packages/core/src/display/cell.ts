/** One character cell as a television shows it. */
export interface Cell {
  /** Unicode, with mosaics as sextants. Every part of a large character carries it. */
  char: string;
  /** 0-7: black, red, green, yellow, blue, magenta, cyan, white. In a `PageDisplay`, an entry of its palette. */
  fg: number;
  bg: number;
  flash: boolean;
  conceal: boolean;
  boxed: boolean;
  separated: boolean;
  height: 'normal' | 'top' | 'bottom';
  width: 'normal' | 'left' | 'right';
  /** The rest are from Levels 2.5 and 3.5, and are there only where they apply. */
  underline?: true;
  bold?: true;
  italic?: true;
  proportional?: true;
  /** How it flashes, if not as Level 1 does. */
  flashing?: Flashing;
  /** A character that a page has drawn for itself. `char` is then the mosaic that is most like it. */
  drcs?: Drcs;
}

/** One of the additional flash functions. */
export interface Flashing {
  /** `inverse` is lit while `normal` is not. `colour` changes to `colour` where `normal` would go out. */
  mode: 'normal' | 'inverse' | 'colour';
  /** 0 is once a second. 1-3 are twice a second, each lit for its own third of the time. */
  phase: number;
  colour?: number;
}

/** The dots of a dynamically redefinable character. */
export interface Drcs {
  mode: number;
  /** Ten rows of 12, or in mode 3 five of 6. In mode 0 a dot is 1 for `fg` or 0 for `bg`; in others, a colour in base 32. */
  dots: string[];
  /** In modes 1-3, the dots that it alternates with, if it has a colour flash. */
  flashed?: string[];
}

/** 25 rows of 40. */
export type Cells = Cell[][];

/** 1 ignores enhancement packets; 1.5 adds their characters; 2.5 adds colours, objects and DRCS; 3.5 has more of each. */
export const LEVELS = ['1', '1.5', '2.5', '3.5'] as const;
/** A presentation level: how much enhancement is decoded. */
export type Level = (typeof LEVELS)[number];

/** Whether a level has a colour map, objects and the rest. */
export const isEnhanced = (level: Level | undefined): level is '2.5' | '3.5' => level === '2.5' || level === '3.5';

/** A space, white on black. */
export function blankCell(): Cell {
  return {
    char: ' ',
    fg: 7,
    bg: 0,
    flash: false,
    conceal: false,
    boxed: false,
    separated: false,
    height: 'normal',
    width: 'normal',
  };
}
