// Paint mode thinks in what cells look like, and leaves their codes to the solver.
import { blocksOf } from '@edgefax/core/display';
import { isMosaicCode, type Pen, SPACE } from '@edgefax/core/internal';
import { rowOf } from '@edgefax/core/pages';
import { pensOf } from '../frame/codes.ts';
import { isCharacter, marksOf } from '../frame/marks.ts';
import { remembered } from '../frame/remembered.ts';

/** Added to the colour of a block that is separated. */
export const SEPARATED_INK = 8;
export const SIX = [0, 1, 2, 3, 4, 5];

export interface Look {
  /** The colour of each of its six blocks. Those of a letter have its background. */
  blocks: number[];
  paper: number;
  /** `code` is a control code or a space if X/26 has put the letter over one. */
  letter?: { code: number; ink: number } | undefined;
  /** In a target: a code that the solver does not place, for the cell to hold; or a space, for it to give one up. */
  fixed?: number;
}

export const plainLook = (paper: number): Look => ({ blocks: SIX.map(() => paper), paper });

function lookOf(code: number, pen: Pen, isOverlaid: boolean): Look {
  const { fg, bg } = pen;
  if (isOverlaid || (code > SPACE && !(pen.mosaic && isMosaicCode(code))))
    return { ...plainLook(bg), letter: { code, ink: fg } };
  const pattern = pen.showsMosaic(code) ? (blocksOf(pen.held) ?? 0) : 0;
  const ink = pen.heldSeparated && fg !== bg ? fg + SEPARATED_INK : fg;
  return { blocks: SIX.map((block) => ((pattern >> block) & 1 ? ink : bg)), paper: bg };
}

/** A row as its own codes draw it, before any cell is enlarged or hidden. */
export const looksOf = remembered((frame, row): Look[] => {
  const pens = pensOf(frame, row);
  const overlaid = marksOf(frame).flatMap((mark) => (mark.row === row && isCharacter(mark) ? [mark.column] : []));
  return Array.from(rowOf(frame.codes, row), (code, column) => lookOf(code, pens[column], overlaid.includes(column)));
});

export function isSameLook(a: Look, b: Look): boolean {
  return (
    a.letter?.code === b.letter?.code &&
    a.letter?.ink === b.letter?.ink &&
    a.blocks.every((colour, block) => colour === b.blocks[block])
  );
}

/** Whether it has only its background. */
export const isEmptyLook = (look: Look): boolean => isSameLook(look, plainLook(look.paper));

/** Whether it is all of one colour, however that is made. */
export const isPlainLook = ({ letter, blocks }: Look): boolean =>
  !letter && blocks.every((colour) => colour === blocks[0] && colour < SEPARATED_INK);

/** The colour that most of a cell has, to write a letter on. */
export function groundOf({ blocks, paper }: Look): number {
  const count = (colour: number): number => blocks.filter((each) => each === colour).length;
  return blocks.find((colour) => colour < SEPARATED_INK && count(colour) > 3) ?? paper;
}
