// The solver against brute force, with the real decoder as the judge of what each row shows.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { frameOf } from '../../../../../test/support/pages.ts';
import { codeOfBlocks } from '../../charsets/sextants.ts';
import { Pen } from '../../display/row.ts';
import { blocksOf, createFrame, decodeFrame, drawPicture, ImageToSextants, textOfCodes } from '../../index.ts';
import { errorBetween, LEVEL_1_COLOURS, mixed, pointOf } from '../picture/colour.ts';
import { plainCosts } from '../picture/costs.ts';
import { pictureRow } from '../picture/rows.ts';
import { FORBIDDEN, SEPARATED, solveRow } from './index.ts';

/** What each of many short rows shows. */
function shown(rows) {
  return Array.from({ length: Math.ceil(rows.length / 24) }, (_, batch) => {
    const [frame, some] = [createFrame(), rows.slice(24 * batch, 24 * batch + 24)];
    for (const [row, codes] of some.entries()) frame.codes.set(codes, 40 * (row + 1));
    return decodeFrame(frame)
      .slice(1, some.length + 1)
      .map((cells, row) => cells.slice(0, some[row].length));
  }).flat();
}

const everyRow = (codes, length) =>
  length === 0 ? [[]] : everyRow(codes, length - 1).flatMap((row) => codes.map((code) => [...row, code]));
const lookOf = ({ char, fg, bg, separated }) => [
  blocksOf(char) && blocksOf(char) + SEPARATED * Number(separated),
  fg,
  bg,
];
const ATTRIBUTES = [0x19, 0x1a, 0x1c, 0x1d, 0x1e, 0x1f];

const ROWS_OF_FIVE = shown(everyRow([0x01, 0x07, 0x11, 0x17, ...ATTRIBUTES, 0x20, codeOfBlocks(21)], 5))
  .map((cells) => cells.map(lookOf))
  .filter((looks) => looks.every(([mosaic]) => mosaic !== undefined));

test('finds the least cost among all rows of five cells, whatever the costs', async () => {
  const mosaics = [0, 21, 21 + SEPARATED];
  await fc.assert(
    fc.property(fc.uint8Array({ minLength: 960, maxLength: 960 }), (table) => {
      const costOf = (column, mosaic, fg, bg) =>
        table[((column * 3 + mosaics.indexOf(mosaic)) * 8 + (mosaic ? fg : 0)) * 8 + bg];
      const total = (looks) => looks.reduce((sum, look, column) => sum + costOf(column, ...look), 0);
      const { codes, cost } = solveRow({
        columns: 5,
        foregrounds: [1, 7],
        backgrounds: [0, 1, 7],
        mosaics,
        allowHold: true,
        mosaicCosts: (column, fg, bg, costs) => costs.set(mosaics.map((mosaic) => costOf(column, mosaic, fg, bg))),
      });
      const least = ROWS_OF_FIVE.reduce((best, looks) => Math.min(best, total(looks)), Infinity);
      expect([cost, total(shown([codes])[0].map(lookOf))]).toEqual([least, least]);
    }),
    { numRuns: 25, endOnFailure: true },
  );
});

test('leaves out no state that a long row needs, however uneven its costs', async () => {
  const [colours, mosaics] = [
    [0, 1, 2, 7],
    [0, 21, 42, 21 + SEPARATED],
  ];
  // The solver leaves states out only when there are many mosaics. These are too dear to use.
  const unused = Array.from({ length: 40 }, (_, at) => 22 + at + SEPARATED);
  const codes = [
    ...colours,
    ...colours.map((colour) => 0x10 + colour),
    ...ATTRIBUTES,
    0x20,
    codeOfBlocks(21),
    codeOfBlocks(42),
  ];
  const costs = fc.array(fc.constantFrom(0, 1, 2, 30, 900, 1_000_000), { minLength: 3072, maxLength: 3072 });
  await fc.assert(
    fc.property(costs, (table) => {
      const costOf = (column, mosaic, fg, bg) =>
        table[((column * 4 + mosaics.indexOf(mosaic)) * 8 + (mosaic ? fg : 0)) * 8 + bg];
      // Every state that the decoder's own pen can reach, with the least cost of getting there.
      let reached = [{ pen: new Pen(), cost: 0 }];
      for (let column = 0; column < 12; column++) {
        const next = new Map();
        for (const [from, code] of reached.flatMap((each) => codes.map((one) => [each, one]))) {
          const pen = Object.assign(new Pen(), from.pen);
          pen.setAt(code);
          const char = pen.write(code, [' '.padEnd(96, 'x')]);
          const [mosaic] = lookOf({ char, separated: pen.heldSeparated });
          if (!mosaics.includes(mosaic)) continue;
          const cost = from.cost + costOf(column, mosaic, pen.fg, pen.bg);
          pen.setAfter(code, undefined, false);
          const key = Object.values(pen).join();
          if (!(next.get(key)?.cost <= cost)) next.set(key, { pen, cost });
        }
        reached = [...next.values()];
      }
      const solved = solveRow({
        columns: 12,
        foregrounds: colours,
        backgrounds: colours,
        mosaics: [...mosaics, ...unused],
        allowHold: true,
        mosaicCosts: (column, fg, bg, each) =>
          each.fill(FORBIDDEN).set(mosaics.map((mosaic) => costOf(column, mosaic, fg, bg))),
      });
      const total = shown([solved.codes])[0].reduce((sum, cell, column) => sum + costOf(column, ...lookOf(cell)), 0);
      const least = Math.min(...reached.map(({ cost }) => cost));
      expect([solved.cost, total]).toEqual([least, least]);
    }),
    { numRuns: 10, endOnFailure: true },
  );
});

