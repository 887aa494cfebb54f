import { describe, expect, test } from 'vitest';
import { faults, parsePackets, transmissions } from '../../../../test/support/packets.ts';
import { frameOf, fullPage, pageOf } from '../../../../test/support/pages.ts';
import { NOON, onAir } from '../../../../test/support/station.ts';
import { watch } from '../../../../test/support/television.ts';
import { Monitor, packetsIn } from '../index.ts';

/** 250 decimal pages and 75 hex, spread unevenly over the magazines. */
const LARGE = [
  [1, 70],
  [2, 20],
  [4, 35],
  [5, 70],
  [6, 50],
  [7, 5],
]
  .flatMap(([magazine, count]) => Array.from({ length: count }, (_, index) => String(100 * magazine + index)))
  .concat(Array.from({ length: 75 }, (_, index) => `2${(0xa0 + index).toString(16).toUpperCase()}`))
  .map((id) => fullPage(id));
/** In seconds. The last is the wait at the end of the stream, which for a page that is never sent is all of it. */
const gapsOf = (sent, id) =>
  [...sent.filter(({ page }) => page === id), sent.at(-1)].map(
    ({ index }, at, all) => (index - (all[at - 1]?.index ?? 0)) / 800,
  );
const sendings = (stream, id) => transmissions(stream).filter(({ page }) => page === id);

describe('a large service', () => {
  const stream = onAir(LARGE).run(60);
  const sent = transmissions(stream);

  test('wastes no lines, and is the same every time', () => {
    expect(faults(stream)).toEqual([]);
    expect(sent.reduce((sum, { body }) => sum + 1 + body.length, 0) / (stream.length / 42)).toBeGreaterThan(0.98);
    expect(onAir(LARGE).run(60).equals(stream)).toBe(true);
  });

  test('brings the index round most, and hex pages least', () => {
    const longest = (ids) => Math.max(...ids.flatMap((id) => gapsOf(sent, id)));
    const ids = LARGE.map(({ id }) => id);
    expect(longest(['100'])).toBeLessThan(3);
    expect(longest(['500'])).toBeLessThan(6);
    expect(longest(ids.filter((id) => /^\d+$/.test(id)))).toBeLessThan(12);
    expect(longest(ids)).toBeLessThan(15);
  });

  test('sets C9 on all but the rising order of each magazine', () => {
    const inOrder = sent
      .filter(({ magazine, outOfSequence }) => magazine === 1 && !outOfSequence)
      .map(({ page }) => Number(page));
    expect(inOrder.slice(0, 140)).toEqual(Array.from({ length: 140 }, (_, index) => 100 + (index % 70)));
  });

  test('follows the weights that are set', () => {
    const weighted = onAir(LARGE, { weights: { 433: 4, 100: 1 } }).run(60);
    const [heavy, light] = ['433', '100'].map((id) => sendings(weighted, id).length);
    expect(light).toBeGreaterThan(0);
    expect(heavy).toBeGreaterThan(3.4 * light);
  });

  test('can share lines by magazine priority, as vbit2 does', () => {
    const shared = transmissions(
      onAir(LARGE.slice(0, 245), { sharing: 'magazines', magazinePriority: [9, 2, 9, 9, 4, 4, 4, 9] }).run(120),
    );
    const count = (number) => shared.filter(({ magazine, page }) => magazine === number && !page.endsWith('00')).length;
    expect(count(1) / count(5)).toBeCloseTo(2, 0);
  });

  test('sends a changed page next, closes it at once, and stops a deleted one', () => {
    const air = onAir(LARGE);
    air.run(3);
    air.put(pageOf('555', { 1: 'Changed' }), { id: '556', frames: [] });
    const soon = air.run(0.16);
    expect(sendings(soon, '555')).toMatchObject([{ erase: true, update: true, outOfSequence: true }]);
    expect(
      watch(soon)
        .pages.find(({ page }) => page === '555')
        .text.slice(1, 3),
    ).toEqual(['Changed', '']);
    expect(sendings(air.run(20), '556')).toEqual([]);
  });

  test('keeps every page on air through a flood of edits and additions', () => {
    const air = onAir(LARGE);
    const parts = Array.from({ length: 500 }, (_, step) => {
      air.put(fullPage('520', `Edit ${step}`), step % 2 ? fullPage('599') : { id: '599', frames: [] });
      return air.run(0.08);
    });
    expect(new Set(transmissions(Buffer.concat(parts)).map(({ page }) => page)).size).toBe(LARGE.length + 1);
  });
});

