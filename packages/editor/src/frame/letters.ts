// Gives a typed character a code. A page's first set has 96; each way to the others is tried in turn, from the one that
// the oldest televisions show to the one that needs Level 2.5.
import { decodeDisplay } from '@edgefax/core/display';
import {
  ATTRIBUTE_MODE,
  baseG0Of,
  DESIGNATIONS,
  enhancementFor,
  g0Of,
  isMosaicCode,
  MODE,
  NO_SECOND_CHARSET,
  plainCode,
  SPACE,
} from '@edgefax/core/internal';
import { ATTRIBUTE, COLUMNS, type Frame, ROWS, rowOf } from '@edgefax/core/pages';
import { Refused } from '../refused.ts';
import { cellAt, type Position } from './area.ts';
import { pensOf, withCode } from './codes.ts';
import { extensionOf, type PageContext, withCharset, withExtension } from './extension.ts';
import { cellMark, charsetOfMark, isAt, isCharacter, type Mark, marksOf, withMarks } from './marks.ts';

/** A frame with a letter in it, and anything that its author should know. */
export interface TypedLetter {
  frame: Frame;
  note?: string;
}

export interface Spelling {
  around?: PageContext | undefined;
  /** Whether a cell of the row may be taken for a switch of sets though it holds no space, since its codes will be solved. */
  isFree?(column: number): boolean;
}

type Sets = [first: number, second: number | undefined];

interface Letter extends Position {
  char: string;
  set: number;
}

function setsOf(frame: Frame, around?: PageContext): Sets {
  const { charset, secondCharset } = extensionOf(frame, around);
  return [(charset & ~7) | (frame.charset & 7), secondCharset === NO_SECOND_CHARSET ? undefined : secondCharset];
}

function codeIn(charset: number, char: string): number | undefined {
  const index = g0Of(charset).indexOf(char);
  return index < 0 || char.length > 1 ? undefined : index + SPACE;
}

function lettersIn(frame: Frame, row: number, [first, second = first]: Sets): Letter[] {
  const pens = pensOf(frame, row);
  return [...rowOf(frame.codes, row).entries()].flatMap(([column, code]) => {
    const { mosaic, set } = pens[column];
    if (code <= SPACE || (mosaic && isMosaicCode(code))) return [];
    return [{ row, column, set, char: g0Of(set === 0 ? first : second)[code - SPACE] }];
  });
}

/** The frame with one of its sets changed and its text spelt again. Undefined if the new set lacks some of that. */
function withSet(frame: Frame, set: number, charset: number, around?: PageContext): Frame | undefined {
  const sets = setsOf(frame, around);
  // X/26 takes its letters from the first set.
  if (set === 0 && baseG0Of(charset) !== baseG0Of(sets[0]) && marksOf(frame).some(isCharacter)) return undefined;
  const codes = frame.codes.slice();
  for (let row = 1; row < ROWS; row++) {
    for (const letter of lettersIn(frame, row, sets)) {
      if (letter.set !== set && !(set === 0 && sets[1] === undefined)) continue;
      const code = codeIn(charset, letter.char);
      if (code === undefined) return undefined;
      codes[cellAt(letter)] = code;
    }
  }
  return set === 0
    ? withCharset({ ...frame, codes }, charset, around)
    : withExtension({ ...frame, codes }, { secondCharset: charset }, around);
}

/**
 * Writes a code of one set, and moves the row's switches between the sets so that all else reads as before. Each switch
 * takes the last space before it is needed. Undefined if there is none.
 */
function withSwitches(
  frame: Frame,
  place: Position,
  code: number,
  set: number,
  sets: Sets,
  isFree: Spelling['isFree'],
): Frame | undefined {
  const { row, column } = place;
  const [first, second = first] = sets;
  const wanted = new Map(lettersIn(frame, row, sets).map((letter) => [letter.column, letter.set]));
  wanted.set(column, set);
  const written = withCode(frame, place, code);
  if (pensOf(written, row).every((pen, at) => (wanted.get(at) ?? pen.set) === pen.set)) return written;
  const result = { ...written, codes: written.codes.slice() };
  const codes = rowOf(result.codes, row);
  let current = 0;
  let gap: number | undefined;
  for (let at = 0; at < COLUMNS; at++) {
    if (codes[at] === ATTRIBUTE.switchSet) codes[at] = SPACE;
    if ((codes[at] === SPACE || isFree?.(at)) && at !== column) gap = at;
    if (!wanted.has(at) || g0Of(first)[codes[at] - SPACE] === g0Of(second)[codes[at] - SPACE]) continue;
    if (wanted.get(at) !== current) {
      if (gap === undefined) return undefined;
      codes[gap] = ATTRIBUTE.switchSet;
      current ^= 1;
    }
    gap = undefined;
  }
  return result;
}

/** Puts a character over a cell by X/26, taking it from any set, and leaving the set in force after it as it was. */
function withOverlay(frame: Frame, place: Position, mark: Mark, charset: number, first: number): Frame {
  const marks = marksOf(frame);
  const inForceAt = (column: number): number =>
    marks
      .filter((each) => each.row === place.row && each.column <= column)
      .reduce((before, each) => charsetOfMark(each) ?? before, first);
  const next = { row: place.row, column: place.column + 1 };
  const choose = (at: Position, wanted: number, had: number): Mark[] =>
    wanted === had || at.column >= COLUMNS ? [] : [cellMark(at, ATTRIBUTE_MODE.charset, wanted)];
  return withMarks(frame, [
    ...choose(place, charset, inForceAt(place.column - 1)),
    ...choose(next, inForceAt(next.column), charset),
    ...marks.filter((each) => charsetOfMark(each) === undefined || !(isAt(each, place) || isAt(each, next))),
    mark,
  ]);
}

