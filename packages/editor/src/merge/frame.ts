// Merging one subpage, cell by cell. Changes clash where they overlap, or where one would turn the other's letters
// into something else.
import type { Cells } from '@edgefax/core/display';
import { withCodesKept } from '@edgefax/core/internal';
import { COLUMNS, type ExtraPacket, type Frame, ROWS } from '@edgefax/core/pages';
import { cellAt, positionOf } from '../frame/area.ts';
import { contentOf } from '../frame/identity.ts';
import { hasLocalObjects, type Mark, marksOf, withMarks } from '../frame/marks.ts';
import { cellsOf } from '../frame/remembered.ts';
import { isEmptyLook, isSameLook, looksOf } from '../paint/looks.ts';
import { type CellLooks, repaint } from '../paint/repaint.ts';
import { Refused } from '../refused.ts';
import { type ClashResolver, changedSide, mapThree, type Side, type Three } from './clash.ts';
import { mergeFields, picker } from './fields.ts';
import { aligned } from './rows.ts';

const SIDES = ['mine', 'theirs'] as const;
const OTHER = { mine: 'theirs', theirs: 'mine' } as const;
/** Changes with no more than this between them are one, as the words of a phrase are. */
const GAP = 2;

const enhancementsOf = ({ packets }: Frame): ExtraPacket[] => packets.filter(({ row }) => row === 26);
const cellsOfRow = (row: number): number[] => Array.from({ length: COLUMNS }, (_, column) => cellAt({ row, column }));

/** Each run of changed cells in a row, as its first and last. */
function runsOf(changed: number[]): [number, number][] {
  const runs: [number, number][] = [];
  for (const cell of changed) {
    const run = runs.at(-1);
    if (run && cell - run[1] <= GAP + 1) run[1] = cell;
    else runs.push([cell, cell]);
  }
  return runs;
}

class CellMerger {
  private readonly name: string;
  private readonly frames: Three<Frame>;
  private readonly resolve: ClashResolver;
  /** Triplets go with their cells, unless they name local objects by their place in the list. */
  private readonly marks: Three<Mark[]> | undefined;
  private readonly contents: Three<string[]>;
  /** For each cell, the side that it is taken from. */
  private readonly sources: Side[];

  constructor(name: string, frames: Three<Frame>, resolve: ClashResolver) {
    this.name = name;
    this.frames = frames;
    this.resolve = resolve;
    this.marks = Object.values(frames).some(hasLocalObjects) ? undefined : mapThree(frames, marksOf);
    this.contents = mapThree({ base: 'base', mine: 'mine', theirs: 'theirs' } as const, (version) => {
      const contents = Array.from(frames[version].codes, String);
      for (const mark of this.marks?.[version] ?? []) contents[cellAt(mark)] += ` ${mark.kind}${mark.triplets}`;
      return contents;
    });
    this.sources = this.contents.base.map((_, cell) => (this.hasChanged('mine', cell) ? 'mine' : 'theirs'));
  }

  /** `fields` has all but the cells. Undefined if the two cannot be had together at all. */
  merge(fields: Frame): Frame | undefined {
    for (let row = 0; row < ROWS; row++) this.settleOverlaps(row);
    const { mine, theirs } = this.frames;
    const enhancements = mapThree(this.frames, enhancementsOf);
    const side =
      changedSide(enhancements) ??
      (this.marks ? 'theirs' : this.resolve({ name: `${this.name}, accents and objects`, mine, theirs, cells: [] }));
    const host = { ...fields, packets: [...fields.packets, ...enhancements[side]].sort((a, b) => a.row - b.row) };

    const merged = this.recoloured(this.assembled(host));
    const spoilt = this.spoiltRows(merged);
    if (spoilt.length === 0) return merged;
    if (mine.charset !== theirs.charset) return undefined;
    for (const row of spoilt) {
      // What spoils a row may be double height in the one above.
      const rows = [row - 1, row].filter((each) => each === row || (each >= 0 && this.isTall(each)));
      this.settle(`row ${row}`, rows.flatMap(cellsOfRow));
    }
    return this.recoloured(this.assembled(host));
  }

  private isTall(row: number): boolean {
    return SIDES.some((side) => cellsOf(this.frames[side])[row].some(({ height }) => height === 'top'));
  }