test.each([
  [1, 1],
  [12, 12],
  [4, 12],
  [0, 16],
  [288, 288],
])('%i and %i lines carry a sound stream', (...lines) => {
  const stream = onAir(LARGE.slice(65, 95), { lines }).run(lines[0] === 1 ? 20 : 3);
  expect((stream.length / 42) % (lines[0] + lines[1])).toBe(0);
  expect(faults(stream, Math.max(...lines))).toEqual([]);
  expect(watch(stream, { once: true }).pages).toHaveLength(30);
});

test('a one-page service is closed by filler headers, and loses its old rows when it changes', () => {
  const air = onAir([pageOf('100', { 1: 'Old', 5: 'Stale' })]);
  const before = air.run(1);
  air.put(pageOf('100', { 1: 'New' }));
  const { pages } = watch(Buffer.concat([before, air.run(1)]));
  expect([pages[0], pages.at(-1)].map(({ text }) => [text[1], text[5]])).toEqual([
    ['Old', 'Stale'],
    ['New', ''],
  ]);
});

test('an empty service still sends sound packets and the time', () => {
  const stream = onAir([]).run(2);
  expect([faults(stream), watch(stream).times.length]).toEqual([[], 2]);
});

describe('carousels', () => {
  const carousel = (cycle, count = 2) =>
    pageOf(
      '702',
      ...Array.from({ length: count }, (_, index) =>
        frameOf({ 1: `Part ${index + 1}`, ...(index === 0 && { 5: 'Only in one' }) }, { cycle }),
      ),
    );

  test('step by time, with C4 at each step and only then', () => {
    const sent = sendings(onAir([carousel({ length: 2, unit: 'seconds' })]).run(9), '702');
    const steps = sent.filter(({ subcode }, at) => subcode !== sent[at - 1]?.subcode);
    expect(steps.map(({ subcode, index }) => [subcode, Math.round(index / 800)])).toEqual([
      ['0001', 0],
      ['0002', 2],
      ['0001', 4],
      ['0002', 6],
      ['0001', 8],
    ]);
    expect(sent.filter(({ erase }) => erase)).toEqual(steps);
  });

  test('step by cycles', () => {
    const sent = sendings(onAir([carousel({ length: 3, unit: 'cycles' })]).run(4), '702');
    expect(
      sent
        .slice(0, 7)
        .map(({ subcode }) => subcode[3])
        .join(''),
    ).toBe('1112221');
  });

  test('match subcode to content over two cycles, past subpage 79', () => {
    const stream = onAir([carousel({ length: 0, unit: 'cycles' }, 88)], { lines: [2, 2] }).run(95);
    const pairs = sendings(stream, '702').map(({ subcode, body }) => `${subcode} ${body[0].text.trim()}`);
    expect(pairs.slice(78, 81)).toEqual(['0079 Part 79', '0100 Part 80', '0101 Part 81']);
    expect(pairs.slice(88, 176)).toEqual(pairs.slice(0, 88));
    expect(
      watch(stream)
        .pages.slice(0, 2)
        .map(({ text }) => text[5]),
    ).toEqual(['Only in one', '']);
  });
});

test('links reach the television across magazines', () => {
  const page = pageOf(
    '345',
    frameOf({ 24: '\x01a\x02b\x03c\x06d' }, { links: ['100', '888', '34A', '701', null, '200'] }),
  );
  const [{ links }] = watch(onAir([page]).run(1)).pages;
  expect([...links.slice(0, 4), links[5]]).toEqual(['100', '888', '34A', '701', '200']);
});

