// From what readers found to each page's one `WriteMode`.
import type { Page } from '../model/page.ts';
import type { WriteMode } from '../model/write-mode.ts';
import type { ReadResult } from './read.ts';

/** A page, and the input that it was read from. */
export interface Piece {
  page: Page;
  /** Left out for the archive's reader, which marks the page itself. */
  from?: Pick<ReadResult, 'modes' | 'partial' | 'isCutShort'>;
}

/** `isEverything` says that there is no more to the service than the input, so that chosen frames are all the frames. */
export function modeOf({ page, from }: Piece, isEverything = false): WriteMode {
  if (page.partial) return 'chosen';
  return from?.modes?.get(page.id) ?? (from?.partial && !isEverything ? 'chosen' : 'whole');
}

/** The mode of a page that is joined from several inputs, in order. */
export function joinedMode(pieces: Piece[], isEverything: boolean): WriteMode {
  const modes = pieces.map((piece) => modeOf(piece, isEverything));
  if (modes.every((mode) => mode === 'chosen')) return 'chosen';
  // Only the last frame's end can be judged by the store.
  const isDamaged = ({ page, from }: Piece, index: number): boolean =>
    page.partial ||
    modes[index] === 'cut' ||
    (modes[index] === 'unended' && index < pieces.length - 1 && from?.isCutShort === true);
  if (pieces.some(isDamaged)) return 'cut';
  return modes[modes.length - 1] === 'unended' ? 'unended' : 'whole';
}
