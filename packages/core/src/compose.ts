// Putting text and pictures into a frame.

export { ImageToSextants } from './compose/image-to-sextants.ts';
export { drawPicture } from './compose/picture/draw.ts';
export type { PictureOptions, Rectangle } from './compose/picture/options.ts';
export type { Bitmap } from './compose/resample.ts';
export { typeset, type Unshown } from './compose/typeset.ts';
export { wrap } from './compose/wrap.ts';
export { CODE } from './model/attributes.ts';
