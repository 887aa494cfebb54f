import { COLUMNS, type Frame, isBlank, ROWS, rowOf } from '../model/frame.ts';
import { HEADER_COLUMN } from '../packets/header.ts';
import { LEVEL_BIT } from '../packets/triplet-list.ts';
import { type Cells, isEnhanced, type Level } from './cell.ts';
import { decodeFrame } from './decode.ts';
import { cellOf } from './enhanced/cells.ts';
import { Characters } from './enhanced/characters.ts';
import { paletteOf } from './enhanced/colour-map.ts';
import { Compositor } from './enhanced/layers.ts';
import { type FindPage, FrameLinks } from './enhanced/links.ts';
import { marksOf } from './enhanced/marks.ts';
import { layersOf } from './enhanced/objects.ts';
import { presentationOf } from './enhanced/presentation.ts';
import { placeOf } from './enhanced/surface.ts';

/** All that a television shows for a frame. Every colour in it is an entry of its palette. */
export interface PageDisplay {
  rows: Cells;
  /** The side panels: 25 rows each, which are empty where there is no panel. */
  left: Cells;
  right: Cells;
  /** 32 colours as `#rrggbb`, but for entry 8, `transparent`, where the video shows. */
  palette: string[];
  /** Above and below the rows. */
  screenColour: number;
  /** Beside each row. */
  rowColours: number[];
}

/** How to decode a frame, and where to find what it draws on. */
export interface DisplayOptions {
  /** 2.5 unless given. */
  level?: Level | undefined;
  /** The number of the frame's page. Without it and `findPage`, the frame is drawn from its own packets alone. */
  page?: string | undefined;
  findPage?: FindPage | undefined;
}

/** Cells in Level 1's colours, with nothing around them. */
export function plainDisplay(rows: Cells): PageDisplay {
  const none = (): Cells => rows.map(() => []);
  return { rows, left: none(), right: none(), palette: paletteOf(), screenColour: 0, rowColours: rows.map(() => 0) };
}

/** A display's rows with its panels on either side. */
export function fullRows({ left, rows, right }: PageDisplay): Cells {
  return left[0].length + right[0].length === 0
    ? rows
    : rows.map((row, index) => [...left[index], ...row, ...right[index]]);
}

/** A screen blanks the rows that a frame's control bits hide, and no triplet may write in them either. */
function shownRowsOf({ flags, codes }: Frame): (row: number) => boolean {
  const hidesHeader = flags.includes('suppressHeader') && isBlank(rowOf(codes, 0).subarray(HEADER_COLUMN));
  const hidesRest = flags.includes('inhibitDisplay') && isBlank(codes.subarray(COLUMNS));
  return (row) => !(row === 0 ? hidesHeader : hidesRest);
}

/** What a television of any level shows for a frame: colours, objects, side panels and DRCS included. */
export function decodeDisplay(frame: Frame, options: DisplayOptions = {}): PageDisplay {
  const { level = '2.5', page = '', findPage = () => undefined } = options;
  if (!isEnhanced(level)) return plainDisplay(decodeFrame(frame, level));
  const links = new FrameLinks(frame, page, LEVEL_BIT[level], findPage);
  const [active, adaptive, passive] = layersOf(frame, LEVEL_BIT[level], links);
  const presentation = presentationOf(frame, level, links, active);
  const compositor = new Compositor(presentation, new Characters(level, links, presentation));
  const isShown = shownRowsOf(frame);
  compositor.layPage(frame, marksOf(active, isShown));
  for (const layer of adaptive) compositor.layAdaptive(marksOf([layer], isShown));
  for (const layer of passive) compositor.layPassive(marksOf([layer], isShown));

  const { palette, screenColour, rowColours } = presentation;
  const { areas, pieces } = compositor.surface;
  const isInset = frame.flags.includes('newsflash') || frame.flags.includes('subtitle');
  const [rows, right, left] = areas.map(({ first, end }) =>
    Array.from({ length: ROWS }, (_, row) => {
      const scene = { rowColour: rowColours[row], isInset, hasFonts: level === '3.5' };
      return pieces.slice(placeOf(row, first), placeOf(row, end)).map((piece, at) => cellOf(piece, first + at, scene));
    }),
  );
  return { rows, left, right, palette, screenColour, rowColours };
}

/** Whether a cell is part of a large character that still has all its parts. An object may have written over some. */
export function isInWholeCharacter(cells: Cells, row: number, column: number): boolean {
  const { char, fg, height, width } = cells[row][column];
  if (height === 'normal' && width === 'normal') return true;
  const top = height === 'bottom' ? row - 1 : row;
  const left = width === 'right' ? column - 1 : column;
  const heights = height === 'normal' ? [height] : ['top', 'bottom'];
  const widths = width === 'normal' ? [width] : ['left', 'right'];
  return heights.every((part, down) =>
    widths.every((side, across) => {
      const other = cells[top + down]?.[left + across];
      return other?.height === part && other.width === side && other.char === char && other.fg === fg;
    }),
  );
}
