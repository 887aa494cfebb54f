import { blocksOf } from '../charsets/sextants.ts';
import type { Cell, Cells } from '../display/cell.ts';
import { COLUMNS, ROWS } from '../model/frame.ts';
import type { Dots } from './glyphs/dots.ts';
import type { Outline } from './glyphs/rounding.ts';

/** A picture's width in mosaic blocks, without side panels. Each cell is two blocks wide and three high. */
export const GRID_WIDTH = 2 * COLUMNS;
/** A picture's height in mosaic blocks. */
export const GRID_HEIGHT = 3 * ROWS;

/** A picture's width in cells, with both side panels. */
export const MAX_COLUMNS = COLUMNS + 16;

/** Where the television picture shows through. In every palette it follows the eight colours of Level 1. */
export const TRANSPARENT = 8;
/** In `Picture.colours`, a block that has its row's colour. */
export const BACKDROP = 63;
/** Colours 0 to 7. */
export const CSS_COLOURS = ['#000', '#f00', '#0f0', '#ff0', '#00f', '#f0f', '#0ff', '#fff'];

/** A page is 1.2 times as wide as it is high, which is near enough what a 4:3 television makes of it. */
export const PAGE_ASPECT = 1.2;

/** Bits of `Picture.kinds`. */
export const KIND = { mosaic: 1, glyph: 2, tall: 4, wide: 8 } as const;

/** The state of the viewer's controls, and of flashing. */
export interface View {
  reveal?: boolean | undefined;
  /** True while flashing characters are off. */
  blink?: boolean | undefined;
  /** Backgrounds outside boxes are transparent. */
  mix?: boolean | undefined;
  /** Nothing shows outside boxes, as on newsflash and subtitle pages. */
  boxed?: boolean | undefined;
}

/** A visible character or separated mosaic, which is drawn over the grid and never smoothed. */
export interface Glyph extends Pick<Cell, 'char' | 'fg' | 'separated' | 'height' | 'width'> {
  row: number;
  column: number;
  /** Makes a letter bold, italic or underlined. `key` is different for each way, and below 8. */
  style?: { key: number; apply(outline: Outline): Outline };
  /** In place of an outline. `char` then names them. */
  dots?: Dots;
}

/** What is to be seen of a page: one grid of coloured blocks, holding backgrounds and joined mosaics, and glyphs. */
export interface Picture {
  colours: Uint8Array;
  /** For each block, what its cell holds. */
  kinds: Uint8Array;
  glyphs: Glyph[];
  /** The colours as `#rrggbb` or `transparent`, unless they are those of Level 1. */
  palette?: readonly string[];
  /** Where the rows have different colours, each one's. Their blocks are then all 63, so that smoothing sees one background. */
  backdrop?: readonly number[];
}

/** A picture's width in cells: 40, and any side panels. */
export const columnsOf = ({ colours }: Picture): number => colours.length / GRID_HEIGHT / 2;

/** Which of a mosaic's block rows and columns each of a cell's own shows. */
const BLOCK_ROWS = { normal: [0, 1, 2], top: [0, 0, 1], bottom: [1, 2, 2] };
const BLOCK_COLUMNS = { normal: [0, 1], left: [0, 0], right: [1, 1] };

/** What is to be seen of some cells, ready to be drawn. */
export function pictureOf(cells: Cells, view: View = {}): Picture {
  const columns = cells[0].length;
  const colours = new Uint8Array(2 * columns * GRID_HEIGHT);
  const kinds = new Uint8Array(colours.length);
  const glyphs: Glyph[] = [];
  for (let row = 0; row < ROWS; row++) {
    for (let column = 0; column < columns; column++) {
      const { char, fg, bg, flash, conceal, boxed, separated, height, width } = cells[row][column];
      const background = (view.mix || view.boxed) && !boxed ? TRANSPARENT : bg;
      const isHidden =
        char === ' ' ||
        fg === background ||
        (conceal && !view.reveal) ||
        (flash && view.blink) ||
        (view.boxed && !boxed);
      let blocks: number | undefined = 0;
      if (!isHidden) blocks = separated ? undefined : blocksOf(char);
      let kind: number = blocks === undefined ? KIND.glyph : 0;
      if (blocks) kind = KIND.mosaic | (height === 'normal' ? 0 : KIND.tall) | (width === 'normal' ? 0 : KIND.wide);
      if (blocks === undefined) glyphs.push({ row, column, char, fg, separated, height, width });
      const blockRows = BLOCK_ROWS[height];
      const blockColumns = BLOCK_COLUMNS[width];
      for (let y = 0; y < 3; y++) {
        for (let x = 0; x < 2; x++) {
          const index = 2 * ((3 * row + y) * columns + column) + x;
          colours[index] = blocks && (blocks >> (2 * blockRows[y] + blockColumns[x])) & 1 ? fg : background;
          kinds[index] = kind;
        }
      }
    }
  }
  return { colours, kinds, glyphs };
}
