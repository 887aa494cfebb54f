import { describe, expect, test } from 'vitest';
import { ACTIVE, letters, levelPages, withObjects, x28 } from '../../../../../test/support/enhanced.ts';
import { frameOf, pageOf } from '../../../../../test/support/pages.ts';
import { looks, watch } from '../../../../../test/support/television.ts';
import { channelsOf } from '../../display/enhanced/colour-map.ts';
import { createFrame, decodeDisplay, drawPicture, pictureOfDisplay, readPages, writePage } from '../../index.ts';

/** 78 by 72 blocks, so that it fills the page but for the first column. */
const bitmapOf = (colourAt) => ({
  width: 351,
  height: 288,
  data: Array.from({ length: 351 * 288 }, (_, at) => [
    ...colourAt((at % 351) / 351, Math.floor(at / 351) / 288),
    255,
  ]).flat(),
});

function drawn(bitmap, options, frame = createFrame()) {
  drawPicture(frame, bitmap, options);
  return frame;
}

/** The colour of each block, as a function of the picture's own coordinates from 0 to 1. */
function seenIn(frame, level) {
  const { colours, palette } = pictureOfDisplay(decodeDisplay(frame, { level }));
  return (x, y) => palette[colours[80 * (3 + Math.floor(72 * y)) + 2 + Math.floor(78 * x)]];
}

const MIDDLE = Array.from({ length: 144 }, (_, at) => [0.42 + (at % 12) / 78, 0.42 + Math.floor(at / 12) / 72]);
const patchOn = (ground, colour) =>
  bitmapOf((x, y) => (Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.25 ? colour : ground));
