// Objects and DRCS, and the ways to the pages that hold them.
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  ACTIVE,
  ADAPTIVE,
  at,
  define,
  displayOf,
  drcsFrame,
  END,
  GPOP,
  ink,
  invoke,
  LOCAL,
  letters,
  motFrame,
  objectFrame,
  origin,
  PASSIVE,
  POP,
  packetOf,
  textOf,
  triplet,
  unitOf,
  withObjects,
  x26,
  x27,
} from '../../../../../test/support/enhanced.ts';
import { frameOf, pageOf } from '../../../../../test/support/pages.ts';
import { looks, watch } from '../../../../../test/support/television.ts';
import { concatenate, readPages, writePage } from '../../index.ts';
import { linkedPagesOf, loadLinkedPages } from '../linked-pages.ts';

const rowsOf = ({ rows }, count = 3) => rows.slice(1, 1 + count).map(textOf);
const saying = (text, type = ACTIVE, number = 0, levels) => [type, number, [at(1), letters(0, text)], levels];
const NO_LINK = '0FF0100000';

test.each([
  ['an active', ACTIVE, [4, 21, 1, 3]],
  ['an adaptive', ADAPTIVE, [4, 21, 21, 2]],
  ['a passive', PASSIVE, [7, 4, 21, 2]],
])('in the standard’s example, %s object gives LAZY, AND, FOX and IN their colours', (_, type, colours) => {
  const body = [
    letters(5, 'LAZY'),
    ink(10, 21),
    letters(10, 'COW'),
    letters(18, 'FOX'),
    ink(22, 3),
    letters(22, 'SAT'),
  ];
  const { rows } = displayOf(
    { 1: '\x04THE FAST DOG AND\x01CAT\x02RAN IN' },
    withObjects((object) => [at(1), object], [type, body]),
  );
  expect([textOf(rows[1]), [5, 14, 18, 26].map((column) => rows[1][column].fg)]).toEqual([
    ' THE LAZY COW AND FOX SAT IN',
    colours,
  ]);
});

test('passive is over adaptive, over the page’s own, over active, and the later of a type wins', () => {
  const objects = [
    [PASSIVE, 'P'],
    [ADAPTIVE, 'dd'],
    [ACTIVE, 'aaaaa'],
    [ACTIVE, 'bbbb'],
  ].map(([type, text]) => [type, letters(0, text)]);
  const packets = withObjects((...calls) => [at(1), ...calls, letters(0, 'ooo')], ...objects);
  expect(rowsOf(displayOf({ 1: '111111' }, packets), 1)).toEqual(['Pdoba1']);
});

test('an origin modifier moves only the next triplet’s object, and the position comes back', () => {
  const packets = withObjects(
    (object) => [at(1, 2), origin(1, 3), object, object, origin(2, 0), ink(9, 1), object],
    [PASSIVE, letters(1, 'x')],
  );
  expect(rowsOf(displayOf({}, packets))).toEqual(['   x      x', '      x', '']);
});

test('an adaptive object changes a large character only at its origin, and a passive one writes over any part', () => {
  const shown = (type) =>
    displayOf(
      { 1: '\x0dab' },
      withObjects((object) => [at(1), object], [type, [letters(1, 'X'), at(1), letters(2, 'Y')]]),
    );
  expect([ADAPTIVE, PASSIVE].map((type) => rowsOf(shown(type), 2))).toEqual([
    [' Xb', ' Xb'],
    [' Xb', ' aY'],
  ]);
});

test('an object of another level or type is skipped', () => {
  const packets = withObjects(
    (first, second) => [at(1), first, at(2), second, at(3), first + (1 << 6)],
    [ACTIVE, letters(0, 'two'), 1],
    [ACTIVE, letters(0, 'three'), 2],
  );
  expect(['2.5', '3.5'].map((level) => rowsOf(displayOf({}, packets, { level })))).toEqual([
    ['two', '', ''],
    ['', 'three', ''],
  ]);
});

