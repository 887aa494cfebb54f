import { blocksOf, type Cell, decodeDisplay } from '@edgefax/core/display';
import { COLUMNS, type Frame } from '@edgefax/core/pages';
import { cellAt, positionOf } from '../frame/area.ts';
import { isCharacter, type Mark, marksOf, withMarks } from '../frame/marks.ts';
import { cellsOf, isCovered, remembered } from '../frame/remembered.ts';
import { isSameLook, type Look, looksOf } from './looks.ts';
import { solveLooks } from './solve.ts';

/** By cell, how it should look. */
export type CellLooks = Map<number, Look>;

/** The same for one row, by column. */
type RowLooks = ReadonlyMap<number, Look>;

export interface Painted {
  frame: Frame;
  /** The cells that are not as they were wanted, or that had to change to make room. */
  unmet: number[];
}

const isText = ({ char }: Cell): boolean => blocksOf(char) === undefined;

const shownCells = remembered((frame) =>
  frame.packets.some(({ row }) => row === 26) ? decodeDisplay(frame).rows : cellsOf(frame),
);

/** A few of Level 2.5's attributes are objects. */
const isSameValue = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

const isSameCell = (a: Cell, b: Cell): boolean =>
  (Object.keys({ ...a, ...b }) as (keyof Cell)[]).every((key) => isSameValue(a[key], b[key]));

/** The solver knows only colours and mosaics, so what a television makes of its work has the last word. */
function keepsText(before: Cell[], after: Cell[], looks: RowLooks): boolean {
  return before.every((cell, column) => {
    const isTargeted = looks.has(column) || (cell.width === 'right' && looks.has(column - 1));
    if (!isText(cell) || (isTargeted && cell.char !== after[column].char)) return true;
    const shown = after[column];
    return isSameCell(isTargeted ? { ...cell, fg: shown.fg, bg: shown.bg } : cell, shown);
  });
}

function byRow(looks: CellLooks): Map<number, Map<number, Look>> {
  const rows = new Map<number, Map<number, Look>>();
  for (const [cell, look] of looks) {
    const { row, column } = positionOf(cell);
    rows.set(row, (rows.get(row) ?? new Map()).set(column, look));
  }
  return rows;
}

/** What became of one row's looks. Without codes, they would have changed its text, and it is left alone. */
interface RowOutcome {
  wanted: RowLooks;
  codes: Uint8Array | undefined;
  unmet: number[];
}

/** By row, the last outcome on a frame, so that a move of a stroke pays only for the rows that it has changed. */
const outcomesOf = remembered(() => new Map<number, RowOutcome>());

const isSameWish = (a: Look, b: Look | undefined): boolean =>
  a.paper === b?.paper && a.fixed === b.fixed && isSameLook(a, b);

const areSameLooks = (a: RowLooks, b: RowLooks): boolean =>
  a.size === b.size && [...a].every(([column, look]) => isSameWish(look, b.get(column)));

function withRows(frame: Frame, rows: ReadonlyMap<number, RowOutcome>): Frame {
  const codes = frame.codes.slice();
  for (const [row, outcome] of rows) if (outcome.codes) codes.set(outcome.codes, row * COLUMNS);
  function isWiped(mark: Mark): boolean {
    const outcome = rows.get(mark.row);
    const target = outcome?.codes && outcome.wanted.get(mark.column);
    return isCharacter(mark) && target !== undefined && !target.letter;
  }
  return withMarks(
    { ...frame, codes },
    marksOf(frame).filter((mark) => !isWiped(mark)),
  );
}

/** `tried` is the frame with the outcome's codes in it. */
function judged(frame: Frame, tried: Frame, row: number, { wanted, codes }: RowOutcome): RowOutcome {
  const before = shownCells(frame)[row];
  const after = shownCells(tried)[row];
  const isKept = keepsText(before, after, wanted);
  const had = looksOf(frame, row);
  const unmet = (isKept ? looksOf(tried, row) : had).flatMap((look, column) => {
    const isHidden = wanted.has(column) && after[column].conceal && !before[column].conceal;
    return isSameLook(look, wanted.get(column) ?? had[column]) && !isHidden ? [] : [cellAt({ row, column })];
  });
  return { wanted, codes: isKept ? codes : undefined, unmet };
}

/** Makes cells look as they are wanted, as nearly as can be. Letters in other cells never change. */
export function repaint(frame: Frame, looks: CellLooks): Painted {
  const known = outcomesOf(frame);
  const rows = new Map<number, RowOutcome>();
  for (const [row, wanted] of byRow(looks)) {
    const last = known.get(row);
    const isKnown = last && areSameLooks(last.wanted, wanted);
    rows.set(row, isKnown ? last : { wanted, codes: solveLooks(frame, row, wanted), unmet: [] });
  }
  const tried = withRows(frame, rows);
  let isSound = true;
  for (const [row, outcome] of rows) {
    if (outcome === known.get(row)) continue;
    const checked = judged(frame, tried, row, outcome);
    rows.set(row, checked);
    // What a hidden row shows depends on the one above.
    if (!isCovered(frame, row) && !isCovered(tried, row)) known.set(row, checked);
    isSound &&= checked.codes !== undefined;
  }
  return { frame: isSound ? tried : withRows(frame, rows), unmet: [...rows.values()].flatMap(({ unmet }) => unmet) };
}