  private hasChanged(side: Side, cell: number): boolean {
    return this.contents[side][cell] !== this.contents.base[cell];
  }

  private settle(where: string, cells: number[]): void {
    const { mine, theirs } = this.frames;
    const differing = cells.filter((cell) => this.contents.mine[cell] !== this.contents.theirs[cell]);
    const side = this.resolve({ name: `${this.name}, ${where}`, mine, theirs, cells: differing });
    for (const cell of cells) {
      this.sources[cell] = side;
    }
  }

  private settleOverlaps(row: number): void {
    const { mine, theirs } = this.contents;
    const cells = cellsOfRow(row);
    const [ours, others] = SIDES.map((side) => runsOf(cells.filter((cell) => this.hasChanged(side, cell))));
    const between = (first: number, last: number): number[] => cells.filter((cell) => cell >= first && cell <= last);
    const atIssue = ours.flatMap(([first, last]) =>
      others.flatMap(([from, to]) => {
        const shared = between(Math.max(first, from), Math.min(last, to));
        const clashes = shared.some(
          (cell) => mine[cell] !== theirs[cell] && SIDES.every((side) => this.hasChanged(side, cell)),
        );
        return clashes ? between(Math.min(first, from), Math.max(last, to)) : [];
      }),
    );
    if (atIssue.length > 0) this.settle(`row ${row}`, [...new Set(atIssue)]);
  }

  private assembled(host: Frame): Frame {
    const { marks, sources } = this;
    const frame = { ...host, codes: host.codes.map((_, cell) => this.frames[sources[cell]].codes[cell]) };
    if (!marks) return frame;
    return withMarks(
      frame,
      SIDES.flatMap((side) => marks[side].filter((mark) => sources[cellAt(mark)] === side)),
    );
  }

  /** The cells that a side has changed, and that stand. */
  private newCells(side: Side): number[] {
    return [...this.sources.keys()].filter((cell) => this.sources[cell] === side && this.hasChanged(side, cell));
  }

  /** Where one side has written on what the other left empty, the other's codes must not change its colours. */
  private recoloured(frame: Frame): Frame {
    const looks: CellLooks = new Map();
    for (const side of SIDES) {
      const cells = this.newCells(side);
      for (const row of new Set(cells.map((cell) => positionOf(cell).row))) {
        const [own, other, merged] = [this.frames[side], this.frames[OTHER[side]], frame].map((each) =>
          looksOf(each, row),
        );
        for (const [column, look] of own.entries()) {
          const cell = cellAt({ row, column });
          if (!cells.includes(cell) || isEmptyLook(look) || !isEmptyLook(other[column])) continue;
          if (!isSameLook(look, merged[column]) && look.paper === merged[column].paper) looks.set(cell, look);
        }
      }
    }
    const painted = looks.size > 0 ? repaint(frame, looks) : undefined;
    return painted?.unmet.length === 0 ? painted.frame : frame;
  }

  private spoiltRows(frame: Frame): number[] {
    const shown = cellsOf(frame);
    const isSpoilt = (own: Cells, cell: number): boolean => {
      const { row, column } = positionOf(cell);
      const { char, height } = own[row][column];
      return char !== ' ' && height !== 'bottom' && char !== shown[row][column].char;
    };
    const cells = SIDES.flatMap((side) => {
      const own = cellsOf(this.frames[side]);
      return this.newCells(side).filter((cell) => isSpoilt(own, cell));
    });
    return [...new Set(cells.map((cell) => positionOf(cell).row))];
  }
}

/** The result has their number. */
export function mergeFrame(page: string, name: string, frames: Three<Frame>, resolve: ClashResolver): Frame {
  const { mine, theirs } = frames;
  const whole = changedSide(mapThree(frames, contentOf));
  if (whole) return frames[whole];
  try {
    const together = aligned(frames);
    const merged =
      together && new CellMerger(name, together, resolve).merge(mergeFields(picker(name, together, resolve), together));
    if (merged) return withCodesKept(merged, page);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
  }
  const cells = [...mine.codes.keys()].filter((cell) => mine.codes[cell] !== theirs.codes[cell]);
  return frames[resolve({ name, mine, theirs, cells })];
}
