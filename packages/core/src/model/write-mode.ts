// What a write may take away from a stored page. Readers say which mode a page has, and the store applies it.
import { COLUMNS, type Frame, rowOf, SPACE } from './frame.ts';

/**
 * - `whole`: these are all the page's frames, and its others go.
 * - `chosen`: these are some, and the others stay.
 * - `cut`: these should have been all, but the input is damaged. It is refused if any frame would go.
 * - `unended`: the input stops without ending its last line. It is `cut` if it `stopsShort`, and otherwise `whole`.
 */
export const WRITE_MODES = ['whole', 'chosen', 'cut', 'unended'] as const;
export type WriteMode = (typeof WRITE_MODES)[number];

/** How far through its own lines a frame gets, in cells. Links come after the rows, and count as a row each. */
function reachOf({ codes, links }: Frame): number {
  const link = links.findLastIndex((target) => target !== null);
  return link < 0 ? codes.findLastIndex((code) => code !== SPACE) : codes.length + COLUMNS * link;
}

/**
 * Whether the last of some frames looks as if it has lost its end. It does if each of the others goes further, or if
 * the frame that it would replace has later rows, or more of the same row.
 */
export function stopsShort(frames: Frame[], replaced: Frame | undefined): boolean {
  const last = frames[frames.length - 1];
  const reach = reachOf(last);
  if (frames.length > 1 && frames.every((frame) => frame === last || reachOf(frame) > reach)) return true;
  if (!replaced || reachOf(replaced) <= reach) return false;
  const row = Math.floor(reach / COLUMNS);
  if (Math.floor(reachOf(replaced) / COLUMNS) > row) return true;
  const stored = rowOf(replaced.codes, row);
  return rowOf(last.codes, row).every((code, column) => column > reach % COLUMNS || code === stored[column]);
}
