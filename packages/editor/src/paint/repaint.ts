import { blocksOf, type Cell, decodeDisplay } from '@edgefax/core/display';
import { COLUMNS, type Frame, rowOf } from '@edgefax/core/pages';
import { cellAt, positionOf } from '../frame/area.ts';
import { isCharacter, marksOf, withMarks } from '../frame/marks.ts';
import { cellsOf, remembered } from '../frame/remembered.ts';
import { isSameLook, type Look, looksOf } from './looks.ts';
import { solveWishes } from './solve.ts';

/** By cell, how it should look. */
export type Wishes = Map<number, Look>;

export interface Painted {
  frame: Frame;
  /** The cells that are not as they were wished, or that had to change to make room. */
  unmet: number[];
}

const isText = ({ char }: Cell): boolean => blocksOf(char) === undefined;

const shownCells = remembered((frame) =>
  frame.packets.some(({ row }) => row === 26) ? decodeDisplay(frame).rows : cellsOf(frame),
);

/** The solver knows only colours and mosaics, so what a television makes of its work has the last word. */
function keepsText(before: Cell[], after: Cell[], wishes: ReadonlyMap<number, Look>): boolean {
  return before.every((cell, column) => {
    const isWished = wishes.has(column) || (cell.width === 'right' && wishes.has(column - 1));
    if (!isText(cell) || (isWished && cell.char !== after[column].char)) return true;
    const { fg, bg } = isWished ? after[column] : cell;
    return JSON.stringify({ ...cell, fg, bg }) === JSON.stringify(after[column]);
  });
}

function byRow(wishes: Wishes): Map<number, Map<number, Look>> {
  const rows = new Map<number, Map<number, Look>>();
  for (const [cell, look] of wishes) {
    const { row, column } = positionOf(cell);
    rows.set(row, (rows.get(row) ?? new Map()).set(column, look));
  }
  return rows;
}

/** Rows that have been solved for one frame, so that a stroke pays only for those that it has changed since. */
const solved = new WeakMap<Frame, Map<number, { key: string; codes: Uint8Array }>>();

function solveOnce(frame: Frame, row: number, wishes: Map<number, Look>): Uint8Array {
  const rows = solved.get(frame) ?? new Map();
  solved.set(frame, rows);
  const key = JSON.stringify([...wishes]);
  if (rows.get(row)?.key !== key) rows.set(row, { key, codes: solveWishes(frame, row, wishes) });
  return rows.get(row).codes;
}

/** Makes cells look as they are wished, as nearly as can be. Letters in other cells never change. */
export function repaint(frame: Frame, wishes: Wishes): Painted {
  const rows = byRow(wishes);
  const isWiped = (cell: number): boolean => wishes.has(cell) && !wishes.get(cell)?.letter;
  const marks = marksOf(frame);
  const codes = frame.codes.slice();
  for (const [row, wanted] of rows) codes.set(solveOnce(frame, row, wanted), row * COLUMNS);
  const withWiped = (): Frame =>
    withMarks(
      { ...frame, codes: codes.slice() },
      marks.filter((mark) => !(isCharacter(mark) && rows.has(mark.row) && isWiped(cellAt(mark)))),
    );

  const before = shownCells(frame);
  const tried = withWiped();
  const after = shownCells(tried);
  const asked = [...rows];
  for (const [row, wanted] of asked) {
    if (keepsText(before[row], after[row], wanted)) continue;
    codes.set(rowOf(frame.codes, row), row * COLUMNS);
    rows.delete(row);
  }
  const result = rows.size === asked.length ? tried : withWiped();
  const unmet = asked.flatMap(([row, wanted]) => {
    const had = looksOf(frame, row);
    return looksOf(result, row).flatMap((look, column) => {
      const isHidden = wanted.has(column) && after[row][column].conceal && !before[row][column].conceal;
      return isSameLook(look, wanted.get(column) ?? had[column]) && !isHidden ? [] : [cellAt({ row, column })];
    });
  });
  return { frame: result, unmet };
}
