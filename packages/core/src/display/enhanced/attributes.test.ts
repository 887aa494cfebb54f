// A page's own colours and attributes.
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  ACTIVE,
  at,
  displayOf,
  END,
  ink,
  letters,
  origin,
  paper,
  textOf,
  triplet,
  withObjects,
  x26,
  x28,
} from '../../../../../test/support/enhanced.ts';
import { frameOf, pageOf } from '../../../../../test/support/pages.ts';
import { looks, watch } from '../../../../../test/support/television.ts';
import { concatenate, decodeDisplay, decodeFrame, writePage } from '../../index.ts';

const style = (column, bits) => triplet(column, 12, bits);
const rowColour = (row, colour, isOnward) => triplet(40 + row, 1, colour + (isOnward ? 96 : 0));
const each = (cells, field, count) => cells.slice(0, count).map((cell) => cell[field]);

test('a frame with no packets looks as it does at Level 1', async () => {
  await fc.assert(
    fc.property(fc.uint8Array({ minLength: 1000, maxLength: 1000, max: 0x7f }), (codes) => {
      const frame = frameOf({}, { codes });
      expect(JSON.stringify(decodeDisplay(frame, { level: '3.5' }).rows)).toBe(JSON.stringify(decodeFrame(frame)));
    }),
    { numRuns: 40 },
  );
});

test('libzvbi shows the same for random colours, characters and remapping', async () => {
  const colour = fc.integer({ min: 0, max: 31 }).filter((entry) => entry !== 8);
  const letter = fc.integer({ min: 0x41, max: 0x5a });
  const mark = fc.oneof(fc.tuple(fc.constantFrom(0, 3), colour), fc.tuple(fc.constant(9), letter));
  const row = fc.tuple(
    fc.array(fc.oneof(letter, letter, fc.constantFrom(1, 2, 3, 6, 0x1c, 0x1d)), { minLength: 40, maxLength: 40 }),
    fc.uniqueArray(fc.tuple(fc.integer({ min: 0, max: 39 }), mark), { maxLength: 7, selector: ([column]) => column }),
  );
  // Remappings to table 1 are left out: libzvbi does not resolve its colour 8.
  const pages = await fc.sample(
    fc.tuple(fc.constantFrom(0, 2, 6, 7), fc.array(row, { minLength: 23, maxLength: 23 })),
    { numRuns: 20 },
  );
  const frames = pages.map(([remap, rows]) =>
    frameOf(Object.fromEntries(rows.map(([codes], index) => [index + 1, String.fromCharCode(...codes)])), {
      packets: [
        ...x26(
          rows.flatMap(([, marks], index) => [
            at(index + 1),
            ...marks.sort(([a], [b]) => a - b).map(([column, [mode, data]]) => triplet(column, mode, data)),
          ]),
        ),
        x28({ remap }),
      ],
    }),
  );
  const stream = concatenate(frames.map((frame, index) => writePage(pageOf(String(100 + index), frame), 't42')));
  const { pages: seen } = watch(stream, { level: '2.5' });
  expect(seen.map(({ rows }) => looks(rows))).toEqual(frames.map((frame) => looks(decodeDisplay(frame).rows)));
});

describe('the palette', () => {
  const entries = (display) => [1, 8, 9, 17].map((entry) => display.palette[entry]);
  const magazine = (...packets) => [pageOf('1FF', frameOf({}, { packets }))];

  test('has the standard’s colours unless it is given others, the first sixteen only at 3.5', () => {
    const packets = [x28({ colours: [0, 0x123] }), x28({ colours: [0, 0xabc] }, 28, 4)];
    expect([displayOf({}, []), displayOf({}, packets), displayOf({}, packets, { level: '3.5' })].map(entries)).toEqual([
      ['#ff0000', 'transparent', '#770000', '#ff7700'],
      ['#ff0000', 'transparent', '#770000', '#112233'],
      ['#aabbcc', 'transparent', '#000000', '#112233'],
    ]);
  });

  test('comes from the magazine’s M/29 unless the page has an X/28, and from no other magazine’s', () => {
    const others = magazine(x28({ colours: [0, 0x456], rows: 3 }, 29), x28({ colours: [0, 0xabc] }, 29, 4));
    const own = [x28({ colours: [0, 0x123] })];
    const shown = [
      displayOf({}, [], { others }),
      displayOf({}, own, { others, level: '3.5' }),
      displayOf({}, [], { others, page: '200' }),
    ];
    expect(shown.map(({ palette, rowColours }) => [palette[1], palette[17], rowColours[5]])).toEqual([
      ['#ff0000', '#445566', 3],
      ['#aabbcc', '#112233', 0],
      ['#ff0000', '#ff7700', 0],
    ]);
  });

  test('the magazine’s character set gives way to a region of the page’s own', () => {
    const others = magazine(x28({ charset: 36 }, 29));
    expect([4, 55].map((charset) => displayOf({ 1: 'D' }, [], { others, charset }).rows[1][0].char)).toEqual([
      'Д',
      'Δ',
    ]);
  });
});

