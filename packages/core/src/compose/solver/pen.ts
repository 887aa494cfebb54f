import { blocksOf } from '../../charsets/sextants.ts';
import type { Pen } from '../../display/row.ts';
import { type PenState, SEPARATED } from './problem.ts';

/** What the solver knows of the decoder's pen. */
export function stateOfPen({ fg, bg, hold, separated, mosaic, held, heldSeparated }: Pen): PenState {
  const blocks = blocksOf(held) ?? 0;
  const shown = blocks > 0 && heldSeparated ? blocks + SEPARATED : blocks;
  return { fg, bg, held: mosaic ? shown : undefined, hold, separated };
}
