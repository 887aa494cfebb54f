import type { Cells } from '@edgefax/core/display';
import type { Frame } from '@edgefax/core/pages';
import { cellAt, isInFrame, type Position, positionOf } from '../frame/area.ts';
import { cellsOf, isCovered } from '../frame/remembered.ts';
import { groundOf, type Look, looksOf, plainLook, SEPARATED_INK } from './looks.ts';
import { type CellLooks, type Painted, repaint } from './repaint.ts';
import type { Point } from './shapes.ts';

/** `rubber` takes away letters and mosaics. Paint that `goesBehind` letters gives them a background. */
export type Paint = { colour: number; isSeparated: boolean; goesBehind: boolean } | 'rubber';

export const positionUnder = ({ x, y }: Point): Position => ({ row: Math.floor(y / 3), column: Math.floor(x / 2) });

/** A frame as a grid of coloured blocks to paint on. */
export class BlockGrid {
  private readonly frame: Frame;
  private readonly cells: Cells;

  constructor(frame: Frame) {
    this.frame = frame;
    this.cells = cellsOf(frame);
  }

  lookAt({ row, column }: Position): Look {
    return looksOf(this.frame, row)[column];
  }

  /** The block that is drawn at a point, which in a large character is not the one beneath it. Undefined if none is. */
  blockAt(point: Point): { place: Position; block: number } | undefined {
    const under = positionUnder(point);
    if (!isInFrame(under)) return undefined;
    const { height, width } = this.cells[under.row][under.column];
    if (height === 'normal' && this.isCovered(under.row)) return undefined;
    const place = { row: under.row - Number(height === 'bottom'), column: under.column - Number(width === 'right') };
    const across = (point.x - 2 * place.column) >> Number(width !== 'normal');
    const down = (point.y - 3 * place.row) >> Number(height !== 'normal');
    return { place, block: 2 * down + across };
  }

  /** Whether the row above is of double height, and so hides this one. */
  isCovered(row: number): boolean {
    return isCovered(this.frame, row);
  }

  colourAt(point: Point): number | undefined {
    const found = this.blockAt(point);
    return found && this.lookAt(found.place).blocks[found.block];
  }

  paint(points: Iterable<Point>, paint: Paint): Painted {
    const touched = new Map<number, number>();
    const missed = new Set<number>();
    for (const point of points) {
      const found = this.blockAt(point);
      const cell = cellAt(found?.place ?? positionUnder(point));
      if (found) touched.set(cell, (touched.get(cell) ?? 0) | (1 << found.block));
      else if (isInFrame(positionUnder(point))) missed.add(cell);
    }
    const looks: CellLooks = new Map();
    for (const [cell, blocks] of touched) {
      const target = painted(this.lookAt(positionOf(cell)), blocks, paint);
      if (target) looks.set(cell, target);
      else missed.add(cell);
    }
    const { frame, unmet } = repaint(this.frame, looks);
    return { frame, unmet: [...new Set([...unmet, ...missed])] };
  }
}

/** Undefined if a letter is in the way. */
function painted(look: Look, touched: number, paint: Paint): Look | undefined {
  const { letter, paper } = look;
  const withColour = (colour: number): Look => ({
    blocks: look.blocks.map((had, block) => ((touched >> block) & 1 ? colour : had)),
    paper,
  });
  if (paint === 'rubber') return letter ? plainLook(paper) : withColour(0);
  const { colour, isSeparated, goesBehind } = paint;
  if (!letter) return withColour(isSeparated && colour !== paper ? colour + SEPARATED_INK : colour);
  const ground = groundOf(withColour(colour));
  if (ground === paper && colour === paper) return look;
  return goesBehind && ground === colour && colour !== letter.ink ? { ...plainLook(colour), letter } : undefined;
}
