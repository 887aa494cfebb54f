// A PNG writer for pages. A general compressor takes several times the CPU that the free plan allows a request, while
// nearly every pixel of a page repeats the one to its left or the one above. So those are the only matches looked for.

import { codesOfText } from '../model/codes.ts';
import { concatenate } from '../packets/packet.ts';
import { reverseBits } from '../packets/service-data.ts';
import { CUBE, GrowingPalette, type PngPalette } from './png-palette.ts';
import { pixelOf } from './raster.ts';

const MAX_MATCH = 258;
const ADLER = 65_521;

/** A symbol's code and width in deflate's fixed Huffman code (RFC 1951 section 3.2.6). */
function huffmanOf(symbol: number): [code: number, bits: number] {
  if (symbol < 144) return [symbol + 48, 8];
  if (symbol < 256) return [symbol + 256, 9];
  if (symbol < 280) return [symbol - 256, 7];
  return [symbol - 88, 8];
}

/** A symbol's code, then any extra bits, as value × 32 + width. */
function fixedCode(symbol: number, extra = 0, extraBits = 0): number {
  const [code, bits] = huffmanOf(symbol);
  return ((reverseBits(code, bits) | (extra << bits)) << 5) | (bits + extraBits);
}

function lengthCode(length: number): number {
  if (length === MAX_MATCH) return fixedCode(285);
  const extraBits = Math.max(0, 29 - Math.clz32(length - 3));
  return fixedCode(257 + 4 * extraBits + ((length - 3) >> extraBits), (length - 3) & ((1 << extraBits) - 1), extraBits);
}

function distanceCode(distance: number): number {
  const extraBits = Math.max(0, 30 - Math.clz32(distance - 1));
  const symbol = 2 * extraBits + ((distance - 1) >> extraBits);
  return ((reverseBits(symbol, 5) | (((distance - 1) & ((1 << extraBits) - 1)) << 5)) << 5) | (5 + extraBits);
}

const LITERALS = Uint32Array.from({ length: 257 }, (_, symbol) => fixedCode(symbol));
const LENGTHS = Uint32Array.from({ length: MAX_MATCH + 1 }, (_, length) => (length < 3 ? 0 : lengthCode(length)));
const CRC = Int32Array.from({ length: 256 }, (_, byte) =>
  [0, 1, 2, 3, 4, 5, 6, 7].reduce((crc) => (crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1), byte),
);

const long = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);

class BitWriter {
  readonly bytes: Uint8Array;
  length = 0;
  private bits = 0;
  private held = 0;

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
  }

  put(code: number): void {
    this.bits |= (code >>> 5) << this.held;
    for (this.held += code & 31; this.held >= 8; this.held -= 8) {
      this.bytes[this.length++] = this.bits;
      this.bits >>>= 8;
    }
  }

  /** Pads to a whole byte. */
  flush(): void {
    this.put((8 - this.held) % 8);
  }
}

let writer: BitWriter | undefined;

/** The zlib stream of the pixels' palette indexes, each row after a filter byte of 0. */
function compress(pixels: Uint32Array, width: number, palette: PngPalette): Uint8Array {
  const size = Math.ceil(1.2 * pixels.length) + 4096;
  const out = writer && writer.bytes.length >= size ? writer : new BitWriter(size);
  writer = out;
  out.length = 0;
  const left = distanceCode(1);
  const above = distanceCode(width + 1);
  out.put((0x0178 << 5) | 16);
  out.put((0b011 << 5) | 3);
  let [a, b] = [1, 0];
  for (let start = 0; start < pixels.length; start += width) {
    out.put(LITERALS[0]);
    b += a;
    const end = start + width;
    // Each run of one colour adds to the Adler checksum in a single step.
    for (let at = start; at < end; ) {
      const pixel = pixels[at];
      const from = at;
      while (at < end && pixels[at] === pixel) at++;
      const count = at - from;
      const index = palette.indexOf(pixel);
      b += count * a + (index * count * (count + 1)) / 2;
      a += count * index;
    }
    a %= ADLER;
    b %= ADLER;
    for (let at = start; at < end; ) {
      const most = Math.min(end, at + MAX_MATCH);
      let up = at;
      if (start > 0) while (up < most && pixels[up] === pixels[up - width]) up++;
      let along = at;
      if (at > start && up < most) while (along < most && pixels[along] === pixels[at - 1]) along++;
      const length = Math.max(up, along) - at;
      if (length < 3) out.put(LITERALS[palette.indexOf(pixels[at++])]);
      else {
        out.put(LENGTHS[length]);
        out.put(up > along ? above : left);
        at += length;
      }
    }
  }
  out.put(LITERALS[256]);
  out.flush();
  return concatenate([out.bytes.subarray(0, out.length), long((b << 16) | a)]);
}

function chunk(type: string, data: Uint8Array): Uint8Array[] {
  const body = concatenate([codesOfText(type), data]);
  let crc = -1;
  for (let index = 0; index < body.length; index++) crc = CRC[(crc ^ body[index]) & 255] ^ (crc >>> 8);
  return [long(data.length), body, long(~crc)];
}

/** Opaque RGBA pixels as an indexed PNG, each colour rounded to the nearest of 216. Those of a `palette` are kept exactly. */
export function encodePng({
  pixels,
  width,
  height,
  palette: own,
}: {
  pixels: Uint32Array;
  width: number;
  height: number;
  palette?: readonly string[] | undefined;
}): Uint8Array {
  const palette = own ? new GrowingPalette(own.map(pixelOf)) : CUBE;
  const compressed = compress(pixels, width, palette);
  return concatenate([
    Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a),
    ...chunk('IHDR', concatenate([long(width), long(height), Uint8Array.of(8, 3, 0, 0, 0)])),
    ...chunk('PLTE', palette.bytes()),
    ...chunk('IDAT', compressed),
    ...chunk('IEND', new Uint8Array(0)),
  ]);
}