test('a row has its own colour, or one from above, or the screen’s, or the default', () => {
  const defaults = x28({ screen: 1, rows: 2 });
  const coloursOf = (...triplets) => {
    const { screenColour, rowColours } = displayOf({}, [x26(triplets), defaults]);
    return [screenColour, ...rowColours.slice(0, 6)];
  };
  expect(coloursOf()).toEqual([1, 2, 2, 2, 2, 2, 2]);
  expect(coloursOf(triplet(41, 0, 9), triplet(63, 7, 5), rowColour(2, 17, true), rowColour(4, 3))).toEqual([
    9, 5, 9, 17, 17, 3, 17,
  ]);
});

test('substitution replaces the opening black and that of code 1C, but not black that was chosen', () => {
  const { rows } = displayOf({ 1: ' \x01\x1d\x1c\x00\x1d' }, [x28({ rows: 20, substitutes: 1, remap: 2 })]);
  expect(each(rows[1], 'bg', 6)).toEqual([20, 20, 17, 20, 20, 16]);
});

test.each([
  [[], [4, 8]],
  [['subtitle'], [8, 4]],
])('with the flags %j, colour 8 is %j outside and inside a box', (flags, shown) => {
  const { rows } = displayOf({ 1: ' \x0b\x0b ' }, [x26(at(1), paper(0, 8)), x28({ rows: 4 })], { flags });
  expect([rows[1][0].bg, rows[1][3].bg]).toEqual(shown);
});

test('a colour by triplet outranks the code before it, and lasts until the next', () => {
  const { rows } = displayOf({ 1: '\x01ab\x02c' }, [x26(at(1), ink(0, 20), ink(1, 21), ink(1, 22))]);
  expect([each(rows[1], 'fg', 5), rows[2][0].fg]).toEqual([[20, 22, 22, 22, 2], 7]);
});

test('the swap outlasts spacing codes, and bit 5 outlasts the code for joined mosaics', () => {
  const { rows } = displayOf({ 1: 'a\x01b', 2: 'a\x11\x19\x7f\x1a\x7f\x7f' }, [
    x26(at(1), style(0, 16), at(2), style(0, 32), style(6, 0)),
  ]);
  expect(rows[1][2]).toMatchObject({ fg: 0, bg: 1 });
  expect([rows[2][0].underline, rows[2][3].underline, ...[3, 5, 6].map((column) => rows[2][column].separated)]).toEqual(
    [true, undefined, true, true, false],
  );
});

test('double height by triplet hides only what it covers, and triplets write beside double height by code', () => {
  const { rows } = displayOf({ 1: 'ab', 2: 'xy', 4: '\x04\x1d\x0dT\x0c', 5: 'hidden' }, [
    x26(at(1), style(0, 1), style(1, 0), at(5), letters(3, 'u'), letters(6, 'v')),
  ]);
  expect([textOf(rows[2]), textOf(rows[5]), each(rows[5], 'bg', 8)]).toEqual([
    'ay',
    '   T  v',
    [0, 4, 4, 4, 4, 4, 0, 4],
  ]);
});

test('the earlier large character wins, and none runs off the page', () => {
  const { rows } = displayOf({ 1: ' a', 2: 'bc', 23: 'd'.repeat(40) }, [
    x26(at(1), style(1, 1), style(2, 0), at(2), style(0, 64), at(23), style(39, 65)),
  ]);
  const sizeOf = ({ char, height, width }) => `${char} ${height} ${width}`;
  expect([rows[2][0], rows[2][1], rows[23][39]].map(sizeOf)).toEqual([
    'b normal normal',
    'a bottom normal',
    'd normal normal',
  ]);
});

