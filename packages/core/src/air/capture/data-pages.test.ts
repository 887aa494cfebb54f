// Level 2.5 through a recording.
import { expect, test } from 'vitest';
import {
  ACTIVE,
  at,
  drcsFrame,
  invoke,
  letters,
  levelPages,
  objectFrame,
  POP,
  textOf,
  triplet,
  unitOf,
  x26,
  x27,
  x28,
} from '../../../../../test/support/enhanced.ts';
import { frameOf, pageOf } from '../../../../../test/support/pages.ts';
import { concatenate, decodeDisplay, readPages, writePage } from '../../index.ts';
import { unham } from '../../packets/hamming.ts';

const rowNumberOf = (packet) => (unham(packet[0]) >> 3) | (unham(packet[1]) << 1);

function packetsOf(...pages) {
  const bytes = concatenate(pages.map((page) => writePage(page, 't42')));
  return Array.from({ length: bytes.length / 42 }, (_, index) => bytes.slice(42 * index, 42 * index + 42));
}

const withoutX28 = (packets) => packets.filter((packet) => rowNumberOf(packet) !== 28);

function recorded(packets, page = '100', level = '2.5') {
  const { pages, warnings } = readPages(concatenate(packets), { format: 't42' });
  const findPage = (id) => pages.find((each) => each.id === id);
  return { ...decodeDisplay(findPage(page).frames[0], { page, findPage, level }), findPage, warnings };
}

test('object and DRCS pages that do not say what they are, are known by their packets and their links', () => {
  const [, bare, objects, , table] = levelPages();
  // The first subpage is the longer, so its whole subcode is the higher.
  const characters = pageOf('1B0', drcsFrame([0xfc0, 0, 0].map(unitOf)), drcsFrame([unitOf(63)]));
  const packets = [...x26(at(1), triplet(0, 13, 64), triplet(40, 24, 113), triplet(1, 13, 64)), x27({ 3: '1B0' })];
  const stream = withoutX28(packetsOf(pageOf('100', frameOf({}, { packets })), bare, objects, characters, table));
  const { rows, warnings } = recorded(stream);
  expect([textOf(rows[1]), textOf(recorded(stream, '101').rows[2]), warnings]).toEqual(['▌▐', 'Default', []]);
});

test('an object page that grows during the recording is its latest edition, and no longer', () => {
  const edition = (word) =>
    pageOf('1A1', objectFrame([[ACTIVE, 0, letters(0, word)]]), objectFrame([[ACTIVE, 1, letters(0, 'Second')]]));
  const packets = [...x26(at(1), invoke(POP, ACTIVE, 0), at(2), invoke(POP, ACTIVE, 1)), x27({ 1: '1A1' })];
  const shownAfter = (...words) => {
    const { rows, findPage } = recorded(packetsOf(pageOf('100', frameOf({}, { packets })), ...words.map(edition)));
    return [textOf(rows[1]), textOf(rows[2]), findPage('1A1').frames.length];
  };
  const long = 'Words enough for a second row';
  expect([shownAfter('Old', long), shownAfter(long, 'New')]).toEqual([
    [long, 'Second', 2],
    ['New', 'Second', 2],
  ]);
});

test('a lost triplet of X/28 invents no panel and no colour, and the rest of the packet counts', () => {
  const packets = packetsOf(
    pageOf('100', frameOf({ 1: 'Text' }, { packets: [x28({ colours: [0, 0, 0, 0xabc], rows: 4 })] })),
  );
  const extension = packets.find((packet) => rowNumberOf(packet) === 28);
  for (const place of [1, 12]) extension[3 + 3 * place] ^= 3;
  const { left, screenColour, palette } = recorded(packets);
  expect([left[1], screenColour, palette[19]]).toEqual([[], 0, '#aabbcc']);
});

test('the X/28/0 that tells a television the region repeats what the page’s X/28/4 says', () => {
  const frame = frameOf({ 1: 'Text' }, { charset: 36, packets: [x28({ charset: 36, rows: 5, right: 1 }, 28, 4)] });
  const sent = packetsOf(pageOf('100', frame)).filter((packet) => rowNumberOf(packet) !== 28 || unham(packet[2]) === 0);
  const { rowColours, right, palette } = recorded(sent, '100', '3.5');
  expect([rowColours[1], right[1].length, palette[17]]).toEqual([5, 16, '#ff7700']);
});
