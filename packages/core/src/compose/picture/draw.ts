import { isEnhanced } from '../../display/cell.ts';
import { COLUMNS, type Frame, ROWS } from '../../model/frame.ts';
import { type Bitmap, fitToBlocks } from '../resample.ts';
import { byChannel, LEVEL_1_COLOURS, pointOf } from './colour.ts';
import { bothCosts, ditheredCosts, plainCosts } from './costs.ts';
import { Host } from './host.ts';
import type { PictureOptions, Rectangle } from './options.ts';
import { drawInOwnColours } from './own-colours.ts';
import { solvePicture } from './rows.ts';
import { sharpened } from './sharpen.ts';

const WHOLE_PAGE: Rectangle = { column: 0, row: 1, width: COLUMNS, height: ROWS - 1 };
const LEVEL_1 = { inks: LEVEL_1_COLOURS, papers: LEVEL_1_COLOURS };
const SHARPENING = 0.9;

/** Draws a picture into a frame, leaving all outside the rectangle as it looks. */
export function drawPicture(frame: Frame, bitmap: Bitmap, options: PictureOptions = {}): void {
  const rectangle = options.rectangle ?? WHOLE_PAGE;
  const { column, row, width, height } = rectangle;
  if (Math.min(column, row, width - 2, height - 1) < 0 || column + width > COLUMNS || row + height > ROWS)
    throw new RangeError(
      `the rectangle must be at least 2 cells wide, and lie within ${COLUMNS} columns and ${ROWS} rows`,
    );
  const rgb = fitToBlocks(bitmap, 2 * width, 3 * height, options.fit ?? 'contain', 2);
  const colours = Array.from({ length: rgb.length / 3 }, (_, block) => byChannel((at) => rgb[3 * block + at]));
  const targets = sharpened(colours, 2 * width, SHARPENING).map(pointOf);
  if (isEnhanced(options.level)) {
    drawInOwnColours(frame, rectangle, colours, (weight) => plainCosts(targets, LEVEL_1, weight), options);
    return;
  }
  const host = new Host(frame, rectangle, options);
  const costs = options.dither ? ditheredCosts(targets, LEVEL_1, 2 * width) : plainCosts(targets, LEVEL_1);
  // On a page that stays remapped, most screens will show these codes in other colours.
  const asSeen =
    host.extension.remapping > 0 ? bothCosts(costs, plainCosts(targets, host.tablesIn(host.palette))) : costs;
  frame.codes.set(solvePicture(frame, rectangle, asSeen, options));
  host.clear();
}