const huesIn = (frame) =>
  [...new Set(MIDDLE.map((place) => seenIn(frame, '1')(...place)))].filter((colour) => !/^#(0+|f+)$/.test(colour));

/** A frame whose row 1 has some codes, and then a picture of one colour to its end. */
function drawnAfter(codes, colour) {
  const frame = createFrame();
  frame.codes.set(codes, 40);
  const rectangle = { row: 1, column: codes.length, width: 40 - codes.length, height: 1 };
  const bitmap = bitmapOf(() => colour);
  return drawn(bitmap, { rectangle, fit: 'cover' }, frame);
}

describe('at Level 1', () => {
  test('a picture can start where a separated mosaic is still held', () => {
    const frame = drawnAfter([0x11, 0x1a, 0x7f, 0x1e, 0x19], [0, 255, 0]);
    const { colours } = pictureOfDisplay(decodeDisplay(frame));
    expect([colours[80 * 4 + 40], decodeDisplay(frame).rows[1][20].separated]).toEqual([2, false]);
  });

  test.each([
    ['double width', 0x0e],
    ['double height', 0x0d],
  ])('a picture spends no cell on a held mosaic that %s has ended', (_, size) => {
    const frame = drawnAfter([0x11, 0x1e, 0x7f, size, 0x20, 0x7f, 0x0c], [0, 0, 255]);
    const { colours } = pictureOfDisplay(decodeDisplay(frame));
    expect([...colours.subarray(80 * 4 + 14, 80 * 5)]).toEqual([0, 0, ...Array(64).fill(4)]);
  });

  test.each([
    ['a leaf', [95, 135, 75], '#00ff00'],
    ['a pale blue flower', [115, 120, 205], '#0000ff'],
  ])('%s keeps its hue when it is dithered', (_, colour, hue) => {
    expect(huesIn(drawn(patchOn([40, 40, 35], colour), { dither: true }))).toEqual([hue]);
  });

  test('a face on white is not washed out', () => {
    expect(huesIn(drawn(patchOn([255, 255, 255], [240, 160, 130])))).toEqual(['#ff0000']);
  });

  test('greys get no colour, and dither to their own share of white', () => {
    const ramp = bitmapOf((_, y) => new Array(3).fill(255 * y));
    const rowAt = (frame, y) =>
      Array.from({ length: 240 }, (_, at) => seenIn(frame, '1')(0.1 + (at % 60) / 78, y + Math.floor(at / 60) / 72));
    const [plain, dithered] = [{}, { dither: true }].map((options) => drawn(ramp, options));
    const { rows } = decodeDisplay(plain);
    expect(new Set(rows.flat().flatMap(({ char, fg, bg }) => (char === ' ' ? [bg] : [fg, bg])))).toEqual(
      new Set([0, 7]),
    );
    const shares = [0.25, 0.5, 0.75].map(
      (y) => rowAt(dithered, y).filter((colour) => colour === '#ffffff').length / 240,
    );
    expect(shares).toEqual([0.15, 0.4, 0.7].map((share) => expect.toSatisfy((seen) => Math.abs(seen - share) < 0.11)));
  });
});

describe('at Level 2.5', () => {
  const scene = (x, y) => {
    if (Math.hypot(x - 0.6, y - 0.35) < 0.17) return [250, 200, 90];
    return y > 0.7 + 0.1 * Math.sin(9 * x) ? [60 + 40 * x, 130, 50] : [60 + 90 * y, 90 + 120 * y, 210];
  };
  const bitmap = bitmapOf(scene);
  const frame = drawn(bitmap, { level: '2.5' });

  function errorOf(page, level) {
    const seen = seenIn(page, level);
    const places = Array.from({ length: 78 * 72 }, (_, at) => [
      ((at % 78) + 0.5) / 78,
      (Math.floor(at / 78) + 0.5) / 72,
    ]);
    const errors = places.map((place) =>
      Math.hypot(...channelsOf(seen(...place)).map((value, at) => value - scene(...place)[at])),
    );
    return errors.reduce((sum, error) => sum + error) / errors.length;
  }

  test('a picture is far nearer in its own colours, and hardly worse at Level 1', () => {
    const plain = errorOf(drawn(bitmap), '1');
    expect(errorOf(frame, '2.5')).toBeLessThan(plain / 5);
    expect(errorOf(frame, '1')).toBeLessThan(plain * 1.15);
  });

  test('libzvbi shows the same, after a trip through .tti', () => {
    const [page] = readPages(writePage(pageOf('100', frame), 'tti')).pages;
    const [theirs] = watch(writePage(page, 't42'), { level: '2.5' }).pages;
    expect(looks(theirs.rows)).toEqual(looks(decodeDisplay(frame).rows));
  });

  test('in a rectangle it leaves text, accents and an earlier picture as they look, at both levels', () => {
    const [host] = readPages(
      `PN,100\n${[2, 3, 4].map((row) => `OL,${row},\x1bD\x1b]\x1bCŁ${' '.repeat(25)}Crème ©\n`).join('')}`,
    ).pages[0].frames;
    const rectangles = [
      { column: 5, row: 2, width: 22, height: 3 },
      { column: 0, row: 8, width: 12, height: 5 },
      { column: 5, row: 2, width: 22, height: 3 },
    ];
    for (const [index, rectangle] of rectangles.entries()) {
      const { column, row, width, height } = rectangle;
      const isInside = (y, x) => y >= row && y < row + height && x >= column && x < column + width;
      const part = (inside) =>
        ['1.5', '2.5'].map((level) => {
          const { rows, palette } = decodeDisplay(host, { level });
          return rows.flatMap((cells, y) =>
            cells
              .filter((_, x) => isInside(y, x) === inside)
              .map(({ char, fg, bg }) => (char === ' ' ? '' : char + palette[fg]) + palette[bg]),
          );
        });
      const before = part(false);
      drawn(
        bitmapOf((x) => [200 - 60 * index, 120 * x + 40, 90]),
        { level: '2.5', rectangle, fit: 'cover' },
        host,
      );
      const [plain, own] = part(true);
      expect([part(false), own.join() === plain.join()]).toEqual([before, false]);
    }
  });

  test('a Level 1 picture takes the place of one, and has Level 1’s colours, in any magazine', () => {
    const red = patchOn([0, 0, 255], [255, 0, 0]);
    const magazine = pageOf(
      '1FF',
      frameOf({}, { packets: [x28({ remap: 7, colours: new Array(16).fill(0x531) }, 29)] }),
    );
    const context = { page: '100', findPage: (id) => (id === '1FF' ? magazine : undefined) };
    const wanted = looks(decodeDisplay(drawn(red)).rows);
    expect(looks(decodeDisplay(drawn(red, {}, structuredClone(frame))).rows)).toEqual(wanted);
    expect(looks(decodeDisplay(drawn(red, context), context).rows)).toEqual(wanted);
  });

  test('a page keeps its magazine’s colours, and its default objects', () => {
    const others = [
      pageOf('1FF', frameOf({}, { packets: [x28({ remap: 6, colours: [0, 0x531] }, 29)] })),
      ...levelPages(),
    ];
    const options = {
      level: '2.5',
      rectangle: { column: 20, row: 9, width: 6, height: 2 },
      findPage: (id) => others.find((page) => page.id === id),
    };
    const { rows, palette } = decodeDisplay(drawn(bitmap, { ...options, page: '102' }, frameOf({ 1: '\x01Brown' })), {
      ...options,
      page: '102',
    });
    expect(palette[rows[1][1].fg]).toBe('#553311');
    expect(() => drawn(bitmap, { ...options, page: '101' })).toThrow('has objects');
  });

  test('a page with objects is refused, and left as it was', () => {
    const packets = withObjects((object) => [object], [ACTIVE, letters(9, 'a')]);
    const host = frameOf({}, { packets });
    const rectangle = { column: 0, row: 5, width: 9, height: 3 };
    expect(() => drawn(bitmap, { level: '2.5', rectangle }, host)).toThrow('has objects');
    expect(host).toEqual(frameOf({}, { packets }));
  });
});
