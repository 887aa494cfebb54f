import { baseG0Of, g0Of, g2Of } from '../charsets/designation.ts';
import { blocksOfCode, SEXTANTS } from '../charsets/sextants.ts';
import { DIACRITICS, G3 } from '../charsets/tables.ts';
import { isMosaicCode } from '../model/attributes.ts';
import { type Frame, ROWS, rowOf, SPACE } from '../model/frame.ts';
import { MODE, type Placement, placementsOf } from '../packets/enhancements.ts';
import { declaredCharsets, NO_SECOND_CHARSET } from '../packets/extension.ts';
import type { Cell, Cells, Level } from './cell.ts';
import { allowsDoubleHeight, decodeRow, type Overlay } from './row.ts';

/** The first and second G0 designations. X/28 or M/29 gives the region; the header's option has the last word. */
export function charsetsOf(frame: Frame, level: Level = '1.5'): [number, number] {
  const extension = declaredCharsets(frame);
  if (!extension || level === '1') return [frame.charset, frame.charset];
  const { charset, secondCharset } = extension;
  const first = (charset & ~7) | (frame.charset & 7);
  return [first, secondCharset === NO_SECOND_CHARSET ? first : secondCharset];
}

/** The character that a column triplet places, if it places one at this level. */
export function overlayOf({ mode, data }: Placement, charset: number, level: Level): Overlay | undefined {
  if (data < SPACE) return undefined;
  const text = (char: string): Overlay => ({ char, mosaic: false });
  const letter = baseG0Of(charset)[data - SPACE];
  if (mode === MODE.diacritic && data === 0x2a) return text('@');
  if (mode >= MODE.diacritic) return text((letter + DIACRITICS[mode - MODE.diacritic]).normalize('NFC'));
  if (mode === MODE.g2) return text(g2Of(charset)[data - SPACE]);
  if (mode === MODE.g3AtLevel15) return text(G3[data - SPACE]);
  if (level === '1.5') return undefined;
  if (mode === MODE.g3) return text(G3[data - SPACE]);
  if (mode === MODE.g1 && isMosaicCode(data)) return { char: SEXTANTS[blocksOfCode(data)], mosaic: true };
  return mode === MODE.g0 || mode === MODE.g1 ? text(letter) : undefined;
}

function overlaysOf(frame: Frame, charset: number, level: Level): Overlay[][] {
  const rows: Overlay[][] = [];
  for (const placement of level === '1' ? [] : placementsOf(frame)) {
    const overlay = overlayOf(placement, charset, level);
    if (!overlay) continue;
    rows[placement.row] ??= [];
    rows[placement.row][placement.column] = overlay;
  }
  return rows;
}

/** The cell below one in a double-height row: its lower half, or only its background. */
function below(cell: Cell): Cell {
  if (cell.height === 'top') return { ...cell, height: 'bottom' };
  return { ...cell, char: ' ', separated: false, width: 'normal' };
}

/**
 * A frame's cells in the eight colours of Level 1. Above Level 1.5 it adds only the characters that the frame's own X/26
 * places: `decodeDisplay` gives the rest.
 */
export function decodeFrame(frame: Frame, level: Level = '1.5'): Cells {
  const [first, second] = charsetsOf(frame, level);
  const sets = [g0Of(first), g0Of(second)] as const;
  const overlays = overlaysOf(frame, first, level);
  const rows: Cells = [];
  while (rows.length < ROWS) {
    const row = rows.length;
    const { cells, tall } = decodeRow(rowOf(frame.codes, row), {
      sets,
      allowsDoubleHeight: allowsDoubleHeight(row),
      overlays: overlays[row],
    });
    rows.push(cells);
    if (tall) rows.push(cells.map(below));
  }
  return rows;
}