describe('public objects', () => {
  test.each([
    [ACTIVE, 0, 26],
    [ADAPTIVE, 0x31, 40],
    [PASSIVE, 0x1ff, 284],
    [ACTIVE, 0xd2, 297],
    [PASSIVE, 0x140, 500],
  ])('of type %i and number %i are found at triplet %i, and read across packets', (type, number, start) => {
    const frame = { ...objectFrame([saying('Found', type, number)], { start }), number: 1 + (number & 15) };
    const others = [{ id: '3A1', frames: [frame] }];
    expect(rowsOf(displayOf({}, [x26(invoke(POP, type, number)), x27([undefined, '3A1'])], { others }), 1)).toEqual([
      'Found',
    ]);
  });

  test('may invoke later types and never a local object, so those that invoke each other end', () => {
    const calls = [
      invoke(POP, ACTIVE, 0),
      invoke(POP, ADAPTIVE, 0),
      invoke(POP, PASSIVE, 0),
      invoke(LOCAL, PASSIVE, 3),
    ];
    const pop = objectFrame(
      [ACTIVE, ADAPTIVE, PASSIVE].map((type) => [
        type,
        0,
        [letters(0, 'adp'[type]), ...calls.flatMap((call) => [origin(0, 1 + type), call])],
      ]),
    );
    const packets = [
      x26(at(1), calls[0], END, define(PASSIVE, 3), at(1), letters(0, 'local')),
      x27([undefined, '1A1']),
    ];
    expect(rowsOf(displayOf({}, packets, { others: [pageOf('1A1', pop)] }), 2)).toEqual(['ap p', '']);
  });

  test('are drawn 127 times of a type at most', () => {
    const row = Array.from({ length: 40 }, (_, column) => [origin(0, column), invoke(POP, PASSIVE, 0)]);
    const others = [
      pageOf(
        '1A1',
        objectFrame([
          [ACTIVE, 0, row],
          [PASSIVE, 0, letters(0, 'x')],
        ]),
      ),
    ];
    const packets = [
      x26([1, 2, 3, 4, 5].flatMap((each) => [at(each), invoke(POP, ACTIVE, 0)])),
      x27([undefined, '1A1']),
    ];
    expect(rowsOf(displayOf({}, packets, { others }), 5).map(({ length }) => length)).toEqual([40, 40, 40, 7, 0]);
  });

  test('are not mistaken for another that a damaged pointer leads to', () => {
    const pop = objectFrame([saying('Wrong', ACTIVE, 16)]);
    pop.codes.set(
      pop.codes
        .subarray(40, 80)
        .with(4, 0x40 + 26)
        .with(5, 0x40),
      40,
    );
    const packets = [x26(invoke(POP, ACTIVE, 0)), x27([undefined, '1A1'])];
    expect(rowsOf(displayOf({}, packets, { others: [pageOf('1A1', pop)] }), 1)).toEqual(['']);
  });

  test('that are missing or damaged lose only what they would have drawn', () => {
    const damaged = objectFrame([saying('a'.repeat(20))]);
    damaged.codes.fill(0x20, 240, 280);
    const packets = [
      x26(invoke(POP, ACTIVE, 0), at(2), triplet(0, 18, 0x65), triplet(1, 13, 64)),
      x27([undefined, '1A1', undefined, '1A2']),
    ];
    expect(
      [[], [pageOf('1A1', damaged)], [pageOf('1A1', { 1: 'Just words' })]].map((others) =>
        rowsOf(displayOf({ 2: 'eX' }, packets, { others }), 2),
      ),
    ).toEqual([
      ['', 'éX'],
      ['a'.repeat(11), 'éX'],
      ['', 'éX'],
    ]);
  });
});

