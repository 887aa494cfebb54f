// The attributes of Levels 2.5 and 3.5, and the triplets and codes that change them (EN 300 706 table 29 and annex C.2).
import { ATTRIBUTE, isColourCode } from '../../model/attributes.ts';
import { ATTRIBUTE_MODE, type Mark } from '../../packets/triplet-list.ts';
import { Pen } from '../row.ts';

/** The bits of a font style triplet. */
export const FONT = { proportional: 1, bold: 2, italic: 4 } as const;
/** A flash triplet's data for what Level 1 does. */
export const PLAIN_FLASH = 1;
const LAST_FLASH_RATE = 5;

export interface Attributes {
  /** Palette entries, before any swap. */
  ink: number;
  paper: number;
  /** As a flash triplet has it, and the column from which its phases count. */
  flashing: number;
  flashColumn: number;
  tall: boolean;
  wide: boolean;
  boxed: boolean;
  conceal: boolean;
  invert: boolean;
  /** Underlines letters and separates mosaics. */
  underline: boolean;
  /** Separation by Level 1's code, which is for Level 1's mosaics alone. */
  separated: boolean;
}

/** What a triplet changes, if it is an attribute. `column` is where it is on the screen. */
export function changeOf({ mode, data }: Mark, column: number): Partial<Attributes> | undefined {
  if (mode === ATTRIBUTE_MODE.foreground && data < 32) return { ink: data };
  if (mode === ATTRIBUTE_MODE.background && data < 32) return { paper: data };
  if (mode === ATTRIBUTE_MODE.flash && data >> 2 <= LAST_FLASH_RATE) return { flashing: data, flashColumn: column };
  if (mode !== ATTRIBUTE_MODE.display) return undefined;
  const has = (bit: number): boolean => ((data >> bit) & 1) === 1;
  const change = { tall: has(0), boxed: has(1), conceal: has(2), invert: has(4), underline: has(5), wide: has(6) };
  return change.underline ? change : { ...change, separated: false };
}

/** The palette entries that Level 1's codes give. */
export interface PenColours {
  firstInk: number;
  firstPaper: number;
  /** The background that a row opens with, and that the code for black goes back to. */
  opening: number;
}

/** Level 1's pen, whose colours are remapped and which triplets can change. Its own `fg` stays the one that Level 1 chose. */
export class EnhancedPen extends Pen implements Attributes {
  ink: number;
  paper: number;
  flashing = 0;
  flashColumn = 0;
  invert = false;
  underline = false;
  /** Double height hides the row below only when a spacing code asks for it. */
  hidesNextRow = false;
  private readonly colours: PenColours;

  constructor(colours: PenColours) {
    super();
    this.colours = colours;
    this.ink = colours.firstInk + this.fg;
    this.paper = colours.opening;
  }

  override setAt(code: number): void {
    super.setAt(code);
    if (code === ATTRIBUTE.steady) this.flashing = 0;
    else if (code === ATTRIBUTE.blackBackground) this.paper = this.colours.opening;
    else if (code === ATTRIBUTE.newBackground) this.paper = this.colours.firstPaper + this.fg;
  }

  override setAfter(code: number, next: number | undefined, allowsDoubleHeight: boolean): void {
    super.setAfter(code, next, allowsDoubleHeight);
    if (isColourCode(code)) this.ink = this.colours.firstInk + this.fg;
    else if (code === ATTRIBUTE.flash) this.flashing = PLAIN_FLASH;
    else if (code === ATTRIBUTE.doubleHeight || code === ATTRIBUTE.doubleSize) this.hidesNextRow = allowsDoubleHeight;
  }
}
