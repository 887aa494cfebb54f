import { gzip, varints } from './bytes.ts';
import { checkSize, FLAG, MAX_CHARS, writeHeader } from './header.ts';
import { distanceOf, type Layout, PREDICTORS, packPlane, STATE } from './planes.ts';
import type { TeletextData } from './types.ts';

/** All the frames' cells, end to end. A character is its index in `table`, where the space is 0. */
interface Flat {
  table: string[];
  chars: Uint16Array;
  colors: Uint32Array;
  styles: Uint16Array | undefined;
}

const SEARCH = 4;
const SAMPLES = 400;

function flatten({ frames, fps }: TeletextData): Flat {
  if (!(fps >= 0.001 && fps <= 1000)) throw new RangeError('fps must be from 0.001 to 1000.');
  const { columns = 0, rows = 0, styles } = frames[0] ?? {};
  if (![columns, rows].every((length) => Number.isInteger(length) && length > 0))
    throw new RangeError('An animation needs a frame, with at least one cell.');
  checkSize({ columns, rows, frames: frames.length });
  const size = columns * rows;
  const indexes = new Map([[' ', 0]]);
  const length = size * frames.length;
  const flat = {
    chars: new Uint16Array(length),
    colors: new Uint32Array(length),
    styles: styles && new Uint16Array(length),
  };
  for (const [number, frame] of frames.entries()) {
    const lengths = [
      frame.chars.length,
      frame.colors.length,
      styles || frame.styles ? styles && frame.styles?.length : size,
    ];
    if (frame.columns !== columns || frame.rows !== rows || lengths.some((each) => each !== size))
      throw new RangeError(
        `Frame ${number} does not have the same ${columns} by ${rows} cells, and arrays, as the first.`,
      );
    flat.styles?.set(frame.styles ?? [], number * size);
    for (let cell = 0; cell < size; cell++) {
      const char = frame.chars[cell];
      if (!indexes.has(char)) {
        if (!/^[^\p{Cc}\p{Cs}]$/u.test(char))
          throw new RangeError(`Cell ${cell} of frame ${number} must be one printable character.`);
        if (indexes.set(char, indexes.size).size > MAX_CHARS)
          throw new RangeError(`An animation has at most ${MAX_CHARS} different characters.`);
      }
      flat.chars[number * size + cell] = indexes.get(char) ?? 0;
      if (char === ' ') continue;
      const color = frame.colors[cell];
      if (color !== (color & 0xffffff))
        throw new RangeError(`The colour of cell ${cell} of frame ${number} must be a number, 0xRRGGBB.`);
      flat.colors[number * size + cell] = color;
    }
  }
  return { ...flat, table: [...indexes.keys()] };
}

/** The movement since the frame before that leaves a sample of cells least changed. */
function shiftOf({ chars, colors }: Flat, start: number, size: number, columns: number): number {
  const step = Math.ceil(size / SAMPLES) | 1;
  const costOf = (shift: number): number => {
    let cost = 0;
    for (let at = start; at < start + size; at += step) {
      const before = at - size - shift;
      cost += Number(chars[at] !== chars[before]) + Number(colors[at] !== colors[before]);
    }
    return cost;
  };
  // A shift has to earn its place: one that merely fits noise spoils the guesses of a picture that stands still.
  let best = { shift: 0, cost: start === 0 ? 0 : 0.8 * costOf(0) };
  for (let down = -SEARCH; down <= SEARCH && best.cost > 0; down++) {
    for (let across = -SEARCH; across <= SEARCH; across++) {
      const shift = down * columns + across;
      const cost = Math.abs(shift) < size ? costOf(shift) : Infinity;
      if (cost < best.cost) best = { shift, cost };
    }
  }
  return best.shift;
}

function statesOf({ chars, colors }: Flat, layout: Layout): Uint8Array {
  return new Uint8Array(chars.length).map((_, at) => {
    const before = at - distanceOf(layout, Math.floor(at / layout.size));
    if (before < 0 ? chars[at] === 0 : chars[at] === chars[before] && colors[at] === colors[before]) return STATE.same;
    return chars[at] === 0 ? STATE.space : STATE.stored;
  });
}

