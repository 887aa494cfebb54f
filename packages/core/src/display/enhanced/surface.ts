// The screen while its layers are being laid down, and the rules for large characters (EN 300 706 annex C.3).

import { COLUMNS, ROWS } from '../../model/frame.ts';
import type { Cell } from '../cell.ts';
import { allowsDoubleHeight } from '../row.ts';
import { ALL_COLUMNS } from './areas.ts';
import type { Attributes } from './attributes.ts';
import type { Character } from './characters.ts';

/** A character with its attributes, before its size and its colours are worked out. */
export interface Draft extends Attributes {
  character: Character;
  font: number;
}

/** What a cell shows: the whole of a draft, or a part. */
export interface Piece extends Pick<Cell, 'height' | 'width'> {
  draft: Draft;
}

export function draftOf(attributes: Attributes, character: Character, font: number): Draft {
  const { ink, paper, flashing, flashColumn, tall, wide, boxed, conceal, invert, underline, separated } = attributes;
  return {
    ink,
    paper,
    flashing,
    flashColumn,
    tall,
    wide,
    boxed,
    conceal,
    invert,
    underline,
    separated,
    character,
    font,
  };
}

export const placeOf = (row: number, column: number): number => row * ALL_COLUMNS + column;

/** Columns from `first` up to `end`. */
export interface Area {
  first: number;
  end: number;
}

export class Surface {
  /** The page, then the right and the left panel, as much of each as is shown. */
  readonly areas: [Area, Area, Area];
  /** By place: what was written there, even if a neighbour hides it. */
  readonly drafts = new Array<Draft>(ROWS * ALL_COLUMNS);
  readonly pieces = new Array<Piece>(ROWS * ALL_COLUMNS);
  /** By place, the last layer in which a large character covered it. */
  private readonly coveredIn = new Uint16Array(ROWS * ALL_COLUMNS);
  private layer = 1;

  constructor(left: number, right: number) {
    this.areas = [
      { first: 0, end: COLUMNS },
      { first: COLUMNS, end: COLUMNS + right },
      { first: ALL_COLUMNS - left, end: ALL_COLUMNS },
    ];
  }

  /** Undefined for a place that is not shown. */
  areaAt(column: number): Area | undefined {
    return column < COLUMNS ? this.areas[0] : this.areas.find(({ first, end }) => column >= first && column < end);
  }

  /** A new layer may write over any part of the characters beneath it. */
  nextLayer(): void {
    this.layer++;
  }

  /** Within a layer the earlier large character wins, and one that has no room loses that much of its size. */
  write(row: number, column: number, { end }: Area, draft: Draft): void {
    const at = placeOf(row, column);
    this.drafts[at] = draft;
    if (this.coveredIn[at] === this.layer) return;
    const tall = draft.tall && allowsDoubleHeight(row);
    const wide = draft.wide && column + 1 < end && this.coveredIn[at + 1] !== this.layer;
    const height = tall ? 'top' : 'normal';
    const width = wide ? 'left' : 'normal';
    this.pieces[at] = { draft, height, width };
    if (wide) this.cover(at + 1, { draft, height, width: 'right' });
    if (tall) this.cover(at + ALL_COLUMNS, { draft, height: 'bottom', width });
    if (tall && wide) this.cover(at + ALL_COLUMNS + 1, { draft, height: 'bottom', width: 'right' });
  }

  private cover(at: number, piece: Piece): void {
    this.pieces[at] = piece;
    this.coveredIn[at] = this.layer;
  }
}