describe('the MOT', () => {
  const pages = (table) => [
    pageOf('1FE', motFrame(table)),
    pageOf('1A0', objectFrame([saying('Global')], { pageFunction: 2 })),
    pageOf(
      '1A1',
      objectFrame([
        [ACTIVE, 0, [at(2), letters(0, 'Two')], 1],
        [ADAPTIVE, 16, [at(3), ink(0, 20), letters(0, 'Pop')]],
      ]),
    ),
    pageOf('1A2', objectFrame([[ACTIVE, 0, [at(2), letters(0, 'Three')], 2]])),
  ];
  const LINKS = { 19: `1A00 0100 00 ${NO_LINK.repeat(3)}`, 20: `${NO_LINK} 1A10 E900 01` };

  test.each([
    ['100', { 1: 'D0' }],
    ['1F9', { 8: `${'00'.repeat(19)}D0` }],
    ['13B', { 10: '00D0' }],
  ])('gives page %s its default objects and panels', (page, row) => {
    const others = pages({ ...row, ...LINKS });
    const shown = displayOf({}, [], { others, page });
    expect([rowsOf(shown), shown.left[1].length, shown.right[1].length]).toEqual([['Global', 'Two', 'Pop'], 8, 8]);
    expect(
      [displayOf({}, x26(at(1)), { others, page }), displayOf({}, [], { others, page: '101' })].map((each) =>
        rowsOf(each).join(''),
      ),
    ).toEqual(['', '']);
  });

  test('has links of its own for Level 3.5, or else lends those of 2.5, and X/27/4 outranks it', () => {
    const table = { 1: '10', 19: `${NO_LINK} 1A10100000` };
    const shown = (rows, ...more) =>
      rowsOf(displayOf({}, [x26(invoke(POP, ACTIVE, 0)), ...more], { others: pages(rows), level: '3.5' }))[1];
    expect([
      shown(table),
      shown({ ...table, 22: `${NO_LINK} 1A20100000` }),
      shown(table, x27([undefined, '1A2'])),
      shown(table, x27([])),
    ]).toEqual(['Two', 'Three', 'Three', 'Two']);
  });

  test('leads libzvbi to the same objects, and they outlast a recording', () => {
    const others = pages({ 1: '90', 19: `1A00 1000 00 1A10 1000 00 ${NO_LINK.repeat(2)}`, 21: '0FF0'.repeat(8) });
    const packets = x26(invoke(GPOP, ACTIVE, 0), invoke(POP, ACTIVE, 0), invoke(POP, ADAPTIVE, 16));
    const stream = concatenate(
      [...others, pageOf('100', frameOf({ 1: 'Level 1 text' }, { packets }))].map((page) => writePage(page, 't42')),
    );
    const { rows } = displayOf({ 1: 'Level 1 text' }, packets, { others });
    const theirs = watch(concatenate([stream, stream]), { level: '2.5', only: '100' }).pages.at(-1);
    expect([looks(rows), rowsOf({ rows })]).toEqual([looks(theirs.rows), ['Global1 text', 'Two', 'Pop']]);
    expect(displayOf({ 1: 'Level 1 text' }, packets, { others: readPages(stream).pages }).rows).toEqual(rows);
  });
});

describe('DRCS', () => {
  const normal = (column, character) => triplet(column, 13, 64 + character);
  const PLANES = [0b101010101010, 0b110011001100, 0b111100001111, 0b111111110000].map(unitOf);
  const dotsOf = (modes, level, ...more) => {
    const others = [pageOf('1B0', drcsFrame(PLANES, modes))];
    return displayOf({ 1: 'x' }, [x26(at(1), normal(0, 0)), x27({ 3: '1B0' }), ...more], { others, level }).rows[1][0]
      .drcs?.dots;
  };

  test('has four modes at Level 3.5, and one at 2.5', () => {
    expect([dotsOf([0], '3.5'), dotsOf([1, 14], '3.5'), dotsOf([2, 14, 14, 14], '3.5'), dotsOf([2], '2.5')]).toEqual(
      ['101010101010', '321032103210', 'fedcba907654', '101010101010'].map((line) => new Array(10).fill(line)),
    );
    const unit = [0b100001, 0b010001, 0b001001, 0b000101, ...new Array(15).fill(0), 63];
    const others = [pageOf('1B0', drcsFrame([unit], [3]))];
    const colours = packetOf(28, 1, [
      [0, 18],
      ...Array.from({ length: 40 }, (_, index) => [index < 24 ? 0 : index - 8, 5]),
    ]);
    const { rows } = displayOf({}, [x26(at(1), normal(0, 0)), x27({ 3: '1B0' }), colours], { others, level: '3.5' });
    expect(rows[1][0].drcs).toEqual({ mode: 3, dots: ['hikogv', 'gggggg', 'gggggg', 'gggggg', 'oooooo'] });
    expect(dotsOf([15], '3.5')).toBeUndefined();
  });

  test('of many colours flashes every dot to its twin, and colour 8 is then the row’s', () => {
    const packets = [x26(triplet(41, 1, 20), triplet(0, 7, 3), normal(0, 0)), x27({ 3: '1B0' })];
    const { drcs } = displayOf({}, packets, { others: [pageOf('1B0', drcsFrame(PLANES, [1]))], level: '3.5' })
      .rows[1][0];
    expect([drcs.dots[0], drcs.flashed[0]]).toEqual(['321032103210', 'ba9kba9kba9k']);
  });

  test('takes its four colours from X/28/1, the normal ones after the global', () => {
    const colours = packetOf(28, 1, [[0, 18], ...[9, 9, 9, 9, 16, 17, 18, 31].map((colour) => [colour, 5])]);
    expect(dotsOf([1], '3.5', colours)[0]).toBe('vihgvihgvihg');
  });

  test('has a subpage for each list and level, and an absent character keeps the one beneath', () => {
    const others = [
      pageOf('1B0', drcsFrame([unitOf(0xfc0)]), drcsFrame([unitOf(0x03f)])),
      pageOf('1B1', drcsFrame([unitOf(0xfff)])),
    ];
    const choose = (levels) => triplet(40, 24, 64 + 16 * levels + 1);
    const own = (object) => [
      at(1),
      choose(2),
      normal(0, 0),
      choose(1),
      normal(1, 0),
      triplet(2, 13, 0),
      normal(3, 5),
      at(1, 4),
      object,
    ];
    const packets = [withObjects(own, [PASSIVE, [normal(0, 0)]]), x27({ 2: '1B1', 3: '1B0' })];
    expect(rowsOf(displayOf({ 1: 'abcde' }, packets, { others }), 1)).toEqual(['▌▐█d▌']);
  });

  test('at Level 3.5 may come from a further link, by its subpage', () => {
    const others = [pageOf('1B0', drcsFrame([unitOf(0xfc0)])), pageOf('1B1', {}, drcsFrame([unitOf(0x03f)]))];
    const packets = [
      x26(at(1), normal(0, 0), triplet(40, 24, 113), normal(1, 0)),
      x27({ 3: ['1B0', 3, 3, 1] }),
      x27([['1B1', 3, 2, 2]], 5),
    ];
    expect(['2.5', '3.5'].flatMap((level) => rowsOf(displayOf({}, packets, { others, level }), 1))).toEqual([
      '▌',
      '▌▐',
    ]);
  });
});

