import { decodeFrame } from '../display/decode.ts';
import { pictureOf } from '../drawing/picture.ts';
import { encodePng } from '../drawing/png.ts';
import { Raster } from '../drawing/raster.ts';
import { smoothPatches } from '../drawing/smooth/patches.ts';
import { centreOnBlack, isPictureSize, SIZE_RULE, safeArea } from '../drawing/television.ts';
import { FormatError } from '../model/warnings.ts';
import type { Format } from './format.ts';

let raster: Raster | undefined;

export const png: Format = {
  name: 'png',
  summary: 'A picture of 720 by 600 pixels, or one for a television',
  contentType: 'image/png',
  extensions: ['png'],
  holds: 'frame',
  write({ frames: [frame] }, { level, smooth, reveal, size }) {
    if (size && !isPictureSize(size)) throw new FormatError(`the size ${SIZE_RULE}`);
    const picture = pictureOf(decodeFrame(frame, level), { reveal });
    const { width, height } = size ? safeArea(size) : { width: 720, height: 600 };
    if (raster?.width !== width || raster.height !== height) raster = new Raster(width, height);
    raster.paint(picture, smooth ? smoothPatches(picture) : []);
    return encodePng(size ? centreOnBlack(raster, size) : raster);
  },
};