test('enhancement packets go between header and rows, and data pages get their own subcodes', () => {
  const packet = (row, first) => ({ row, data: new Uint8Array(40).fill(0x40).fill(0x40 + first, 0, 1) });
  const enhanced = frameOf(
    { 1: 'x', 24: 'y' },
    { packets: [packet(26, 0), packet(26, 1), packet(27, 4), packet(28, 0), packet(29, 0)], flags: ['serial'] },
  );
  const drcs = pageOf('1B0', frameOf({ 1: '@', 18: '@' }, { function: 5 }), frameOf({ 3: '@' }, { function: 5 }));
  const stream = onAir([pageOf('100', enhanced), drcs]).run(2);
  expect(sendings(stream, '100')[0]).toMatchObject({
    serial: false,
    body: [27, 27, 28, 29, 26, 26, 1, 24].map((row) => ({ row })),
  });
  expect(
    sendings(stream, '1B0')
      .slice(0, 3)
      .map(({ subcode }) => subcode),
  ).toEqual(['1200', '0301', '1200']);
});

test('the clock follows a change to summer time, in headers, rows and 8/30', () => {
  const start = Date.UTC(2027, 2, 28, 0, 59, 58);
  const stream = onAir([pageOf('100', { 1: '%t+00 %%%%%%%%%%%%timedate' })], {
    start,
    header: 'X %%# %%a %e %%b %H:%M/%S',
    networkCode: '447F',
  }).run(4);
  const headers = new Set(
    parsePackets(stream)
      .filter(({ page }) => page === '100')
      .map(({ text }) => text.trim()),
  );
  expect([...headers]).toEqual(
    ['00:59/58', '00:59/59', '02:00/00', '02:00/01'].map((time) => `X 100 Sun 28 Mar ${time}`),
  );
  const { times, pages } = watch(stream);
  expect(times).toEqual(
    [0, 0, 3600, 3600].map((east, second) => ({ network: 0x447f, time: start / 1000 + second, east })),
  );
  expect(pages.at(-1).text[1]).toBe('01:00  Sun 28 Mar 02:00/01');
});

test('a zone west of Greenwich, on the half hour', () => {
  expect(watch(onAir([], { timeZone: 'America/St_Johns' }).run(1)).times[0].east).toBe(-12_600);
});

test('a caption is boxed on 888, comes down in time, and gives the stored page back', () => {
  const air = onAir([pageOf('888', { 1: 'Stored' })]);
  air.run(1);
  air.caption({ text: 'Grüße, and a second line for luck', seconds: 2 });
  const [first] = watch(air.run(0.2)).pages;
  expect([first.text[20].trim(), first.text[22].trim(), first.rows[22][20].boxed]).toEqual([
    'Grüße, and a second line for',
    'luck',
    true,
  ]);
  expect(watch(air.run(3)).pages.at(-1).text.slice(1).join('')).toBe('');
  expect(watch(air.run(15)).pages.at(-1).text[1]).toBe('Stored');
});

test('a notice is a newsflash at once, and the PDC label while the programme runs', () => {
  const notice = { title: 'The Late Film', start: new Date(NOON + 2000).toISOString(), duration: 0.05 };
  const stream = onAir([], { notice, countryNetworkCode: '2C7F', timeZone: 'Europe/Berlin', statusText: 'MINE' }).run(
    6,
  );
  const { pages, labels } = watch(stream);
  const [none, film] = [
    [0, 15, 31, 63],
    [15, 1, 13, 0],
  ];
  expect(labels).toEqual([none, none, film, film, film, none].map((label) => ({ cni: 0x2c7f, label })));
  expect(pages[0].text.join(' ')).toMatch(/The Late Film\s+13:00-13:00/);
  expect(sendings(stream, '887')[0].newsflash).toBe(true);

  const monitor = new Monitor('887');
  for (const packet of packetsIn(stream.subarray(0, 4 * 800 * 42))) monitor.add(packet);
  expect(monitor.report()).toMatchObject({
    packets: 3200,
    packetsPerFrame: 32,
    statusText: 'MINE',
    time: '2026-01-15T12:00:03.000Z',
    utcOffset: 60,
    pdc: { cni: '2C7F', pil: { day: 15, month: 1, hour: 13, minute: 0 } },
    networkName: 'BBC1',
    epg: { pages: 8 },
    cycleSeconds: { 8: 0.5 },
  });
});
