// One row of the archive: blocks of `[colours, text]` or `[colours, link, text]`.
import type { WantedCell } from '../../compose/coloured.ts';
import { type Anchor, COLUMNS } from '../../model/frame.ts';
import { LIMITS } from '../../model/limits.ts';
import { parsePageId } from '../../model/page.ts';

/** By colour number. Blue is `l`, since black has `b`. */
export const COLOUR_LETTERS = 'brgylmcw';

type Target = Pick<Anchor, 'page' | 'frame'>;

export interface LinkedCell extends WantedCell {
  link: Target | undefined;
}

function targetOf(link: unknown): Target | undefined {
  const [number, frame] = Array.isArray(link) ? link : [link];
  const page = typeof number === 'object' ? undefined : parsePageId(String(number));
  if (page === undefined) return undefined;
  return Number.isInteger(frame) && frame >= 1 && frame <= LIMITS.framesPerPage ? { page, frame } : { page };
}

/** Undefined if the value is not a row. */
export function cellsOfBlocks(blocks: unknown[]): LinkedCell[] | undefined {
  const cells: LinkedCell[] = [];
  for (const block of blocks) {
    if (!Array.isArray(block) || block.length < 2 || typeof block[0] !== 'string') return undefined;
    // Some snapshots have the link after the text.
    const [link, text] = typeof block[2] === 'string' ? block.slice(1) : [block[2], block[1]];
    if (typeof text !== 'string') return undefined;
    const letters = block[0].normalize('NFKC').trim().toLowerCase();
    const [ink, paper] = [0, 1].map((index) => COLOUR_LETTERS.indexOf(letters[index]));
    const bg = Math.max(0, paper);
    // The default is white, which on white would hide the page numbers that stations leave to a link's own colour.
    const defaultInk = bg === 7 ? undefined : 7;
    const fg = ink >= 0 ? ink : defaultInk;
    const target = link === undefined ? undefined : targetOf(link);
    for (const char of text.normalize('NFC').replace(/[\s\x00-\x1f\x7f-\x9f]/g, ' '))
      cells.push({ char, fg, bg, link: target });
  }
  return cells;
}

/** Takes spaces out of a row that is too wide: from its end, then from its widest gaps. Returns what still does not fit. */
export function narrow(cells: LinkedCell[]): LinkedCell[] {
  while (cells.length > COLUMNS && cells[cells.length - 1].char === ' ') cells.pop();
  const beyond = cells.splice(4 * COLUMNS);
  while (cells.length > COLUMNS) {
    let widest = { run: 0, at: -1 };
    let run = 0;
    for (const [at, { char }] of cells.entries()) {
      run = char === ' ' ? run + 1 : 0;
      if (run > widest.run) widest = { run, at };
    }
    if (widest.at < 0) break;
    cells.splice(widest.at, 1);
  }
  return [...cells.splice(COLUMNS), ...beyond];
}

export function anchorsOf(cells: readonly LinkedCell[], row: number): Anchor[] {
  const anchors: Anchor[] = [];
  for (const [column, { link }] of cells.entries()) {
    const last = anchors[anchors.length - 1];
    if (!link) continue;
    if (last?.page === link.page && last.frame === link.frame && last.column + last.width === column) last.width++;
    else anchors.push({ row, column, width: 1, ...link });
  }
  return anchors;
}
