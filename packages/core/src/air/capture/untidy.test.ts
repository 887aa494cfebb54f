// Recordings as they really come. Where a television would agree, libzvbi is asked too.
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  filler,
  flipped,
  header,
  magazineSets,
  recordingOf,
  row,
  rows,
  sending,
} from '../../../../../test/support/recordings.ts';
import { watch } from '../../../../../test/support/television.ts';
import {
  decodeFrame,
  Monitor,
  PageFilter,
  packetsIn,
  readCollection,
  readPages,
  textOfCells,
  writePage,
} from '../../index.ts';
import { Recovery } from './recover.ts';
import { T42Reader } from './t42-reader.ts';

const filled = (lines) => Object.fromEntries([...lines.entries()].filter(([index, text]) => index > 0 && text));
const textOf = (frame) => filled(textOfCells(decodeFrame(frame, '2.5'), { reveal: true }));
const ours = (bytes, id = '100') => textOf(readPages(bytes).pages.find((page) => page.id === id).frames[0]);
const theirs = (bytes, id = '100') =>
  filled(watch(bytes, { level: '2.5' }).pages.findLast(({ page }) => page === id).text);
const times = (count, packets) => new Array(count).fill(packets);

const THREE = { 1: 'Row one', 2: 'Row two', 3: 'Row three' };
const OTHER = { 1: 'Another page', 2: 'has its own words', 3: 'in every line', 5: 'and more' };
const UNREADABLE = flipped(header(0x101), [0, 3]);
const scoreOf = (score) => ({ 1: `Score ${score}`, 2: 'A long row of other words, which stays' });

describe.each([0, 0xff])('idle lines of byte %i', (byte) => {
  const idle = Buffer.alloc(42, byte);
  const bytes = recordingOf(
    times(3000, idle),
    [...sending(0x100, THREE), ...sending(0x600, THREE)].map((packet) => [packet, idle]),
  );

  test('are neither rows nor errors', () => {
    expect(readPages(bytes)).toMatchObject({
      warnings: [],
      pages: [{ frames: [{ packets: [] }] }, { frames: [{ packets: [] }] }],
    });
    expect(ours(bytes)).toEqual(THREE);
  });

  test('are not errors to the monitor, and are not recorded as part of a page', () => {
    const monitor = new Monitor();
    const filter = new PageFilter(['100', '600'], 1);
    const kept = [...packetsIn(bytes)].flatMap((packet) => monitor.add(packet) ?? filter.pass(packet));
    expect(monitor.report().errors).toEqual({ corrected: 0, hamming: 0, parity: 0 });
    expect(kept).toHaveLength(10);
  });
});

