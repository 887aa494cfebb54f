import { ByteReader, Damaged, gunzip } from './bytes.ts';
import { FLAG, HEADER_BYTES, type Header, MAX_CHARS, NOT_OURS, readHeader } from './header.ts';
import { distanceOf, type Layout, PREDICTORS, STATE, unpackPlane } from './planes.ts';
import type { TeletextData } from './types.ts';

interface Flat {
  chars: Uint16Array;
  colors: Uint32Array;
  styles?: Uint16Array | undefined;
}

const colorAt = (reader: ByteReader): number => (reader.byte() << 16) | (reader.byte() << 8) | reader.byte();

/** Eight planes and a shift for each frame, and the tables. */
function mostBytes(head: Uint8Array): number {
  const { columns, rows, frames } = readHeader(new ByteReader(head), head.length);
  return frames * (8 * columns * rows + 4) + 3 * MAX_CHARS + 1024;
}

function readTable(reader: ByteReader): string[] {
  const length = reader.varint();
  const points = length < MAX_CHARS ? Array.from({ length }, () => reader.varint()) : [0];
  if (points.some((point) => point < 0x20 || point > 0x10ffff))
    throw new Damaged('its table of characters makes no sense');
  return [' ', ...points.map((point) => String.fromCodePoint(point))];
}

function readPlain(reader: ByteReader, length: number): Flat {
  const flat = { chars: new Uint16Array(length), colors: new Uint32Array(length) };
  for (let at = 0; at < length; at++) {
    flat.chars[at] = reader.byte();
    if (flat.chars[at] > 0) flat.colors[at] = colorAt(reader);
  }
  return flat;
}

/** Whether each cell is a character, and not a space. */
function inkOf(states: Uint8Array, layout: Layout): Uint8Array {
  const ink = new Uint8Array(states.length);
  for (let at = 0; at < ink.length; at++) {
    const before = at - distanceOf(layout, Math.floor(at / layout.size));
    ink[at] = states[at] === STATE.same ? Number(before >= 0 && ink[before]) : Number(states[at] !== STATE.space);
  }
  return ink;
}

function readPlanes(reader: ByteReader, { flags, columns, rows, frames }: Header, isNarrow: boolean): Flat {
  const shifts = new Float64Array(frames)
    .map(() => reader.varint())
    .map((coded) => (coded % 2 ? -(coded + 1) / 2 : coded / 2));
  const whole = { columns, size: columns * rows, shifts };
  function plane(layout: Layout): Uint8Array {
    const predictor = PREDICTORS[reader.byte()];
    if (!predictor) throw new Damaged('it names a predictor that does not exist');
    return unpackPlane(predictor, () => reader.byte(), whole.size * frames, layout);
  }
  function pair(layout: Layout): Uint16Array {
    const low = plane(layout);
    const high = plane(layout);
    return new Uint16Array(low).map((value, at) => value | (high[at] << 8));
  }
  function readColors(layout: Layout): Uint32Array {
    const palette = flags & FLAG.palette && Array.from({ length: reader.byte() + 1 }, () => colorAt(reader));
    if (palette) return new Uint32Array(plane(layout)).map((index) => palette[index]);
    const greens = plane(layout);
    const reds = plane(layout);
    const blues = plane(layout);
    return new Uint32Array(greens).map(
      (green, at) => (((reds[at] + green) & 255) << 16) | (green << 8) | ((blues[at] + green) & 255),
    );
  }
  const states = plane(whole);
  const ink = inkOf(states, whole);
  const colors = readColors({ ...whole, states }).map((color, at) => ink[at] && color);
  const toned = { ...whole, states, colors };
  const chars = (isNarrow ? new Uint16Array(plane(toned)) : pair(toned)).map((index, at) => ink[at] && index);
  return { chars, colors, styles: flags & FLAG.styles ? pair(whole) : undefined };
}

/** Rejects a file that is not a .ttxa, is damaged, or has more than `MAX_CELLS` cells. */
export async function decode(input: Uint8Array | ArrayBuffer): Promise<TeletextData> {
  const bytes = ArrayBuffer.isView(input) ? input : new Uint8Array(input);
  if ('{['.includes(String.fromCharCode(bytes[0]))) throw new Error('This is JSON, not a .ttxa animation.');
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) throw new Error(NOT_OURS);
  const body = await gunzip(bytes, HEADER_BYTES, mostBytes);
  const reader = new ByteReader(body);
  const header = readHeader(reader, body.length);
  const { columns, rows, frames: length, fps } = header;
  const size = columns * rows;
  const table = readTable(reader);
  const { chars, colors, styles } =
    header.flags === FLAG.plain ? readPlain(reader, size * length) : readPlanes(reader, header, table.length <= 256);
  if (reader.at < body.length || chars.some((index) => index >= table.length))
    throw new Damaged('its cells do not match its header');
  const frames = Array.from({ length }, (_, number) => {
    const part = <T extends Uint16Array | Uint32Array>(all: T): T => all.slice(number * size, (number + 1) * size) as T;
    return {
      columns,
      rows,
      chars: Array.from(part(chars), (index) => table[index]),
      colors: part(colors),
      ...(styles && { styles: part(styles) }),
    };
  });
  return { fps, frames };
}

/** Fetches and decodes a .ttxa file. */
export async function loadTeletext(url: string | URL, init?: RequestInit): Promise<TeletextData> {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`${url} answered HTTP ${response.status}.`);
  return decode(await response.arrayBuffer());
}
