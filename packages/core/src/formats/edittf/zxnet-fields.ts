// The `:key=value` parts that zxnet's editor adds to an edit.tf URL.
import { type Frame, findPacket, LINK_NAMES, SUBCODE_BITS, setPacket } from '../../model/frame.ts';
import { BASE64URL } from '../../model/packing.ts';
import { enhancementTriplets, setEnhancementTriplets } from '../../packets/enhancements.ts';
import { DEFAULT_EXTENSION, readExtension, writeExtension } from '../../packets/extension.ts';
import { arePlainLinks, linkedPages, linkPacketOf, readLinkPacket, writeLinkPacket } from '../../packets/links.ts';
import { hex } from '../../packets/packet.ts';
import { applyStatus, statusOf } from '../tti/status.ts';

interface Field {
  pattern: RegExp;
  read(frame: Frame, value: string, magazine: number): void;
  write(frame: Frame, magazine: number): string | undefined;
}

const fromHex = (text: string, start: number, digits: number): number =>
  Number.parseInt(text.slice(start, start + digits), 16);

/** X/28's fields as hex digits. The palette's 48 come between the two lists. */
const X28_HEAD = [
  ['function', 1],
  ['coding', 1],
  ['charset', 2],
  ['secondCharset', 2],
  ['leftPanel', 1],
  ['rightPanel', 1],
  ['panelStatus', 1],
  ['panelColumns', 1],
] as const;
const X28_TAIL = [
  ['screenColour', 2],
  ['rowColour', 2],
  ['blackSubstitution', 1],
  ['remapping', 1],
] as const;

function extensionField(designation: number): Field {
  return {
    pattern: /^[0-9a-f]{64}$/i,
    read(frame, value) {
      let position = 0;
      const take = (digits: number): number => {
        position += digits;
        return fromHex(value, position - digits, digits);
      };
      const extension = { ...DEFAULT_EXTENSION };
      for (const [name, digits] of X28_HEAD) extension[name] = take(digits);
      extension.palette = extension.palette.map(() => take(3));
      for (const [name, digits] of X28_TAIL) extension[name] = take(digits);
      setPacket(frame, 28, writeExtension(designation, extension));
    },
    write(frame) {
      const packet = findPacket(frame, 28, designation);
      if (!packet) return undefined;
      const extension = readExtension(packet.data);
      const [head, tail] = [X28_HEAD, X28_TAIL].map((fields) =>
        fields.map(([name, digits]) => hex(extension[name], digits)).join(''),
      );
      return head + extension.palette.map((colour) => hex(colour, 3)).join('') + tail;
    },
  };
}

export const ZXNET_FIELDS: Record<string, Field> = {
  PS: {
    pattern: /^[0-9a-f]{1,4}$/i,
    // The editor leaves the transmit bit out of some URLs, and nobody shares a page meaning to keep it off the air.
    read: (frame, value) => applyStatus(frame, Number.parseInt(value, 16) | 0x8000),
    write: (frame) => hex(statusOf(frame), 4),
  },
  SC: {
    pattern: /^[0-9a-f]{1,4}$/i,
    read(frame, value) {
      const subcode = Number.parseInt(value, 16) & SUBCODE_BITS;
      if (subcode > 0) frame.subcode = subcode;
    },
    write: ({ subcode }) => (subcode ? hex(subcode, 4) : undefined),
  },
  RE: {
    pattern: /^[0-9a-f]$/i,
    read(frame, value) {
      frame.charset = (Number.parseInt(value, 16) << 3) | (frame.charset & 7);
    },
    write: (frame) => hex(frame.charset >> 3, 1),
  },
  X270: {
    pattern: /^([1-8][0-9a-f]{6}){6}[0-9a-f]$/i,
    read(frame, value, magazine) {
      const links = LINK_NAMES.map((_, index) => ({
        page: fromHex(value, 7 * index, 3),
        subcode: fromHex(value, 7 * index + 3, 4),
      }));
      const control = fromHex(value, 42, 1);
      frame.links = linkedPages(links);
      if (!arePlainLinks({ links, control })) setPacket(frame, 27, writeLinkPacket(links, control, magazine));
    },
    write(frame, magazine) {
      const packet = linkPacketOf(frame, magazine);
      if (!packet) return undefined;
      const { links, control } = readLinkPacket(packet, magazine);
      return links.map(({ page, subcode }) => hex(page, 3) + hex(subcode, 4)).join('') + hex(control, 1);
    },
  },
  X280: extensionField(0),
  X284: extensionField(4),
  X26: {
    pattern: /^([\w-]{3}){0,208}$/,
    read(frame, value) {
      const triplets = (value.match(/.../g) ?? []).map((digits) =>
        [...digits].reduce((sum, digit) => (sum << 6) | BASE64URL.indexOf(digit), 0),
      );
      setEnhancementTriplets(frame, triplets);
    },
    write: (frame) =>
      enhancementTriplets(frame)
        .map((bits) => BASE64URL[bits >> 12] + BASE64URL[(bits >> 6) & 63] + BASE64URL[bits & 63])
        .join('') || undefined,
  },
};
