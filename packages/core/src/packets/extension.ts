// X/28/0 format 1, and X/28/4 and M/29/0 which share its layout (EN 300 706 clause 9.4.2).
import { type Frame, findPacket } from '../model/frame.ts';
import { bitsAt, codesOfTriplets, TRIPLETS_PER_PACKET } from './coding.ts';

export interface Extension {
  function: number;
  coding: number;
  charset: number;
  secondCharset: number;
  leftPanel: number;
  rightPanel: number;
  panelStatus: number;
  panelColumns: number;
  /** Sixteen colours as 0xRGB. */
  palette: number[];
  screenColour: number;
  rowColour: number;
  blackSubstitution: number;
  remapping: number;
}

export const NO_SECOND_CHARSET = 0x7f;

type Field = readonly [name: Exclude<keyof Extension, 'palette'>, bits: number];
const BEFORE_PALETTE: Field[] = [
  ['function', 4],
  ['coding', 3],
  ['charset', 7],
  ['secondCharset', 7],
  ['leftPanel', 1],
  ['rightPanel', 1],
  ['panelStatus', 1],
  ['panelColumns', 4],
];
const AFTER_PALETTE: Field[] = [
  ['screenColour', 5],
  ['rowColour', 5],
  ['blackSubstitution', 1],
  ['remapping', 3],
];

/** What a decoder assumes without the packet. The palette is colour tables 2 and 3 of table 30. */
export const DEFAULT_EXTENSION: Extension = {
  function: 0,
  coding: 0,
  charset: 0,
  secondCharset: NO_SECOND_CHARSET,
  leftPanel: 0,
  rightPanel: 0,
  panelStatus: 1,
  panelColumns: 0,
  palette: [
    0xf05, 0xf70, 0x0f7, 0xffb, 0x0ca, 0x500, 0x652, 0xc77, 0x333, 0xf77, 0x7f7, 0xff7, 0x77f, 0xf7f, 0x7ff, 0xddd,
  ],
  screenColour: 0,
  rowColour: 0,
  blackSubstitution: 0,
  remapping: 0,
};

export function readExtension(codes: Uint8Array): Extension {
  let position = 0;
  const take = (bits: number): number => {
    position += bits;
    return bitsAt(codes, position - bits, bits);
  };
  const extension = { ...DEFAULT_EXTENSION };
  for (const [name, bits] of BEFORE_PALETTE) extension[name] = take(bits);
  extension.palette = extension.palette.map(() => (take(4) << 8) | (take(4) << 4) | take(4));
  for (const [name, bits] of AFTER_PALETTE) extension[name] = take(bits);
  return extension;
}

export function writeExtension(designation: number, extension: Extension): Uint8Array {
  const triplets: number[] = new Array(TRIPLETS_PER_PACKET).fill(0);
  let position = 0;
  const put = (value: number, bits: number): void => {
    for (let bit = 0; bit < bits; bit++, position++)
      triplets[Math.floor(position / 18)] |= ((value >> bit) & 1) << (position % 18);
  };
  for (const [name, bits] of BEFORE_PALETTE) put(extension[name], bits);
  for (const colour of extension.palette) for (const shift of [8, 4, 0]) put(colour >> shift, 4);
  for (const [name, bits] of AFTER_PALETTE) put(extension[name], bits);
  return codesOfTriplets(designation, triplets);
}

/** A frame's character sets, from its own X/28 before its magazine's M/29, and designation 0 before 4. */
export function declaredCharsets(frame: Frame): Pick<Extension, 'charset' | 'secondCharset'> | undefined {
  const packet =
    findPacket(frame, 28, 0) ?? findPacket(frame, 28, 4) ?? findPacket(frame, 29, 0) ?? findPacket(frame, 29, 4);
  return packet && { charset: bitsAt(packet.data, 7, 7), secondCharset: bitsAt(packet.data, 14, 7) };
}

/** The X/28/0 that tells a television what a header cannot: the region, page function and coding. */
export function impliedExtension(frame: Frame): Uint8Array | undefined {
  if (frame.charset < 8 && frame.function === 0 && frame.coding === 0) return undefined;
  const { charset, coding } = frame;
  // It overrides the others, so it must repeat what they say.
  const [lower, magazine] = [findPacket(frame, 28, 4), findPacket(frame, 29, 0)].map(
    (packet) => packet && readExtension(packet.data),
  );
  const { secondCharset } = declaredCharsets(frame) ?? DEFAULT_EXTENSION;
  const { palette } = magazine ?? DEFAULT_EXTENSION;
  const rest = { ...(lower ?? magazine ?? DEFAULT_EXTENSION), palette };
  return writeExtension(0, { ...rest, function: frame.function, coding, charset, secondCharset });
}
