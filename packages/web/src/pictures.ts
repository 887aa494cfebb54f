import type { Bitmap } from '@edgefax/core/compose';

const MOST_PIXELS_ACROSS = 640;

export const isPicture = ({ type }: File): boolean => /^image\/(png|jpeg|gif|webp)$/.test(type);

export async function bitmapOf(file: File): Promise<Bitmap> {
  const image = await createImageBitmap(file).catch(() =>
    Promise.reject(new Error(`${file.name} cannot be read as a picture.`)),
  );
  const scale = Math.min(1, MOST_PIXELS_ACROSS / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((length) => Math.ceil(length * scale));
  const context = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}
