// Putting text and pictures into a frame.

export { ImageToSextants } from './compose/image-to-sextants.ts';
export { drawPicture, type PictureOptions, type Rectangle } from './compose/picture/draw.ts';
export type { Bitmap } from './compose/resample.ts';
export { typeset } from './compose/typeset.ts';
export { wrap } from './compose/wrap.ts';