class Speller {
  private readonly frame: Frame;
  private readonly place: Position;
  private readonly char: string;
  private readonly around: PageContext | undefined;
  private readonly isFree: Spelling['isFree'];
  private readonly sets: Sets;
  private readonly setHere: number;

  constructor(frame: Frame, place: Position, char: string, { around, isFree }: Spelling) {
    this.isFree = isFree;
    this.frame = frame;
    this.place = place;
    this.char = char;
    this.around = around;
    this.sets = setsOf(frame, around);
    this.setHere = pensOf(frame, place.row)[place.column].set;
  }

  /** From one of the sets that a frame has. */
  inSets(frame = this.frame): Frame | undefined {
    const sets = setsOf(frame, this.around);
    for (const set of sets[1] === undefined ? [this.setHere] : [this.setHere, this.setHere ^ 1]) {
      const code = codeIn(sets[set] ?? sets[0], this.char);
      if (code === undefined) continue;
      if (sets[1] === undefined) return withCode(frame, this.place, code);
      const switched = withSwitches(frame, this.place, code, set, sets, this.isFree);
      if (switched) return switched;
    }
    return undefined;
  }

  /** The sets that have the character, if the frame's own do not. */
  get others(): number[] {
    const has = (charset: number | undefined): boolean =>
      charset !== undefined && codeIn(charset, this.char) !== undefined;
    return this.sets.some(has) ? [] : DESIGNATIONS.filter(has);
  }

  byChanging(set: number): Frame | undefined {
    const blanked = this.standIn(' ');
    for (const charset of this.others) {
      const changed = withSet(blanked, set, charset, this.around);
      const spelt = changed && this.inSets(changed);
      if (spelt) return spelt;
    }
    return undefined;
  }

  /** As an accent or a sign of the supplementary set, which Level 1.5 shows. */
  byAccent(): Frame | undefined {
    const { place, sets } = this;
    const triplet = enhancementFor(this.char, sets[0]);
    return triplet && withOverlay(this.standIn(), place, cellMark(place, triplet.mode, triplet.data), sets[0], sets[0]);
  }

  /** From a third set, which Level 2.5 shows. An accent cannot be, since Level 1.5 would put it on another letter. */
  byThirdSet(): Frame | undefined {
    const { place, char, sets } = this;
    const used = marksOf(this.frame).flatMap((mark) => charsetOfMark(mark) ?? []);
    for (const charset of [...used, sets[1] ?? sets[0], ...DESIGNATIONS]) {
      const index = baseG0Of(charset).indexOf(char);
      if (index < 0) continue;
      const frame = withOverlay(this.standIn(), place, cellMark(place, MODE.g0, index + SPACE), charset, sets[0]);
      if (decodeDisplay(frame, this.around).rows[place.row][place.column].char === char) return frame;
    }
    return undefined;
  }

  /** What an older television shows beneath it. */
  standIn(char = this.char): Frame {
    const { frame, place, sets, setHere } = this;
    const code = plainCode(char, sets[setHere] ?? sets[0]);
    return (
      (sets[1] !== undefined && withSwitches(frame, place, code, setHere, sets, this.isFree)) ||
      withCode(frame, place, code)
    );
  }
}

const plainLetter = (char: string): string => ({ ґ: 'г', Ґ: 'Г', '№': 'N' })[char] ?? [...char.normalize('NFD')][0];

const isLatin = (char: string): boolean => !/[^\P{L}\p{Script=Latin}]/u.test(char);

/** As every television from Level 1.5 shows it. Undefined if it cannot be, at this place. */
export function spell(frame: Frame, place: Position, char: string, spelling: Spelling): TypedLetter | undefined {
  const speller = new Speller(frame, place, char, spelling);
  const isAtHome = !/\p{L}/u.test(char) || isLatin(char) === baseG0Of(setsOf(frame, spelling.around)[0]).includes('z');
  const ways = [
    () => speller.inSets(),
    () => (isAtHome ? speller.byAccent() : undefined),
    () => speller.byChanging(0),
    () => speller.byChanging(1),
  ];
  for (const way of frame.viewdata ? ways.slice(0, 1) : ways) {
    const spelt = way();
    if (spelt) return { frame: spelt };
  }
  // The letter beneath an accent may bring its alphabet with it.
  const plain =
    plainLetter(char) === char || frame.viewdata ? undefined : spell(frame, place, plainLetter(char), spelling);
  const accented = plain && new Speller(plain.frame, place, char, spelling).byAccent();
  return accented && { frame: accented };
}

/** For where `spell` cannot. */
export function spellAnyhow(frame: Frame, place: Position, char: string, spelling: Spelling): TypedLetter {
  const speller = new Speller(frame, place, char, spelling);
  const accented = frame.viewdata ? undefined : speller.byAccent();
  if (accented) return { frame: accented };
  const third = frame.viewdata ? undefined : speller.byThirdSet();
  if (third)
    return {
      frame: third,
      note: `${char} shows only from Level 2.5: older sets have two alphabets, changed at a space.`,
    };
  const standIn = spell(frame, place, plainLetter(char), spelling)?.frame ?? speller.standIn();
  const lack = frame.viewdata ? 'Viewdata has only the English set, and' : 'This page’s character sets have';
  if (standIn.codes[cellAt(place)] === 0x3f) throw new Refused(`${lack} no ${char}.`, [cellAt(place)]);
  return { frame: standIn, note: `${lack} no ${char}, so the nearest stands in.` };
}
