import { crc32, inflateSync } from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { frameOf, pageOf } from '../../../../test/support/pages.ts';
import { G0, G2, G3 } from '../charsets/tables.ts';
import { blankCell, decodeFrame, pictureOf, Raster, SEXTANTS, smoothPatches, writePage } from '../index.ts';
import { outlineOf } from './glyphs/outline.ts';

/** A picture from a function that gives each block's colour. */
function drawn(colourAt) {
  const colours = Uint8Array.from({ length: 6000 }, (_, index) => colourAt(index % 80, Math.floor(index / 80)));
  return { colours, kinds: new Uint8Array(6000).fill(1), glyphs: [] };
}

/** Ten pixels to a block. Each value is a colour 0-7, or -1 at a blended edge. */
function pixelsOf(picture, smooth = true) {
  const raster = new Raster(800, 750);
  raster.paint(picture, smooth ? smoothPatches(picture) : []);
  const bytes = new Uint8Array(raster.pixels.buffer);
  return (x, y) => {
    const rgb = [...bytes.subarray(4 * (800 * y + x), 4 * (800 * y + x) + 3)];
    return rgb.every((value) => value % 255 === 0)
      ? rgb.reduce((colour, value, bit) => colour | ((value & 1) << bit), 0)
      : -1;
  };
}

const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

describe('smooth mosaics', () => {
  test.each([
    ['a rectangle', (x, y) => Number(x > 10 && x < 30 && y > 10 && y < 20)],
    ['single blocks', (x, y) => Number(x % 5 === 2 && y % 5 === 2)],
    ['thin lines that cross', (x, y) => Number(x === 20 || y === 20)],
    ['a frame', (x, y) => Number(Math.max(Math.abs(x - 20), Math.abs(y - 20)) === 5)],
    ['a chequered area', (x, y) => (x + y) & 1],
    ['squares that touch by their corners', (x, y) => ((x >> 2) + (y >> 2)) & 1],
    ['a small cross', (x, y) => Number(Math.abs(x - 9) + Math.abs(y - 9) < 2)],
    ['a bump on a line', (x, y) => Number(y > 30 || (y === 30 && x === 30))],
  ])('leave %s alone', (_, colourAt) => {
    expect(smoothPatches(drawn(colourAt))).toEqual([]);
  });

  test.each([1, 2, 3, 6, 1.5])('make a staircase of slope 1 in %d straight, across cells', (run) => {
    const at = pixelsOf(drawn((x, y) => (y + 0.5 > 10.01 + (x + 0.25) / run ? 3 : 4)));
    const errors = range(150, 500).map((x) => range(0, 750).find((y) => at(x, y) === 3) - x / run);
    expect(Math.max(...errors) - Math.min(...errors)).toBeLessThan(2.1);
  });

  test('carry a slope unbroken over a change of colour on either side', () => {
    const below = (y) => (y < 36 ? 1 : 2);
    const above = (y) => (y < 21 ? 4 : 6);
    const at = pixelsOf(drawn((x, y) => (y > x ? below(y) : above(y))));
    for (const x of range(100, 600)) {
      expect([4, 6]).toContain(at(x, x + 2));
      expect([1, 2]).toContain(at(x, x + 8));
    }
  });

  test('make a circle round to a quarter of a block, where the blocks are out by over half', () => {
    const circle = drawn((x, y) => Number(Math.hypot(x - 39.5, y - 36.5) < 15));
    const worst = (at) =>
      Math.max(
        ...range(0, 360).map((degrees) => {
          const [dx, dy] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
          return Math.abs(
            range(100, 200).find((radius) => at(Math.floor(400 + radius * dx), Math.floor(370 + radius * dy)) !== 1) -
              150,
          );
        }),
      );
    expect(worst(pixelsOf(circle, false))).toBeGreaterThan(5);
    expect(worst(pixelsOf(circle))).toBeLessThanOrEqual(3);
  });

  test.each([
    [7, 0],
    [0, 7],
  ])('join a diagonal of single blocks in colour %i on %i', (line, ground) => {
    const at = pixelsOf(drawn((x, y) => (x === y && x > 5 && x < 40 ? line : ground)));
    for (const x of range(70, 390)) expect([at(x, x + 3), at(x, x - 3), at(x, x + 8)]).toEqual([line, line, ground]);
  });

  test('never touch text or separated mosaics', async () => {
    const cell = fc.record({
      char: fc.constantFrom(...SEXTANTS, 'A', 'g'),
      fg: fc.nat(7),
      bg: fc.nat(1),
      separated: fc.nat(9).map((dice) => dice === 0),
    });
    for (const sample of await Promise.all(
      [1, 2, 3].map((seed) => fc.sample(cell, { seed, numRuns: 1000, unbiased: true })),
    )) {
      const picture = pictureOf(
        range(0, 25).map((row) => sample.slice(40 * row, 40 * row + 40).map((each) => ({ ...blankCell(), ...each }))),
      );
      const [smooth, blocky] = [pixelsOf(picture), pixelsOf(picture, false)];
      const moved = picture.glyphs.filter(({ row, column }) =>
        range(0, 600).some((at) => {
          const [x, y] = [20 * column + (at % 20), 30 * row + Math.floor(at / 20)];
          return smooth(x, y) !== blocky(x, y);
        }),
      );
      expect(smoothPatches(picture).length).toBeGreaterThan(100);
      expect(picture.glyphs.length).toBeGreaterThan(50);
      expect(moved).toEqual([]);
    }
  });
});

test.each([
  [333, 271],
  [720, 600],
  [1037, 864],
])('solid mosaics have no seams at %i by %i', (width, height) => {
  const raster = new Raster(width, height);
  raster.paint(pictureOf(range(0, 25).map(() => range(0, 40).map(() => ({ ...blankCell(), char: '█' })))), []);
  expect(new Set(raster.pixels)).toEqual(new Set([0xffffffff]));
});

test('every character of every set has a glyph of its own', () => {
  const all = new Set([...Object.values(G0).join(''), ...Object.values(G2).join(''), ...G3, 'Ğ', 'ẘ', 'q\u0308']);
  expect(
    [...all].filter(
      (char) => char !== '?' && char !== ' ' && (outlineOf(char) === outlineOf('?') || outlineOf(char).length === 0),
    ),
  ).toEqual([]);
});

test('zlib unpacks a PNG to the raster’s pixels', () => {
  const frame = frameOf({ 1: '\x01Red \x04\x1d\x03\x0dTall', 5: '\x12 x~\x7f}t' });
  const png = Buffer.from(writePage(pageOf('100', frame), 'png', { smooth: true }));
  const chunks = {};
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const body = png.subarray(at + 4, at + 8 + png.readUInt32BE(at));
    expect(png.readUInt32BE(at + 4 + body.length)).toBe(crc32(body));
    chunks[body.toString('latin1', 0, 4)] = body.subarray(4);
  }
  const picture = pictureOf(decodeFrame(frame));
  const raster = new Raster(720, 600);
  raster.paint(picture, smoothPatches(picture));
  const [indexes, bytes] = [inflateSync(chunks.IDAT), new Uint8Array(raster.pixels.buffer)];
  // A missing pixel or colour gives NaN, which an array of bytes would hold as 0.
  const errors = new Float32Array(bytes).map((value, at) =>
    at % 4 === 3 ? 0 : Math.abs(value - chunks.PLTE[3 * indexes[(at >> 2) + 1 + Math.floor(at / 2880)] + (at % 4)]),
  );
  expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThanOrEqual(25);
});
