// What X/28 says of a frame: its character sets and its Level 2.5 colours.
import type { FindPage } from '@edgefax/core/display';
import {
  DEFAULT_EXTENSION,
  declaredCharsets,
  type Extension,
  findPacket,
  magazinePageOf,
  readExtension,
  setPacket,
  writeExtension,
} from '@edgefax/core/internal';
import type { Frame } from '@edgefax/core/pages';

/** Where a frame is, for what it takes from its magazine. */
export interface PageContext {
  page: string;
  findPage: FindPage;
}

/** The frame's own X/28/0, or one that would leave it looking as it does. */
export function extensionOf(frame: Frame, around?: PageContext): Extension {
  const own = findPacket(frame, 28, 0);
  if (own) return readExtension(own.data);
  const magazine = around?.findPage(magazinePageOf(around.page))?.frames[0];
  const [lower, inherited] = [
    findPacket(frame, 28, 4),
    findPacket(frame, 29, 0) ?? (magazine && findPacket(magazine, 29, 0)),
  ].map((packet) => packet && readExtension(packet.data));
  const charsets = declaredCharsets(frame) ?? (frame.charset < 8 ? inherited : undefined);
  return {
    ...(lower ?? inherited ?? DEFAULT_EXTENSION),
    palette: (inherited ?? DEFAULT_EXTENSION).palette,
    function: frame.function,
    coding: frame.coding,
    charset: charsets?.charset ?? frame.charset,
    secondCharset: (charsets ?? DEFAULT_EXTENSION).secondCharset,
  };
}

export function withExtension(frame: Frame, changes: Partial<Extension>, around?: PageContext): Frame {
  const result = { ...frame };
  setPacket(result, 28, writeExtension(0, { ...extensionOf(frame, around), ...changes }));
  return result;
}

/** The codes stay, so letters that the two sets have in different places change. */
export function withCharset(frame: Frame, charset: number, around?: PageContext): Frame {
  const changed = { ...frame, charset };
  const isOverruled = extensionOf(changed, around).charset >> 3 !== charset >> 3;
  return isOverruled || findPacket(frame, 28, 0) ? withExtension(changed, { charset }, around) : changed;
}
