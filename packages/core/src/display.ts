// What a frame looks like: as cells, as text, and as pixels.

export { blocksOf, SEXTANTS } from './charsets/sextants.ts';
export { ansiDisplay, ansiRows } from './display/ansi.ts';
export { blankCell, type Cell, type Cells, type Drcs, type Flashing, LEVELS, type Level } from './display/cell.ts';
export { decodeFrame } from './display/decode.ts';
export type { FindPage } from './display/enhanced/links.ts';
export { type Hotspot, hotspotsOf } from './display/links.ts';
export { type LiveHeader, liveFrame } from './display/live.ts';
export { type DisplayOptions, decodeDisplay, type PageDisplay } from './display/page-display.ts';
export { type TextOptions, textOfCell, textOfCells } from './display/text.ts';
export { type DisplayView, pictureOfDisplay } from './drawing/display-picture.ts';
export {
  CSS_COLOURS,
  GRID_HEIGHT,
  GRID_WIDTH,
  PAGE_ASPECT,
  type Picture,
  pictureOf,
  TRANSPARENT,
  type View,
} from './drawing/picture.ts';
export { encodePng } from './drawing/png.ts';
export { Raster } from './drawing/raster.ts';
export { type Patch, smoothPatches } from './drawing/smooth/patches.ts';
export { utcOffset } from './model/clock/zone.ts';
