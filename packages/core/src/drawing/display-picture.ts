// What is to be seen of a page at Levels 2.5 and 3.5: its own colours, panels, flashing, styles and dots.
import type { Cell, Drcs, Flashing } from '../display/cell.ts';
import { dotsIn } from '../display/enhanced/dots.ts';
import { fullRows, type PageDisplay } from '../display/page-display.ts';
import { Dots } from './glyphs/dots.ts';
import { styleOf } from './glyphs/styles.ts';
import { BACKDROP, type Glyph, KIND, type Picture, pictureOf, TRANSPARENT, type View } from './picture.ts';

/** A `View` of a page that may flash in more ways than one. */
export interface DisplayView extends View {
  /** Which of the three fast phases is lit, from 1. Without it nothing flashes fast or inversely: all is lit. */
  phase?: number | undefined;
}

/** Whether a cell is in the half of its flash in which it is not as it usually is. */
function isOff({ mode, phase }: Flashing, view: DisplayView): boolean {
  if (view.phase === undefined) return false;
  const isLit = phase === 0 ? !view.blink : phase === view.phase;
  return isLit === (mode === 'inverse');
}

function colouredDots({ mode, dots, flashed = dots }: Drcs, ink: number, isFlashed: boolean): string[] {
  if (mode === 0) return dots.map((line) => line.replace(/0/g, ' ').replace(/1/g, ink.toString(32)));
  return isFlashed ? flashed : dots;
}

function glyphOf(cell: Cell, fg: number, isFlashed: boolean, row: number, column: number): Glyph {
  const { char, height, width, drcs } = cell;
  if (!drcs) return { row, column, char, fg, separated: false, height, width, style: styleOf(cell) };
  const dots = dotsIn(cell, colouredDots(drcs, fg, isFlashed));
  return {
    row,
    column,
    char: dots.join(),
    fg,
    separated: false,
    height: 'normal',
    width: 'normal',
    dots: new Dots(dots),
  };
}

/** What is to be seen of a display, with its panels on either side, ready to be drawn. */
export function pictureOfDisplay(display: PageDisplay, view: DisplayView = {}): Picture {
  const { palette } = display;
  // Where two entries are one colour, smoothing must see no edge between them.
  const first = palette.map((colour, entry) => (entry === TRANSPARENT ? entry : palette.indexOf(colour)));
  const dressed: Glyph[] = [];
  const cells = fullRows(display).map((line, row) =>
    line.map((cell, column): Cell => {
      const { fg, bg, flashing, drcs, underline, bold, italic } = cell;
      const isDressed = drcs || underline || ((bold || italic) && cell.char !== ' ');
      if (!isDressed && !flashing && first[fg] === fg && first[bg] === bg) return cell;
      const isFlashed = flashing !== undefined && isOff(flashing, view);
      const ink = isFlashed ? flashing.colour : fg;
      const flash = cell.flash && !flashing;
      const isHidden = (cell.conceal && !view.reveal) || (flash && view.blink) || (view.boxed && !cell.boxed);
      if (isDressed && ink !== undefined && !isHidden) dressed.push(glyphOf(cell, ink, isFlashed, row, column));
      const char = isDressed || ink === undefined ? ' ' : cell.char;
      return { ...cell, char, fg: first[ink ?? fg], bg: first[bg], flash };
    }),
  );
  const { colours, kinds, glyphs } = pictureOf(cells, view);
  const width = 2 * cells[0].length;
  for (const { row, column } of dressed)
    for (let y = 3 * row; y < 3 * row + 3; y++)
      kinds.fill(KIND.glyph, y * width + 2 * column, y * width + 2 * column + 2);
  const picture = { colours, kinds, glyphs: [...glyphs, ...dressed], palette };
  const backdrop = display.rowColours.map((colour) => first[colour]);
  if (backdrop.every((colour) => colour === backdrop[0])) return picture;
  // Otherwise each stripe of a sky would be a shape of its own, and be bent where a mosaic meets it.
  for (let at = 0; at < colours.length; at++)
    if (colours[at] === backdrop[Math.floor(at / (3 * width))]) colours[at] = BACKDROP;
  return { ...picture, backdrop };
}
