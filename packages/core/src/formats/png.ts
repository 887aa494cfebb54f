import { isEnhanced } from '../display/cell.ts';
import { pictureOfDisplay } from '../drawing/display-picture.ts';
import { columnsOf } from '../drawing/picture.ts';
import { encodePng } from '../drawing/png.ts';
import { Raster } from '../drawing/raster.ts';
import { smoothPatches } from '../drawing/smooth/patches.ts';
import { centreOnScreen, isPictureSize, SIZE_RULE, safeArea } from '../drawing/television.ts';
import { FormatError } from '../model/warnings.ts';
import type { Format } from './format.ts';
import { displayOf, withoutVideo } from './syntax/shown.ts';

const CELL_WIDTH = 18;
const HEIGHT = 600;

let raster: Raster | undefined;

export const png: Format = {
  name: 'png',
  summary: 'A picture of 720 by 600 pixels, or one for a television',
  contentType: 'image/png',
  extensions: ['png'],
  holds: 'frame',
  isDecoded: true,
  write(page, options) {
    const { level, smooth, reveal, size } = options;
    if (size && !isPictureSize(size)) throw new FormatError(`the size ${SIZE_RULE}`);
    const display = withoutVideo(displayOf(page, options));
    const picture = pictureOfDisplay(display, { reveal });
    const columns = columnsOf(picture);
    const { width, height } = size ? safeArea(size, columns) : { width: CELL_WIDTH * columns, height: HEIGHT };
    if (raster?.width !== width || raster.height !== height || raster.columns !== columns)
      raster = new Raster(width, height, columns);
    raster.paint(picture, smooth ? smoothPatches(picture) : []);
    const whole = size ? centreOnScreen(raster, size, display) : raster;
    return encodePng({ ...whole, palette: isEnhanced(level) ? display.palette : undefined });
  },
};
