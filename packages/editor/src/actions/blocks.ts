// Rectangles of cells: cutting, copying, pasting and shifting. In paint mode what moves is how they look.
import type { Rectangle } from '@edgefax/core/compose';
import { textOfCells } from '@edgefax/core/display';
import { COLUMNS, type Frame, ROWS } from '@edgefax/core/pages';
import type { Editor, Outcome } from '../editor.ts';
import { cellAt, contains, isInFrame, type Position, positionsIn } from '../frame/area.ts';
import { cleared, withBlocksShifted } from '../frame/codes.ts';
import { isCharacter, type Mark, marksOf, withMarks } from '../frame/marks.ts';
import { cellsOf } from '../frame/remembered.ts';
import { BlockGrid } from '../paint/block-grid.ts';
import { type Look, plainLook, SEPARATED_INK, SIX } from '../paint/looks.ts';
import { type CellLooks, repaint } from '../paint/repaint.ts';

/** A rectangle of a subpage, which may be on another page by the time that it is pasted. */
export interface Clip {
  frame: Frame;
  area: Rectangle;
}

export const copySelection = ({ frame, area }: Editor): Clip => ({ frame, area });

/** For other programs. */
export function textOfClip({ frame, area: { row, column, width, height } }: Clip): string {
  const cells = cellsOf(frame).slice(row, row + height);
  const rows = cells.map((each) => each.slice(column, column + width));
  return textOfCells(rows, { reveal: true, mosaics: true })
    .map((line) => line.trimEnd())
    .join('\n');
}

function looksFor(area: Rectangle, lookAt: (place: Position) => Look): CellLooks {
  return new Map(
    positionsIn(area)
      .filter(isInFrame)
      .map((place) => [cellAt(place), lookAt(place)]),
  );
}

export function clearSelection(editor: Editor): void {
  const { area } = editor;
  editor.anchor = undefined;
  editor.edit((frame) => {
    const cursor = { row: area.row, column: area.column };
    if (!editor.isPainting || area.width === COLUMNS) return { frame: cleared(frame, area), cursor };
    // Text is taken off its background, and a picture goes altogether.
    const grid = new BlockGrid(frame);
    const hasLetters = positionsIn(area).some((place) => grid.lookAt(place).letter);
    const looks = looksFor(area, (place) => plainLook(hasLetters ? grid.lookAt(place).paper : 0));
    return { ...repaint(frame, looks), cursor };
  });
}

export function clearSubpage(editor: Editor): void {
  const whole = { row: 0, column: 0, width: COLUMNS, height: ROWS };
  editor.anchor = undefined;
  editor.edit((frame) => ({
    frame: withMarks(cleared(frame, whole), []),
    cursor: { row: 1, column: 0 },
    note: 'Cleared. Undo brings it back.',
  }));
}

export function pasteClip(editor: Editor, clip: Clip): void {
  const { row, column } = editor.area;
  const target = { ...clip.area, row, column };
  const down = row - clip.area.row;
  const across = column - clip.area.column;
  const sourceOf = (place: Position): Position => ({ row: place.row - down, column: place.column - across });
  const marks = marksOf(clip.frame)
    .filter((mark) => mark.kind === 'cell' && contains(clip.area, mark))
    .map((mark): Mark => ({ ...mark, row: mark.row + down, column: mark.column + across }))
    .filter(isInFrame);
  editor.anchor = undefined;
  editor.edit((frame): Outcome => {
    if (editor.isPainting && target.width < COLUMNS) {
      const source = new BlockGrid(clip.frame);
      const painted = repaint(
        frame,
        looksFor(target, (place) => source.lookAt(sourceOf(place))),
      );
      const kept = marksOf(painted.frame).filter((mark) => !(isCharacter(mark) && contains(target, mark)));
      return { ...painted, frame: withMarks(painted.frame, [...kept, ...marks]) };
    }
    const blank = cleared(frame, target);
    const codes = blank.codes.slice();
    for (const place of positionsIn(target).filter(isInFrame))
      codes[cellAt(place)] = clip.frame.codes[cellAt(sourceOf(place))];
    return { frame: withMarks({ ...blank, codes }, [...marksOf(blank), ...marks]) };
  });
}

/** Moves the selection's mosaics by one block. Its letters stay. */
export function shiftSelection(editor: Editor, across: number, down: number): void {
  const { area } = editor;
  editor.edit((frame) => {
    if (!editor.isPainting) return withBlocksShifted(frame, area, across, down);
    const grid = new BlockGrid(frame);
    const looks = looksFor(area, (place) => {
      const look = grid.lookAt(place);
      const colourOf = (block: number): number => {
        const x = 2 * place.column + (block & 1) - across;
        const y = 3 * place.row + (block >> 1) - down;
        const from = { row: Math.floor(y / 3), column: x >> 1 };
        return contains(area, from) ? grid.lookAt(from).blocks[2 * (y % 3) + (x & 1)] : look.paper;
      };
      return look.letter ? look : { ...look, blocks: SIX.map(colourOf) };
    });
    return repaint(frame, looks);
  });
}

/** Gives the selection's letters and mosaics a colour. */
export function recolourSelection(editor: Editor, ink: number): void {
  editor.edit((frame) => {
    const grid = new BlockGrid(frame);
    const looks = looksFor(editor.area, (place) => {
      const { letter, blocks, paper } = grid.lookAt(place);
      const inked = (colour: number): number => (colour === paper ? paper : ink + (colour & SEPARATED_INK));
      return { paper, blocks: blocks.map(inked), letter: letter && { ...letter, ink } };
    });
    return repaint(frame, looks);
  });
}