test.each([
  ['a row sent twice', [header(0x100), row(1, 1, 'Row one'), rows(1, THREE), filler(1)], THREE],
  [
    'a row sent again with new text',
    [header(0x100), rows(1, { 1: 'Old', 2: 'Row two' }), rows(1, { 1: 'Row one', 3: 'Row three' }), filler(1)],
    THREE,
  ],
  ['all its rows sent twice', [header(0x100), times(2, rows(1, THREE)), filler(1)], THREE],
  [
    'rows sent without end',
    [header(0x100), times(400, rows(1, scoreOf('0-0'))), rows(1, scoreOf('0-1')), filler(1)],
    scoreOf('0-1'),
  ],
  ['rows out of order', [header(0x100), rows(1, THREE).reverse(), filler(1)], THREE],
  [
    'its rows sent apart, unerased',
    [
      sending(0x100, { 1: 'Row one' }),
      Array.from({ length: 30 }, (_, index) => sending(0x100, { 2: `Row ${index}` }, { erase: false })),
      sending(0x100, { 2: 'Row two', 3: 'Row three' }, { erase: false }),
    ],
    THREE,
  ],
  [
    'another magazine’s header among its rows',
    [header(0x100), row(1, 1, 'Row one'), sending(0x200, OTHER), rows(1, { 2: 'Row two', 3: 'Row three' }), filler(1)],
    THREE,
  ],
  [
    'serial mode, and a lost header',
    [
      header(0x100, { serial: true }),
      rows(1, THREE),
      header(0x200, { serial: true }),
      row(2, 1, 'Two hundred'),
      row(1, 5, 'Of page 101'),
      header(0x201, { serial: true }),
      filler(1),
    ],
    THREE,
  ],
  [
    'an edit, and a bad bit on another page',
    [
      times(3, sending(0x100, scoreOf('0-0'))),
      sending(0x100, scoreOf('1-0')),
      header(0x700),
      flipped(row(7, 1, 'Unrelated'), [5, 1]),
      filler(7),
    ],
    scoreOf('1-0'),
  ],
  [
    'an edit, and a bad bit in an earlier copy',
    [
      times(3, sending(0x100, scoreOf('0-0'))),
      flipped(recordingOf(sending(0x100, scoreOf('0-0'))), [90, 1]),
      sending(0x100, scoreOf('1-0')),
    ],
    scoreOf('1-0'),
  ],
  [
    'an edit, and a bad bit in the same copy',
    [
      times(5, sending(0x100, scoreOf('0-0'))),
      flipped(recordingOf(sending(0x100, scoreOf('1-0'), { erase: false })), [90, 1]),
    ],
    scoreOf('1-0'),
  ],
  [
    'an edit, and a lost packet meanwhile',
    [
      times(5, sending(0x100, scoreOf('0-0'))),
      header(0x100),
      flipped(row(7, 1, 'Lost'), [0, 3]),
      rows(1, scoreOf('1-0')),
      filler(1),
    ],
    scoreOf('1-0'),
  ],
  [
    'a new edition, and a bad bit in the old',
    [times(5, sending(0x100, OTHER)), flipped(recordingOf(sending(0x100, OTHER)), [46, 1]), sending(0x100, THREE)],
    THREE,
  ],
  [
    'a number that goes back and forth',
    ['7410', '7420', '7410', '7395'].map((n) => sending(0x100, scoreOf(n))),
    scoreOf('7395'),
  ],
  ['a word that does', ['open', 'shut', 'open', 'oven'].map((word) => sending(0x100, scoreOf(word))), scoreOf('oven')],
  [
    'a row that comes and goes',
    [THREE, { ...THREE, 5: 'Newsflash' }, THREE].map((texts) => sending(0x100, texts)),
    THREE,
  ],
  [
    'an edit whose address has a bad bit',
    [times(3, sending(0x100, scoreOf('0-0'))), flipped(recordingOf(sending(0x100, scoreOf('1-0'))), [42, 1])],
    scoreOf('1-0'),
  ],
  ['all its rows written anew under one header', [header(0x100), rows(1, THREE), rows(1, OTHER), filler(1)], OTHER],
  [
    'blank rows first, as every page has',
    [0x103, 0x102, 0x101, 0x100].map((page) => [
      header(page),
      rows(1, { 1: '', 2: '', 3: '' }),
      rows(1, THREE),
      filler(1),
    ]),
    THREE,
  ],
  [
    'bad bits, then many updates that leave a good row alone',
    [
      flipped(recordingOf(sending(0x100, { ...THREE, 4: 'Four', 5: 'Five' })), [46, 1], [88, 1]),
      Array.from({ length: 30 }, (_, index) => sending(0x100, { 2: `Row ${index}` }, { erase: false })),
      sending(0x100, { 1: 'Row one', 2: 'Row two' }, { erase: false }),
    ],
    { ...THREE, 4: 'Four', 5: 'Five' },
  ],
  ['a row erased', [times(3, sending(0x100, { ...THREE, 9: 'Gone' })), sending(0x100, THREE)], THREE],
  [
    'a new edition that the recording stops in',
    [sending(0x100, THREE), header(0x100), row(1, 1, 'Another page')],
    THREE,
  ],
])('a page with %s is what a television shows', (_, packets, wanted) => {
  const bytes = recordingOf(packets);
  expect([ours(bytes), theirs(bytes)]).toEqual([wanted, wanted]);
});

describe('better than a television', () => {
  const overrun = (page, trace, others) => [header(page), rows(1, THREE), trace, rows(1, others), filler(1)];

  test.each([
    ['leaves no trace, as others have', [0x102, 0x103, 0x100].map((page) => overrun(page, [], OTHER))],
    ['is there, but unreadable', overrun(0x100, UNREADABLE, { 1: 'Another page' })],
  ])('a header that %s does not put its rows on the page before', (_, packets) => {
    const bytes = recordingOf(packets);
    expect(ours(bytes)).toEqual(THREE);
    expect(readPages(bytes).warnings.at(-1).cause).toMatch(/lost their page’s header are left out, in 1 place/);
  });

  test('where the vote overrules copies that have no error, that is said', () => {
    const bytes = recordingOf(['Hello', 'Hxllo', 'Hello', 'Hellx'].map((word) => sending(0x100, scoreOf(word))));
    expect([ours(bytes), readPages(bytes).warnings]).toEqual([
      scoreOf('Hello'),
      [{ cause: expect.stringMatching(/taken for noise, and put to a vote, on page 100$/) }],
    ]);
  });

  test('a recording that slips finds its place again', () => {
    const part = (page) => recordingOf(times(8, sending(page, THREE)));
    const bytes = Buffer.concat([part(0x100), part(0x101).subarray(0, -17), part(0x200)]);
    const { pages, warnings } = readPages(bytes);
    expect(pages.map(({ id, frames }) => [id, textOf(frames[0])])).toEqual(
      ['100', '101', '200'].map((id) => [id, THREE]),
    );
    expect(warnings[0].cause).toMatch(/slips out of step with its 42-byte packets, in 1 place/);
  });

  test('a row whose address was wrongly corrected takes no other’s place', () => {
    const stray = flipped(row(1, 1, 'Row nine, really'), [0, 1]);
    expect(
      ours(
        recordingOf(header(0x100), rows(1, { 1: 'Row one', 2: 'Row two' }), stray, row(1, 3, 'Row three'), filler(1)),
      ),
    ).toEqual(THREE);
  });

  test('a row that the recorder left out of the last copy stays, where it does that often', () => {
    const { 2: _, ...lacking } = THREE;
    const others = [0x101, 0x102, 0x103].map((page) => [THREE, lacking, THREE].map((texts) => sending(page, texts)));
    expect(ours(recordingOf(others, sending(0x100, THREE), sending(0x100, lacking)))).toEqual(THREE);
  });

  test('a copy under a wrongly corrected number makes no page, but a real page with a corrected one does', () => {
    const under = (page, texts) => [flipped(header(page), [2, 1]), rows(1, texts), filler(1)];
    const { pages, warnings } = readPages(
      recordingOf(times(3, sending(0x100, THREE)), under(0x107, THREE), under(0x108, OTHER)),
    );
    expect(pages.map(({ id }) => id)).toEqual(['100', '108']);
    expect(warnings.at(-1).cause).toMatch(/damaged number are left out: 1/);
  });

  test('on a tape whose errors keep their parity, the latest edition is voted for', () => {
    const noisy = (texts, count) =>
      Array.from({ length: count }, (_, copy) =>
        flipped(recordingOf(sending(0x100, texts)), [86 + copy, 3], [110 + copy, 6]),
      );
    expect(ours(recordingOf(noisy(scoreOf('0-0'), 9), noisy(scoreOf('1-0'), 4)))).toEqual(scoreOf('1-0'));
  });

  test('a tape that ends badly keeps what was good', () => {
    const texts = Object.fromEntries(
      Array.from({ length: 20 }, (_, index) => [index + 1, `Line ${index} of a full page`]),
    );
    const bad = (copy) =>
      flipped(
        recordingOf(sending(0x100, texts)),
        ...Object.keys(texts).flatMap((number) => [
          [42 * number + 2, 1],
          [42 * number + 3 + copy, 1],
        ]),
      );
    expect(
      ours(
        recordingOf(
          sending(0x100, texts),
          Array.from({ length: 30 }, (_, copy) => bad(copy)),
        ),
      ),
    ).toEqual(texts);
  });
});

