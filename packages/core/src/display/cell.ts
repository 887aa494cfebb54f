/** One character cell as a television shows it. */
export interface Cell {
  /** Unicode, with mosaics as sextants. Every part of a large character carries it. */
  char: string;
  /** 0-7: black, red, green, yellow, blue, magenta, cyan, white. */
  fg: number;
  bg: number;
  flash: boolean;
  conceal: boolean;
  boxed: boolean;
  separated: boolean;
  height: 'normal' | 'top' | 'bottom';
  width: 'normal' | 'left' | 'right';
}

/** 25 rows of 40. */
export type Cells = Cell[][];

/** 1 ignores enhancement packets; 1.5 adds their characters; 2.5 adds the mosaics and letters placed for that level. */
export const LEVELS = ['1', '1.5', '2.5'] as const;
/** A presentation level: how much enhancement is decoded. */
export type Level = (typeof LEVELS)[number];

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
