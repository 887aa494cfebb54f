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

/** The mode once an editor has said that the input is whole. Chosen frames were never meant to be all. */
export const forced = (mode: WriteMode): WriteMode => (mode === 'chosen' ? mode : 'whole');

/** How far a frame gets through each kind of line. Files put them in different orders, so each is judged alone. */
const lastCell = ({ codes }: Frame): number => codes.findLastIndex((code) => code !== SPACE);
const lastLink = ({ links }: Frame): number => links.findLastIndex((target) => target !== null);

function goesOnFrom(frame: Frame, stored: Frame): boolean {
  if (lastLink(stored) > lastLink(frame) || stored.packets.length > frame.packets.length) return true;
  const end = lastCell(frame);
  const storedEnd = lastCell(stored);
  const row = Math.floor(end / COLUMNS);
  if (storedEnd <= end || Math.floor(storedEnd / COLUMNS) > row) return storedEnd > end;
  const storedRow = rowOf(stored.codes, row);
  return rowOf(frame.codes, row).every((code, column) => column > end % COLUMNS || code === storedRow[column]);
}

/**
 * Whether the last of some frames looks as if it has lost its end. It does if each of the others goes further, or if
 * the frame that it would replace has more links or packets, later rows, or more of the same row.
 */
export function stopsShort(frames: Frame[], replaced: Frame | undefined): boolean {
  const last = frames[frames.length - 1];
  const others = frames.slice(0, -1);
  const isShortest = (reach: (frame: Frame) => number): boolean =>
    others.length > 0 && others.every((frame) => reach(frame) > reach(last));
  return isShortest(lastCell) || isShortest(lastLink) || (replaced !== undefined && goesOnFrom(last, replaced));
}