async function smallest(candidates: Uint8Array[][]): Promise<{ parts: Uint8Array[]; zipped: Uint8Array<ArrayBuffer> }> {
  const all = await Promise.all(candidates.map(async (parts) => ({ parts, zipped: await gzip(parts) })));
  return all.reduce((best, each) => (each.zipped.length < best.zipped.length ? each : best));
}

async function bestPlanes(
  values: ArrayLike<number>,
  bytesOf: ((value: number) => number)[],
  layout: Layout,
): Promise<Uint8Array[]> {
  const planes: Uint8Array[] = [];
  for (const byteOf of bytesOf) {
    const plane = new Uint8Array(values.length).map((_, at) => byteOf(values[at]));
    planes.push(...(await smallest(PREDICTORS.map((predictor) => [packPlane(predictor, plane, layout)]))).parts);
  }
  return planes;
}

/** A byte for a space and four for a character. With this as one of the candidates, no file is larger than it. */
function plainCells({ chars, colors }: Flat): Uint8Array {
  const bytes = new Uint8Array(4 * chars.length);
  let length = 0;
  for (let at = 0; at < chars.length; at++) {
    bytes[length++] = chars[at];
    for (let shift = 16; shift >= 0 && chars[at] > 0; shift -= 8) bytes[length++] = colors[at] >> shift;
  }
  return bytes.subarray(0, length);
}

function paletteOf(colors: Uint32Array): Map<number, number> | undefined {
  const palette = new Map<number, number>();
  for (const color of colors) if (!palette.has(color) && palette.set(color, palette.size).size > 256) return undefined;
  return palette;
}

/** An animation as the bytes of a .ttxa file. */
export async function encode(data: TeletextData): Promise<Uint8Array<ArrayBuffer>> {
  const flat = flatten(data);
  const { columns, rows } = data.frames[0];
  const size = columns * rows;
  const shifts = data.frames.map((_, number) => shiftOf(flat, number * size, size, columns));
  const whole = { columns, size, shifts };
  const layout = { ...whole, states: statesOf(flat, whole) };
  const start = (flags: number): Uint8Array =>
    Uint8Array.from([
      ...writeHeader({ flags, columns, rows, frames: data.frames.length, fps: data.fps }),
      ...varints([flat.table.length - 1, ...flat.table.slice(1).map((char) => char.codePointAt(0) ?? 0)]),
    ]);

  const low = (value: number): number => value;
  const high = (value: number): number => value >> 8;
  const isNarrow = flat.table.length <= 256;
  const before = [
    Uint8Array.from(varints(shifts.map((shift) => (shift < 0 ? -2 * shift - 1 : 2 * shift)))),
    ...(await bestPlanes(layout.states, [low], whole)),
  ];
  const after = [
    ...(await bestPlanes(flat.chars, isNarrow ? [low] : [low, high], { ...layout, colors: flat.colors })),
    ...(flat.styles ? await bestPlanes(flat.styles, [low, high], whole) : []),
  ];
  const styled = flat.styles ? FLAG.styles : 0;
  // Red and blue are stored less green, since the three mostly rise and fall together.
  const channels = [high, (color: number) => (color >> 16) - (color >> 8), (color: number) => color - (color >> 8)];
  const candidates = [[start(styled), ...before, ...(await bestPlanes(flat.colors, channels, layout)), ...after]];
  const palette = paletteOf(flat.colors);
  if (palette) {
    const entries = Uint8Array.from([
      palette.size - 1,
      ...[...palette.keys()].flatMap((color) => [color >> 16, color >> 8, color]),
    ]);
    const indexes = await bestPlanes(flat.colors, [(color) => palette.get(color) ?? 0], layout);
    candidates.push([start(styled | FLAG.palette), ...before, entries, ...indexes, ...after]);
  }
  if (isNarrow && !flat.styles) candidates.push([start(FLAG.plain), plainCells(flat)]);
  return (await smallest(candidates)).zipped;
}
