import { blocksOfCode, SEXTANTS } from '../charsets/sextants.ts';
import { ATTRIBUTE, isColourCode, isMosaicCode } from '../model/attributes.ts';
import { COLUMNS, SPACE } from '../model/frame.ts';
import type { Cell } from './cell.ts';

/** A character that X/26 puts in place of the Level 1 one. */
export interface Overlay {
  char: string;
  mosaic: boolean;
}

export interface RowContext {
  /** The page's first and second G0 sets. */
  sets: readonly [string, string];
  /** False in rows 0, 23 and 24. */
  allowsDoubleHeight: boolean;
  /** By column. */
  overlays?: readonly (Overlay | undefined)[] | undefined;
}

export const allowsDoubleHeight = (row: number): boolean => row >= 1 && row <= 22;

/** The attributes in force at one place in a row, and what each code does to them (EN 300 706 table 26). */
export class Pen {
  fg = 7;
  bg = 0;
  mosaic = false;
  separated = false;
  flash = false;
  conceal = false;
  boxed = false;
  tall = false;
  wide = false;
  set = 0;
  hold = false;
  held = ' ';
  heldSeparated = false;

  /** Whether a code shows a mosaic: its own, or the one that is held. */
  showsMosaic(code: number): boolean {
    return this.mosaic && (code < SPACE ? this.hold : isMosaicCode(code));
  }

  /** What a code shows, once any `setAt` has acted. A mosaic is separated if `heldSeparated` then is. */
  write(code: number, sets: RowContext['sets']): string {
    if (!this.showsMosaic(code)) return code < SPACE ? ' ' : sets[this.set][code - SPACE];
    if (code >= SPACE) {
      this.held = SEXTANTS[blocksOfCode(code)];
      this.heldSeparated = this.separated;
    }
    return this.held;
  }

  /** Codes that act on their own cell. */
  setAt(code: number): void {
    if (code === ATTRIBUTE.steady) this.flash = false;
    else if (code === ATTRIBUTE.normalSize) this.resize(false, false);
    else if (code === ATTRIBUTE.conceal) this.conceal = true;
    else if (code === ATTRIBUTE.contiguous) this.separated = false;
    else if (code === ATTRIBUTE.separated) this.separated = true;
    else if (code === ATTRIBUTE.blackBackground) this.bg = 0;
    else if (code === ATTRIBUTE.newBackground) this.bg = this.fg;
    else if (code === ATTRIBUTE.hold) this.hold = true;
  }

  /** Codes that act from the next cell. A box opens or closes between a pair of its codes. */
  setAfter(code: number, next: number | undefined, allowsDoubleHeight: boolean): void {
    if (isColourCode(code)) {
      const mosaic = code >= ATTRIBUTE.mosaicColour;
      if (mosaic !== this.mosaic) this.held = ' ';
      this.mosaic = mosaic;
      this.fg = code & 7;
      this.conceal = false;
    } else if (code === ATTRIBUTE.flash) this.flash = true;
    else if (code === ATTRIBUTE.startBox && next === code) this.boxed = true;
    else if (code === ATTRIBUTE.endBox && next === code) this.boxed = false;
    else if (code === ATTRIBUTE.doubleHeight && allowsDoubleHeight) this.resize(true, false);
    else if (code === ATTRIBUTE.doubleWidth) this.resize(false, true);
    else if (code === ATTRIBUTE.doubleSize && allowsDoubleHeight) this.resize(true, true);
    else if (code === ATTRIBUTE.switchSet) this.set ^= 1;
    else if (code === ATTRIBUTE.release) this.hold = false;
  }

  private resize(tall: boolean, wide: boolean): void {
    if (tall !== this.tall || wide !== this.wide) this.held = ' ';
    this.tall = tall;
    this.wide = wide;
  }
}

const NO_SETS = ['', ''] as const;

/** The pen after some codes from the start of a row. `atCell` sees it at each, once a code that acts on its own cell has. */
export function penAfter(codes: Uint8Array, row: number, atCell?: (pen: Pen, column: number) => void): Pen {
  const pen = new Pen();
  for (const [column, code] of codes.entries()) {
    if (code < SPACE) pen.setAt(code);
    pen.write(code, NO_SETS);
    atCell?.(pen, column);
    if (code < SPACE) pen.setAfter(code, codes[column + 1], allowsDoubleHeight(row));
  }
  return pen;
}

/** A row's cells, and whether it has double height and so hides the row below. */
export function decodeRow(codes: Uint8Array, context: RowContext): { cells: Cell[]; tall: boolean } {
  const pen = new Pen();
  const cells: Cell[] = [];
  let tall = false;
  for (let column = 0; column < COLUMNS; column++) {
    const code = codes[column];
    if (code < SPACE) pen.setAt(code);
    let char = pen.write(code, context.sets);
    let separated = pen.heldSeparated && pen.showsMosaic(code);

    const overlay = context.overlays?.[column];
    if (overlay) {
      char = overlay.char;
      separated = overlay.mosaic && pen.separated;
    }

    const previous: Cell | undefined = cells[column - 1];
    if (previous?.width === 'left') cells.push({ ...previous, width: 'right' });
    else {
      const { fg, bg, flash, conceal, boxed } = pen;
      const height = pen.tall ? 'top' : 'normal';
      const width = pen.wide && column < COLUMNS - 1 ? 'left' : 'normal';
      cells.push({ char, fg, bg, flash, conceal, boxed, separated: separated && char !== ' ', height, width });
    }
    if (code < SPACE) pen.setAfter(code, codes[column + 1], context.allowsDoubleHeight);
    tall ||= pen.tall;
  }
  return { cells, tall };
}
