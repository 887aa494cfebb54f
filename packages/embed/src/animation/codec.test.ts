import { gunzipSync, gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ANIMATIONS, plainSize } from '../../../../test/support/animations.ts';
import { decode, encode, getFrameIndex } from './index.ts';

const plain = ({ fps, frames }) => ({
  fps,
  frames: frames.map(({ columns, rows, chars, colors, styles }) => [
    columns,
    rows,
    [...chars],
    Array.from(colors, (color, at) => (chars[at] === ' ' ? 0 : color)),
    styles && [...styles],
  ]),
});

const animations = fc
  .tuple(
    fc.integer({ min: 1, max: 12 }),
    fc.integer({ min: 1, max: 9 }),
    fc.boolean(),
    fc.constantFrom(3, 0xffffff),
    fc.constantFrom(3, 900),
  )
  .chain(([columns, rows, isStyled, colors, chars]) => {
    const cells = (cell) => fc.array(cell, { minLength: columns * rows, maxLength: columns * rows });
    const frame = fc.record({
      columns: fc.constant(columns),
      rows: fc.constant(rows),
      chars: cells(fc.nat(chars).map((index) => (index % 4 ? String.fromCodePoint(0x1f300 + index) : ' '))),
      colors: cells(fc.nat(colors)),
      styles: isStyled ? cells(fc.nat(511)) : fc.constant(undefined),
    });
    return fc.record({ fps: fc.constantFrom(0.125, 29.97), frames: fc.array(frame, { minLength: 1, maxLength: 8 }) });
  });

test('any animation comes back the same, and is no larger than in the plain scheme', async () => {
  await fc.assert(
    fc.asyncProperty(animations, async (animation) => {
      const bytes = await encode(animation);
      expect(plain(await decode(bytes))).toEqual(plain(animation));
      if (!animation.frames[0].styles) expect(bytes.length).toBeLessThanOrEqual(plainSize(animation));
    }),
  );
});

test.each(Object.keys(ANIMATIONS))('%s is at least a quarter smaller than in the plain scheme', async (name) => {
  const animation = ANIMATIONS[name](60, 30, 20);
  const bytes = await encode(animation);
  expect(plain(await decode(bytes))).toEqual(plain(animation));
  expect(bytes.length / plainSize(animation)).toBeLessThan(0.75);
});

const HEAD = [...Buffer.from('TTXA'), 1, 4];

test.each([
  ['teletext.com', Buffer.from('<html>')],
  ['teletext.com', gzipSync(Buffer.from([0, 91, 0, 51, 0, 85, 0, 0]))],
  ['version 2', gzipSync(Buffer.from('TTXA\x02\x00'))],
  [
    'over the limit of 8388608 cells',
    gzipSync(Buffer.concat([Buffer.from([...HEAD, 255, 127, 255, 127, 9, 1]), Buffer.alloc(1e7)])),
  ],
  [
    'more than its header declares',
    gzipSync(Buffer.concat([Buffer.from([...HEAD, 1, 1, 1, 1]), Buffer.alloc(1e8)]), { level: 1 }),
  ],
  ['cut short', gzipSync(Buffer.from([...HEAD, 1, 1, 1, 1, 0, 0])).subarray(0, -9)],
])('a file is refused: %s', async (cause, bytes) => {
  await expect(decode(bytes)).rejects.toThrow(cause);
});

test('a damaged file gives whole frames or a plain error', async () => {
  const body = gunzipSync(await encode(ANIMATIONS.plasma(8, 4, 3)));
  await fc.assert(
    fc.asyncProperty(fc.nat(body.length - 1), fc.nat(255), async (at, byte) => {
      const result = await decode(gzipSync(Uint8Array.from(body).fill(byte, at, at + 1))).catch((error) => error);
      if (result instanceof Error) expect(result.message).toMatch(/animation/);
      else
        for (const { chars, columns, rows } of result.frames)
          expect(chars.filter(Boolean)).toHaveLength(columns * rows);
    }),
  );
});

test('frames that do not match are refused', async () => {
  const frame = { columns: 2, rows: 1, chars: ['a', 'b'], colors: [0, 0] };
  await expect(encode({ fps: 1, frames: [frame, { ...frame, chars: ['a'] }] })).rejects.toThrow('Frame 1');
  await expect(encode({ fps: 1, frames: [{ ...frame, chars: ['a', 'bc'] }] })).rejects.toThrow('Cell 1 of frame 0');
});

test('the frame that is due', () => {
  expect(
    [
      [250, 5, 10, true],
      [750, 5, 10, true],
      [750, 5, 10, false],
      [-1, 5, 10, true],
      [9, 0, 10, true],
    ].map((args) => getFrameIndex(...args)),
  ).toEqual([2, 2, 4, 0, 0]);
});
