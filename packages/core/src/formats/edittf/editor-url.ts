import { ATTRIBUTE } from '../../model/attributes.ts';
import type { Frame } from '../../model/frame.ts';
import { pack } from '../../model/packing.ts';
import { isTeletextPage } from '../../model/page.ts';
import { hex } from '../../packets/packet.ts';
import { ZXNET_FIELDS } from './zxnet-fields.ts';

/** edit.tf's character sets as designations: English, German, Swedish, Italian, Belgian, ASCII, Hebrew, Cyrillic. */
export const EDITOR_CHARSETS = [0, 1, 2, 3, 4, 7, 85, 36];
const ALLOWS_BLACK = 8;

/** The address that opens a frame in edit.tf. What follows the `#` works in zxnet's editor too. */
export function editorUrl(page: string, frame: Frame): string {
  const hasBlack = frame.codes.includes(ATTRIBUTE.textColour) || frame.codes.includes(ATTRIBUTE.mosaicColour);
  const settings = Math.max(0, EDITOR_CHARSETS.indexOf(frame.charset)) | (hasBlack ? ALLOWS_BLACK : 0);
  const parts = [hex(settings, 1), pack(frame.codes), ...(isTeletextPage(page) ? [`PN=${page}`] : [])];
  for (const [key, field] of Object.entries(ZXNET_FIELDS)) {
    const value = field.write(frame, Number(page[0]));
    if (value !== undefined) parts.push(`${key}=${value}`);
  }
  return `https://edit.tf/#${parts.join(':')}`;
}
