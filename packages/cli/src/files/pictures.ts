import type { Bitmap } from '@edgefax/core/compose';
import { Failure } from '@edgefax/core/internal';

/** Eight pixels to each block of a page is detail enough. */
const LARGEST = { width: 640, height: 600, fit: 'outside', withoutEnlargement: true } as const;
const FORMATS = ['png', 'jpeg', 'gif', 'webp'];

export const isPicture = (bytes: Uint8Array): boolean =>
  /^(\x89PNG|\xff\xd8\xff|GIF8|RIFF.{4}WEBP)/s.test(String.fromCharCode(...bytes.subarray(0, 12)));

export interface Pictures {
  bitmaps: Bitmap[];
  /** In milliseconds, for each frame of an animation. */
  delays: number[];
}

/** The first frame of a picture, or all, turned the way that its camera says. */
export async function decodePictures(bytes: Uint8Array, name: string, animated = false): Promise<Pictures> {
  const { default: sharp } = await import('sharp');
  try {
    const image = sharp(bytes, { animated, autoOrient: true });
    const { format, pages = 1, delay = [] } = await image.metadata();
    if (!FORMATS.includes(format)) throw new Error(`it is ${format}`);
    const { data, info } = await image
      .resize(LARGEST)
      .toColourspace('srgb')
      .ensureAlpha()
      .raw({ depth: 'uchar' })
      .toBuffer({ resolveWithObject: true });
    const count = animated ? pages : 1;
    const size = data.length / count;
    const bitmaps = Array.from({ length: count }, (_, index) => ({
      data: data.subarray(index * size, (index + 1) * size),
      width: info.width,
      height: info.height / count,
    }));
    return { bitmaps, delays: delay };
  } catch (error) {
    throw new Failure(`Cannot read ${name} as PNG, JPEG, GIF or WebP: ${(error as Error).message.split('\n')[0]}.`);
  }
}
