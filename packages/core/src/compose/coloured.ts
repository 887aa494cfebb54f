// From characters that each have their own colours, as the web has them, to a frame in which colours cost cells.

import { blocksOf } from '../charsets/sextants.ts';
import { isInvariant } from '../charsets/tables.ts';
import { decodeFrame } from '../display/decode.ts';
import { isMosaicCode, mosaicModeAfter } from '../model/attributes.ts';
import { COLUMNS, type Frame, rowOf } from '../model/frame.ts';
import { type LooseCharacter, writeCharacters } from './from-unicode.ts';
import { solveRow } from './solver/index.ts';

export interface WantedCell {
  char: string;
  /** Undefined where any dark colour will do. */
  fg: number | undefined;
  bg: number;
}

export interface Substitutions {
  /** Cells whose colours had to give way. */
  recoloured: number;
  /** Characters that show as something else at Level 1.5. */
  replaced: string[];
}

/** A letter that the row has no room for can still be sent by X/26 at Level 1.5. A mosaic cannot, so it costs more. */
const COST = { blank: 1, colour: 4, letter: 1000, unreadable: 2000, mosaic: 50_000 };
/** Stands in for a letter that has no code until the frame's set is chosen. */
const UNSET = 0x3f;
const DARK = [0, 1, 4];
const BLANK: WantedCell = { char: ' ', fg: 7, bg: 0 };

const isRightInk = (cell: WantedCell, fg: number): boolean =>
  cell.fg === undefined ? DARK.includes(fg) : fg === cell.fg;

function inkCost(cell: WantedCell, fg: number, bg: number): number {
  if (fg === bg && cell.fg !== cell.bg) return COST.unreadable;
  return COST.colour * (Number(!isRightInk(cell, fg)) + Number(bg !== cell.bg));
}

function solve(cells: readonly WantedCell[]): Uint8Array {
  const blocks = cells.map(({ char }) => blocksOf(char));
  const backgrounds = [...new Set([0, ...cells.map(({ bg }) => bg)])];
  const inks = cells.flatMap(({ char, fg }) => (char === ' ' ? [] : [fg ?? 0]));
  const mosaics = [...new Set([0, ...blocks.map((each) => each ?? 0)])];
  return solveRow({
    columns: COLUMNS,
    foregrounds: [...new Set([7, ...inks, ...backgrounds.slice(1)])],
    backgrounds,
    mosaics,
    allowHold: mosaics.length > 1,
    mosaicCosts(column, fg, bg, costs) {
      const cell = cells[column];
      const wanted = blocks[column];
      costs.fill(COST.mosaic, 0, mosaics.length);
      if (wanted === undefined) costs[0] = COST.letter + inkCost(cell, fg, bg);
      else if (wanted === 0) costs[0] = bg === cell.bg ? 0 : COST.blank;
      else costs[mosaics.indexOf(wanted)] = inkCost(cell, fg, bg);
    },
    letter(column) {
      const cell = cells[column];
      if (blocks[column] !== undefined) return undefined;
      return {
        code: isInvariant(cell.char) ? cell.char.charCodeAt(0) : UNSET,
        cost: (fg, bg) => inkCost(cell, fg, bg),
      };
    },
  }).codes;
}

/** Writes rows of at most 40 cells into a blank frame, from row 0. */
export function composeColoured(frame: Frame, rows: readonly (readonly WantedCell[])[]): Substitutions {
  const wanted = rows.map((row) => Array.from({ length: COLUMNS }, (_, column) => row[column] ?? BLANK));
  const loose: LooseCharacter[] = [];
  const overlaid: LooseCharacter[] = [];
  for (const [row, cells] of wanted.entries()) {
    if (cells.every(({ char, bg }) => char === ' ' && bg === 0)) continue;
    const codes = solve(cells);
    rowOf(frame.codes, row).set(codes);
    let isMosaic = false;
    for (const [column, { char }] of cells.entries()) {
      const code = codes[column];
      const isLetter = code > 0x20 && !(isMosaic && isMosaicCode(code));
      if (blocksOf(char) === undefined && !isLetter) overlaid.push({ row, column, char });
      else if (isLetter && !isInvariant(char)) loose.push({ row, column, char });
      isMosaic = mosaicModeAfter(code, isMosaic);
    }
  }
  writeCharacters(frame, loose, overlaid);

  const shown = decodeFrame(frame);
  const substitutions: Substitutions = { recoloured: 0, replaced: [] };
  for (const [row, cells] of wanted.entries()) {
    for (const [column, cell] of cells.entries()) {
      const { char, fg, bg } = shown[row][column];
      if (char !== cell.char) substitutions.replaced.push(cell.char);
      else if (bg !== cell.bg || (char !== ' ' && !isRightInk(cell, fg))) substitutions.recoloured++;
    }
  }
  return substitutions;
}