test('additional flashing has its modes, and phases that travel', () => {
  const flash = (column, mode, rate) => triplet(column, 7, mode + 4 * rate);
  const { rows } = displayOf({ 1: 'abcdefghi\x09' }, [
    x26(at(1), flash(0, 1, 0), flash(1, 2, 2), flash(2, 3, 0), flash(3, 1, 4), flash(6, 1, 5)),
  ]);
  expect(each(rows[1], 'flashing', 10).map((flashing) => Object.values(flashing ?? {}).join())).toEqual([
    ...['', 'inverse,2', 'colour,0,15'],
    ...[1, 2, 3, 1, 3, 2].map((phase) => `normal,${phase}`),
    '',
  ]);
  expect([rows[1][0].flash, rows[1][9].flash]).toEqual([true, false]);
});

test('a font style is for Level 3.5, and repeats in its own columns below', () => {
  const text = { 1: 'abcd', 2: 'abcd', 3: 'abcd' };
  const packets = x26(at(1), triplet(1, 14, 16 + 6), triplet(3, 14, 1));
  const stylesOf = (level) =>
    displayOf(text, packets, { level })
      .rows.slice(1, 4)
      .map((row) =>
        row
          .slice(0, 4)
          .map(({ bold, italic, proportional }) => (bold && italic ? 'B' : '') + (proportional ? 'P' : '') || '.')
          .join(''),
      );
  expect([stylesOf('3.5'), stylesOf('2.5')]).toEqual([
    ['.BBP', '.BB.', '....'],
    ['....', '....', '....'],
  ]);
});

test('Level 2.5 has one character set more, as often as it is asked for, and 3.5 has any number', () => {
  const packets = x26(
    [36, 55, 36].flatMap((charset, row) => [at(row + 1), triplet(0, 8, charset), ...letters(0, 'D')]),
    at(4),
    letters(0, 'D'),
  );
  const shown = (level) =>
    textOf(
      displayOf({}, packets, { level })
        .rows.slice(1, 5)
        .map(([cell]) => cell),
    );
  expect([shown('2.5'), shown('3.5')]).toEqual(['ДDДD', 'ДΔДD']);
});

test('a character set is for the triplets that come after it', () => {
  const packets = x26(at(1), letters(0, 'D'), triplet(0, 8, 36), letters(1, 'D'));
  expect(textOf(displayOf({}, packets).rows[1])).toBe('DД');
});

describe('side panels', () => {
  const packets = withObjects(
    (object) => [at(1), ink(0, 1), origin(0, 40), object, origin(0, 68), object, at(2, 38), object],
    [ACTIVE, [letters(0, 'abcd')]],
  );

  test('are reached by objects, open on the row colour, and take nothing from the page', () => {
    const { left, rows, right } = displayOf({}, [packets, x28({ left: 1, right: 1, columns: 6, rows: 12 })]);
    expect([left[1], right[1], rows[2].slice(38), right[2]].map(textOf)).toEqual(['  abcd', 'abcd', 'ab', '']);
    expect([left.length, left[0].length, right[24].length, right[1][0].fg, right[1][0].bg]).toEqual([25, 6, 10, 7, 12]);
  });

  test.each([
    [{ left: 1 }, '2.5', [16, 0]],
    [{ right: 1 }, '2.5', [0, 16]],
    [{ right: 1, at25: 0 }, '2.5', [0, 0]],
    [{ right: 1, at25: 0, columns: 4 }, '3.5', [0, 12]],
  ])('with %j at %s are %j wide', (fields, level, widths) => {
    const { left, right } = displayOf({}, [x28(fields)], { level });
    expect([left[1].length, right[1].length]).toEqual(widths);
  });
});

test('nothing after the end of the list is drawn, nor anything in rows that a screen has blanked', () => {
  const packets = x26(at(1), letters(0, 'a'), END, letters(1, 'b'));
  expect([[], ['inhibitDisplay']].map((flags) => textOf(displayOf({}, packets, { flags }).rows[1]))).toEqual(['a', '']);
});
