// libzvbi is the judge of TOP. The tables' own bytes are read with none of the product's code.
import { expect, test } from 'vitest';
import { faults, transmissions } from '../../../../../test/support/packets.ts';
import { frameOf, pageOf } from '../../../../../test/support/pages.ts';
import { onAir } from '../../../../../test/support/station.ts';
import { watch } from '../../../../../test/support/television.ts';

const CODEWORDS = [0x15, 0x02, 0x49, 0x5e, 0x64, 0x73, 0x38, 0x2f, 0xd0, 0xc7, 0x8c, 0x9b, 0xa1, 0xb6, 0xfd, 0xea];

const named = (id, description, fields = {}, subpages = 1) =>
  pageOf(id, ...new Array(subpages).fill(frameOf({ 1: `Page ${id}` }, { description, ...fields })));

const PAGES = [
  named('100', 'News'),
  named('101', 'Headlines', {}, 3),
  named('110', 'World'),
  named('123', 'Politics and more'),
  named('200', 'Sport', {}, 2),
  named('210', ''),
  named('400', 'Weather'),
  named('777', 'Subtitles', { flags: ['subtitle'], charset: 1 }),
];

const navigationOf = (stream, id) => watch(stream, { only: id }).pages.at(-1).navigation;
const sendings = (stream, id) => transmissions(stream).filter(({ page }) => page === id);
const nibblesOf = ({ body }, row) =>
  [...body.find((packet) => packet.row === row).bytes.subarray(2)].map((byte) => CODEWORDS.indexOf(byte));

/** A page's code in the last MIP of its magazine. */
function inventory(stream, id) {
  const [tens, units] = [...id.slice(1)].map((digit) => Number.parseInt(digit, 16));
  const [row, place] =
    units < 10 ? [1 + (tens >> 1), 10 * (tens & 1) + units] : [9 + Math.floor(tens / 3), 6 * (tens % 3) + units - 10];
  const nibbles = nibblesOf(sendings(stream, `${id[0]}FD`).at(-1), row);
  return nibbles[2 * place] + 16 * nibbles[2 * place + 1];
}

test('nothing is built unless it is asked for', () => {
  const sent = transmissions(onAir(PAGES).run(6)).map(({ page }) => page);
  expect([...new Set(sent)].sort()).toEqual(PAGES.map(({ id }) => id));
});

test.each([
  ['101', ['News', 'World', 'Sport']],
  ['110', ['World', 'Politics and', 'Sport']],
  ['200', ['Sport', 'Page 210', 'Weather']],
  ['400', ['Weather', 'News']],
])('on page %s a television offers its group, the next group and the next block', (id, labels) => {
  const stream = onAir(PAGES, { top: true }).run(3);
  const words = navigationOf(stream, id).join(' ').replace(/ ?>+/g, '');
  expect([words.replace(/ +/g, ' '), faults(stream)]).toEqual([labels.join(' '), []]);
});

test('the BTT marks blocks, groups, carousels and subtitles', () => {
  const [btt] = sendings(onAir(PAGES, { top: true }).run(2), '1F0');
  const codeOf = (page) => nibblesOf(btt, 1 + Math.floor((page - 100) / 40))[(page - 100) % 40];
  expect([100, 101, 102, 110, 123, 200, 777].map(codeOf)).toEqual([4, 0xa, 0, 6, 6, 5, 1]);
});

test('each MIP says what its magazine has', () => {
  const more = [
    named('150', '', {}, 300),
    named('199', '', { subcode: 0x730 }),
    named('1A5', ''),
    named('1EA', '', { function: 3, coding: 2 }),
    named('1EB', '', { function: 5 }),
  ];
  const stream = onAir([...PAGES, ...more], { top: true }).run(2);
  const wanted = { 100: 1, 101: 3, 102: 0, 150: 0x50, 199: 0x79, '1A5': 1, '1EA': 0xe6, '1EB': 0xe5 };
  Object.assign(wanted, { '1F0': 0xfe, '1F1': 0xfe, '1FD': 0xe7, 200: 2, 777: 0x71 });
  expect(Object.fromEntries(Object.keys(wanted).map((id) => [id, inventory(stream, id)]))).toEqual(wanted);
  expect(nibblesOf(sendings(stream, '1FD')[0], 15).slice(1, 4)).toEqual([300 & 15, (300 >> 4) & 15, 300 >> 8]);
  expect(sendings(stream, '3FD')).toEqual([]);
  // libzvbi shows a hex page only once a MIP has said that it is one.
  expect(watch(stream).pages.findLast(({ page }) => page === '1A5').text[1]).toBe('Page 1A5');
});

test('the tables follow edits within two seconds', () => {
  const air = onAir(PAGES, { top: true });
  const before = air.run(2);
  air.put(named('110', 'Europe'), named('130', 'Money'), { id: '123', frames: [] }, named('200', 'Games'));
  const stream = Buffer.concat([before, air.run(2)]);
  expect(navigationOf(stream, '110').join(' ')).toMatch(/^Europe +Money\W+Games\W*$/);
  expect([inventory(stream, '123'), inventory(stream, '130')]).toEqual([0, 1]);
});

test('a title is in its page’s character set', () => {
  const pages = ['Börse', 'Straße'].map((title, index) => named(`${index + 1}00`, title, { charset: 1 }));
  expect(navigationOf(onAir(pages, { top: true }).run(3), '100').join(' ')).toMatch(/^Börse +Straße/);
});

test('the author’s own pages win', () => {
  const own = ['1F0', '2FD'].map((id) => named(id, ''));
  const stream = onAir([...PAGES, ...own], { top: true }).run(6);
  for (const id of ['1F0', '2FD'])
    expect(new Set(sendings(stream, id).map(({ body }) => body[0].text.trim()))).toEqual(new Set([`Page ${id}`]));
  expect([sendings(stream, '1F1'), inventory(stream, '100')]).toEqual([[], 1]);
});

test('and their AIT names a page ahead of ours, which takes another number', () => {
  const entry = `A@@@@@@@${'Nachrichten'.padEnd(12)}`;
  const ait = pageOf('1F1', frameOf({ 1: entry + entry }, { function: 9, coding: 4 }));
  const stream = onAir([...PAGES, ait], { top: true }).run(3);
  expect(navigationOf(stream, '101').join(' ')).toMatch(/^Nachrichten +World/);
  expect(sendings(stream, '1F2')).not.toEqual([]);
});

test.each([16, 2])('on %i lines, a full service has every group named and each MIP within 20 seconds', (lines) => {
  const pages = Array.from({ length: 800 }, (_, index) => named(String(100 + index), `Title ${100 + index}`));
  const stream = onAir(pages, { top: true, lines: [lines, lines] }).run(60);
  const times = sendings(stream, '8FD').map(({ index }) => index / (50 * lines));
  expect(Math.max(...[...times, 60].map((time, at) => time - (times[at - 1] ?? 0)))).toBeLessThan(20);
  const labelled = watch(stream, { only: '88' }).pages.filter(({ at }) => at > 50 * lines * 20);
  const right = labelled.filter(({ navigation }) => /^Title 880 +Title 890\W+Title 100/.test(navigation.join(' ')));
  expect([right.length > 0.8 * labelled.length, faults(stream, lines)]).toEqual([true, []]);
});
