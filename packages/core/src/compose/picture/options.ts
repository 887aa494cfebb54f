import type { Level } from '../../display/cell.ts';
import type { FindPage } from '../../display/enhanced/links.ts';
import type { Fit } from '../resample.ts';

/** In cells. */
export interface Rectangle {
  column: number;
  row: number;
  width: number;
  height: number;
}

/** Where `drawPicture` draws, and how. */
export interface PictureOptions {
  /** Rows 1 to 24 unless given. */
  rectangle?: Rectangle | undefined;
  fit?: Fit | undefined;
  dither?: boolean | undefined;
  /** Lets rows use separated mosaics, which give half tones. */
  separated?: boolean | undefined;
  /** Lets rows use black mosaics, which older televisions ignore. */
  black?: boolean | undefined;
  /** From 2.5, the picture is given colours of its own. Older televisions show it in their eight. */
  level?: Level | undefined;
  /** As for `decodeDisplay`, so that what the frame takes from its magazine is kept. */
  page?: string | undefined;
  findPage?: FindPage | undefined;
}

/** The number, counted along each row of a picture's blocks, of one of a cell's six. */
export const blockAt = (columns: number, row: number, column: number, block: number): number =>
  2 * ((3 * row + (block >> 1)) * columns + column) + (block & 1);