test('a picture’s row has the least error of all rows of three cells', async () => {
  const colours = [1, 2, 3, 4, 5, 6, 7].map((colour) => 0x10 + colour);
  const all = [...colours, ...ATTRIBUTES, ...Array.from({ length: 64 }, (_, blocks) => codeOfBlocks(blocks))];
  // A first cell that is not an attribute would be a letter.
  const candidates = shown(
    everyRow(all, 2).flatMap((rest) => [...colours, ...ATTRIBUTES].map((first) => [first, ...rest])),
  ).filter((cells) => cells.every(({ char }) => blocksOf(char) !== undefined));
  const tones = [0, 0.5, 1].map((share) =>
    LEVEL_1_COLOURS.map((paper) => LEVEL_1_COLOURS.map((ink) => pointOf(mixed(paper, ink, share)))),
  );
  await fc.assert(
    fc.property(fc.array(fc.constantFrom(0, 90, 160, 255), { minLength: 54, maxLength: 54 }), (rgb) => {
      const targets = Array.from({ length: 18 }, (_, at) => pointOf(rgb.slice(3 * at, 3 * at + 3)));
      const errorOf = (cells) => {
        let sum = 0;
        for (let at = 0; at < 18; at++) {
          const [x, y] = [at % 6, Math.floor(at / 6)];
          const { char, fg, bg, separated } = cells[x >> 1];
          sum += errorBetween(
            targets[at],
            tones[((blocksOf(char) >> (2 * y + (x & 1))) & 1) * (separated ? 1 : 2)][bg][fg],
          );
        }
        return sum;
      };
      const costs = plainCosts(targets, { inks: LEVEL_1_COLOURS, papers: LEVEL_1_COLOURS });
      const { codes } = solveRow(pictureRow(costs, 0, 3, { separated: true }));
      expect(errorOf(shown([codes])[0])).toBe(
        candidates.reduce((best, cells) => Math.min(best, errorOf(cells)), Infinity),
      );
    }),
    { numRuns: 8 },
  );
});

const solid = (width, height, ...rgba) => ({
  width,
  height,
  data: Array.from({ length: 4 * width * height }, (_, at) => rgba[at & 3]),
});

test('a square picture is eight ninths as many blocks wide as it is high', () => {
  const frame = createFrame();
  drawPicture(frame, solid(10, 10, 0, 255, 0, 255));
  const isGreen = ({ char, fg, bg }, block) => ((blocksOf(char) >> block) & 1 ? fg : bg) === 2;
  const lit = decodeFrame(frame)
    .slice(1)
    .map((row) => row.flatMap((cell) => [0, 1].filter((block) => isGreen(cell, block))).length);
  expect(lit).toEqual(new Array(24).fill(64));
});

test('a picture in a rectangle leaves the rest of the page as it looked', () => {
  const frame = frameOf({ 2: '\x04\x1d\x03Yellow on blue, from left to right.' });
  const outside = () => decodeFrame(frame).map((row, y) => row.filter((_, x) => y !== 2 || x < 10 || x >= 22));
  const before = outside();
  drawPicture(frame, solid(4, 4, 255, 0, 0, 255), {
    rectangle: { column: 10, row: 2, width: 12, height: 1 },
    fit: 'cover',
  });
  const middle = decodeFrame(frame)[2][15];
  expect([outside(), middle.char === ' ' ? middle.bg : middle.fg]).toEqual([before, 1]);
  expect(textOfCodes(frame.codes.subarray(102, 105))).toBe('m l');
});

test('ImageToSextants gives mosaics as codes, Unicode and HTML', () => {
  const image = new ImageToSextants(Buffer.from([255, 0, 255, 255, 0, 0, 255, 0, 200, 0, 0, 128]), 3);
  expect(image.unicodeRows).toEqual(['▌🬐', ' 🬀']);
  expect(image.getTeletextG1Rows()).toEqual(['51', ' !']);
  expect(image.getTeletextG1Rows({ foreground: 'cyan' })[0]).toBe('\x1651');
  expect(image.getTeletextG1Rows({ background: 'blue' })[0]).toBe('\x14\x1d\x1751');
  expect([image.getTeletextG1Char(0, 0), image.getUnicodeChar(0, 0), image.html.includes('▌🬐\n')]).toEqual([
    '5',
    '▌',
    true,
  ]);
  expect(() => new ImageToSextants([1, 2, 3], 2)).toThrow('not whole rows');
});
