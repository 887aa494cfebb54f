import type { Cell, Cells } from './cell.ts';
import { channelsOf, paletteOf } from './enhanced/colour-map.ts';
import { inTwoColours } from './enhanced/dots.ts';
import { fullRows, type PageDisplay } from './page-display.ts';
import { sextantPart } from './sextant-part.ts';
import { spansOf } from './spans.ts';
import { textOfCell } from './text.ts';

/** Level 1's colours come from the cube of the 256-colour palette, which themes leave alone, unlike the first sixteen. */
function codeOf(colour: string): string {
  const channels = channelsOf(colour);
  const [red, green, blue] = channels.map((value) => value / 51);
  return channels.every((value) => value % 255 === 0)
    ? `5;${16 + 36 * red + 6 * green + blue}`
    : `2;${channels.join(';')}`;
}

function rowsIn(cells: Cells, palette: readonly string[], reveal: boolean): string[] {
  const codes = palette.map(codeOf);
  const styleOf = ({ fg, bg, flash, bold, italic, underline, conceal }: Cell): string => {
    const isUnderlined = underline && (reveal || !conceal);
    const traits = `${bold ? '1;' : ''}${italic ? '3;' : ''}${isUnderlined ? '4;' : ''}${flash ? '5;' : ''}`;
    return `\x1b[0;${traits}38;${codes[fg]};48;${codes[bg]}m`;
  };
  const charOf = (cell: Cell): string =>
    cell.conceal && !reveal ? ' ' : (sextantPart(cell) ?? textOfCell(cell, { reveal, mosaics: true }));
  return cells.map(
    (row) =>
      `${spansOf(row, styleOf)
        .map(({ style, cells }) => style + cells.map(charOf).join(''))
        .join('')}\x1b[0m`,
  );
}

/** Rows for a terminal, in colour and sextants. Large text is shown at normal size. */
export function ansiRows(cells: Cells, reveal = false): string[] {
  return rowsIn(cells, paletteOf(), reveal);
}

/** The same for a display, with its panels. A DRCS character becomes the sextant and the two colours that are most like it. */
export function ansiDisplay(display: PageDisplay, reveal = false): string[] {
  const { palette } = display;
  const isShown = ({ conceal }: Cell): boolean => reveal || !conceal;
  const cells = fullRows(display).map((row) => row.map((cell) => (isShown(cell) ? inTwoColours(cell, palette) : cell)));
  return rowsIn(cells, palette, reveal);
}
