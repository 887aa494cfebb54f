// Typing one character: as a bare code, or in paint mode with whatever codes give it its colour.
import { blocksOf } from '@edgefax/core/display';
import { isSameCodes, SPACE } from '@edgefax/core/internal';
import { ATTRIBUTE, COLUMNS, type Frame, rowOf } from '@edgefax/core/pages';
import { cellAt, type Position } from '../frame/area.ts';
import { pensOf, withCode } from '../frame/codes.ts';
import type { PageContext } from '../frame/extension.ts';
import { spell, spellAnyhow, type TypedLetter } from '../frame/letters.ts';
import { Refused } from '../refused.ts';
import { groundOf, isPlainLook, type Look, looksOf, plainLook, SIX } from './looks.ts';
import { type CellLooks, type Painted, repaint } from './repaint.ts';
import { isFixedCode } from './tidy.ts';

export interface Typed extends Painted, TypedLetter {
  /** Where it went, which may be further along than was asked, to leave cells for its codes. */
  column: number;
}

/** Enough for a background, a colour and a change of alphabet. */
const MOST_SKIPPED = 4;

/** The place itself, and then those that can be reached over empty cells. */
function placesFrom(frame: Frame, { row, column }: Position, most: number): Position[] {
  const looks = looksOf(frame, row);
  const places = [{ row, column }];
  for (let at = column + 1; at <= column + most && at < COLUMNS; at++) {
    if (!isPlainLook(looks[at - 1]) || !isPlainLook(looks[at])) break;
    places.push({ row, column: at });
  }
  return places;
}

export function typeCode(frame: Frame, place: Position, char: string, around?: PageContext): Typed {
  const isSpace = (at: Position): boolean => frame.codes[cellAt(at)] === SPACE;
  // A change of alphabet needs a cell of its own.
  const further = isSpace(place) ? placesFrom(frame, place, 1).slice(1).filter(isSpace) : [];
  for (const each of [place, ...further]) {
    const spelt = spell(frame, each, char, { around });
    if (spelt) return { ...spelt, unmet: [], column: each.column };
  }
  return { ...spellAnyhow(frame, place, char, { around }), unmet: [], column: place.column };
}

/** Undefined if the letter cannot be there in any colour without changing other text. */
function coloured(frame: Frame, spelt: TypedLetter, place: Position, ink: number): Typed | undefined {
  const cell = cellAt(place);
  const pen = pensOf(frame, place.row)[place.column];
  const isSwitch = (code: number): boolean => code === ATTRIBUTE.switchSet;
  if (isFixedCode(frame.codes[cell]) && !isSwitch(frame.codes[cell])) return undefined;
  // A colour code would give away what is concealed.
  const keepsCodes = frame.codes.every((code, at) => code >= SPACE || isSwitch(code) || code === spelt.frame.codes[at]);
  if (pen.conceal && !pen.mosaic && keepsCodes) return { ...spelt, unmet: [], column: place.column };

  // The solver is to see the row with its old codes, which the rest of it may rely on.
  const codes = spelt.frame.codes.slice();
  const looks: CellLooks = new Map();
  const letter = { code: codes[cell], ink };
  for (const [column, look] of looksOf(frame, place.row).entries()) {
    const at = cellAt({ row: place.row, column });
    if (at === cell) looks.set(at, { ...plainLook(groundOf(look)), letter, fixed: SPACE });
    else if (isSwitch(codes[at]) !== isSwitch(frame.codes[at])) looks.set(at, { ...look, fixed: codes[at] });
    if (looks.has(at)) codes[at] = frame.codes[at];
  }
  const painted = repaint({ ...spelt.frame, codes }, looks);
  const isThere = isSameCodes(
    rowOf(painted.frame.codes, place.row).map((code) => Number(isSwitch(code))),
    rowOf(spelt.frame.codes, place.row).map((code) => Number(isSwitch(code))),
  );
  const shown = looksOf(painted.frame, place.row)[place.column].letter;
  return isThere && shown?.code === letter.code ? { ...spelt, ...painted, column: place.column } : undefined;
}

/** A space, which rubs out a letter but leaves a picture be; or a mosaic that has come as text. */
function typeBlocks(frame: Frame, place: Position, blocks: number, ink: number): Typed {
  const look = looksOf(frame, place.row)[place.column];
  const ground = groundOf(look);
  const target: Look = { blocks: SIX.map((block) => ((blocks >> block) & 1 ? ink : ground)), paper: look.paper };
  const painted =
    blocks === 0 && !look.letter ? { frame, unmet: [] } : repaint(frame, new Map([[cellAt(place), target]]));
  return { ...painted, column: place.column };
}

export function typePainted(frame: Frame, place: Position, char: string, ink: number, around?: PageContext): Typed {
  const blocks = blocksOf(char);
  if (blocks !== undefined) return typeBlocks(frame, place, blocks, ink);
  const places = placesFrom(frame, place, MOST_SKIPPED);
  const looks = looksOf(frame, place.row);
  const isFree = (column: number): boolean =>
    isPlainLook(looks[column]) && !isFixedCode(frame.codes[cellAt({ row: place.row, column })]);
  for (const speller of [spell, spellAnyhow]) {
    let nearest: Typed | undefined;
    for (const each of places) {
      const spelt = speller(frame, each, char, { around, isFree });
      const typed = spelt && coloured(frame, spelt, each, ink);
      if (typed?.unmet.length === 0) return typed;
      const missesOf = ({ unmet, column }: Typed): number =>
        unmet.length + (unmet.includes(cellAt({ row: place.row, column })) ? COLUMNS : 0);
      if (typed && (!nearest || missesOf(typed) < missesOf(nearest))) nearest = typed;
    }
    if (nearest) return nearest;
  }
  throw new Refused('There is no room for a letter here: the text after it needs this cell for a code.', [
    cellAt(place),
  ]);
}

/** Finds a cell for a code such as double height, where no colour is lost by it: at the cursor, or before the word there. */
export function placeFixedCode(frame: Frame, place: Position, code: number): Typed {
  const looks = looksOf(frame, place.row);
  const before = looks.findLastIndex(({ letter }, column) => column < place.column && !letter);
  const places = looks[place.column].letter
    ? [{ row: place.row, column: before }]
    : placesFrom(frame, place, MOST_SKIPPED);
  for (const each of places.filter(({ column }) => column >= 0)) {
    // The code itself is meant to change the text after it, which the solver would not allow. Alone, this one does nothing.
    const room = repaint(frame, new Map([[cellAt(each), { ...looks[each.column], fixed: ATTRIBUTE.endBox }]]));
    const isFree = !isFixedCode(frame.codes[cellAt(each)]) || each.column === place.column;
    if (isFree && room.unmet.length === 0 && room.frame.codes[cellAt(each)] === ATTRIBUTE.endBox)
      return { frame: withCode(room.frame, each, code), unmet: [], column: each.column };
  }
  throw new Refused('There is no cell free for that code here. It needs an empty one before the text.', [
    cellAt(place),
  ]);
}