describe('the linked pages', () => {
  const others = [
    pageOf('1FE', motFrame({ 1: '11', 19: `1A00 1000 00 1A10 0100 00`, 21: '1B10 1B00' })),
    pageOf('1A1', objectFrame([[ACTIVE, 0, [invoke(GPOP, PASSIVE, 0)]]])),
    pageOf('1A0', objectFrame([[PASSIVE, 0, [triplet(0, 13, 64)]]])),
    pageOf('1FF', { 0: '        Only a header' }),
  ];
  const summary = (linked) => [...linked].map(([id, page]) => (page ? id : `(${id})`)).join(' ');

  test('are followed through tables and objects, and include those that are missing', async () => {
    const asked = [];
    const load = async (ids) => asked.push(ids.join()) && others.filter(({ id }) => ids.includes(id));
    expect(summary(await loadLinkedPages(pageOf('100', {}), load))).toBe('1FE (1FF) 1A1 1A0 (1B0)');
    expect(asked).toEqual(['1FE,1FF', '1A1', '1A0', '1B0']);
  });

  test('leave out tables that say nothing of the page', () => {
    const linkedOf = (id) =>
      summary(linkedPagesOf(pageOf(id, {}), (other) => others.find((page) => page.id === other)));
    expect([linkedOf('101'), linkedOf('2000')]).toEqual(['(1FE) (1FF)', '']);
  });
});

test('random packets and tables are drawn in every format, within the palette', async () => {
  const codes = (length) => fc.uint8Array({ minLength: length, maxLength: length, min: 0x40, max: 0x7f });
  const packets = fc
    .array(fc.tuple(fc.constantFrom(26, 26, 26, 27, 28, 29), fc.constantFrom(0, 0, 1, 2, 3, 4), codes(40)), {
      maxLength: 12,
    })
    .map((list) =>
      list.map(([row, designation, data]) => ({
        row,
        data: data.fill(0x40 + designation, 0, 1).fill(0x40, 1, row === 28 ? 2 : 1),
      })),
    );
  const frame = fc.tuple(codes(1000), packets).map(([all, some]) => frameOf({}, { codes: all, packets: some }));
  await fc.assert(
    fc.property(frame, frame, fc.constantFrom('png', 'svg', 'html', 'ans', 'txt'), (shown, linked, format) => {
      const options = { level: '3.5', smooth: true, findPage: (id) => pageOf(id, linked, linked) };
      const { rows, left, right } = JSON.parse(writePage(pageOf('100', shown), 'cells', options));
      const isSound = ({ char, fg, bg }) => char.length > 0 && [fg, bg].every((colour) => colour >= 0 && colour < 32);
      expect([rows.flat().length, [rows, left, right].flat(2).every(isSound)]).toEqual([1000, true]);
      expect(String(writePage(pageOf('100', shown), format, options)).replace(/base64,[^)]*/, '')).not.toMatch(
        /undefined|NaN/,
      );
    }),
    { numRuns: 40, endOnFailure: true },
  );
});