describe.each([0, 4])('M/29/%i', (designation) => {
  const RUSSIAN = 36;
  const page = (number) => sending(number, { 1: 'Priwet\x1bBBC' }, { option: 4 });
  const bytes = recordingOf(page(0x100), magazineSets(1, designation, RUSSIAN, 0), page(0x101), page(0x200));

  test('gives both sets to each page of its magazine, and to no other', () => {
    expect(['100', '101', '200'].map((id) => ours(bytes, id)[1])).toEqual(['Привет BBC', 'Привет BBC', 'Priwet BBC']);
    expect(theirs(bytes, '101')[1]).toBe('Привет BBC');
  });

  test('still does when a page is broadcast again by itself', () => {
    const again = writePage(readPages(bytes).pages[0], 't42');
    expect([ours(again)[1], theirs(again)[1]]).toEqual(['Привет BBC', 'Привет BBC']);
  });
});

test('a recording that starts in the middle of a packet, or is mostly noise, is read under its name', () => {
  const bytes = recordingOf(times(3, sending(0x100, THREE)));
  const cut = readPages(bytes.subarray(25), { file: 'tape.t42' });
  expect([textOf(cut.pages[0].frames[0]), cut.warnings[0].cause]).toEqual([
    THREE,
    expect.stringMatching(/first 17 bytes/),
  ]);
  const noisy = readPages(recordingOf(times(40, UNREADABLE), bytes), { file: 'tape.t42' });
  expect(textOf(noisy.pages[0].frames[0])).toEqual(THREE);
  expect(() => readPages(recordingOf(times(40, UNREADABLE)), { file: 'tape.t42' })).toThrow(/42-byte/);
});

test('text whose first two letters happen to be an address is text', () => {
  expect(readPages('Is this a teletext packet? It is not, though long.', { file: 'P100.txt' }).format).toBe('txt');
});

test('a long recording is read the same in parts of any size, each overwriting the last', async () => {
  const bytes = recordingOf(
    times(1500, sending(0x100, scoreOf('0-0'))),
    sending(0x100, scoreOf('1-0')),
    sending(0x200, OTHER),
  );
  const read = (file) => readCollection([{ path: 'tape', named: true, ...file }]);
  function* chunks(size) {
    const buffer = new Uint8Array(size);
    for (let at = 0; at < bytes.length; at += size) yield buffer.subarray(0, bytes.copy(buffer, 0, at));
  }
  const whole = read({ read: () => bytes });
  expect(whole.pages).toHaveLength(2);
  await fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 300_000 }),
      (size) => void expect(read({ chunks: () => chunks(size) })).toEqual(whole),
    ),
    { numRuns: 12 },
  );
});

test('what is kept of a page does not grow with its sendings', () => {
  const keptAfter = (count) => {
    const recovery = new Recovery();
    const reader = new T42Reader(recovery.input);
    for (let index = 0; index < count; index++) reader.add(recordingOf(sending(0x100, scoreOf(index))));
    return [...recovery.subpages.values()].map(({ copies }) => copies.length);
  };
  expect(keptAfter(1000)).toEqual(keptAfter(100));
});
