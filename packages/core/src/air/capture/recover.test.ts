import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { frameOf, fullPage, pageOf } from '../../../../../test/support/pages.ts';
import { concatenate, readPages, writePage } from '../../index.ts';
import { HAMMING, hamTriplet, unham, unhamTriplet } from '../../packets/hamming.ts';

const t42 = (page) => writePage(page, 't42');
const flipped = (bytes, ...flips) => bytes.map((byte, at) => byte ^ (flips.find(([place]) => place === at)?.[1] ?? 0));

test('Hamming codes correct one wrong bit and detect two', async () => {
  await fc.assert(
    fc.property(fc.nat(2 ** 18 - 1), fc.nat(23), fc.nat(23), (data, a, b) => {
      expect(unhamTriplet(hamTriplet(data) ^ (1 << a))).toBe(data);
      expect(unhamTriplet(hamTriplet(data) ^ (1 << a) ^ (1 << b))).toBe(a === b ? data : -1);
      expect(unham(HAMMING[data & 15] ^ (1 << (a & 7)) ^ (1 << (b & 7)))).toBe((a & 7) === (b & 7) ? data & 15 : -1);
    }),
  );
});

test('wrong bits are corrected, and damaged packets counted', () => {
  const page = pageOf('234', { 1: 'One', 2: 'Two', 3: 'Three' });
  const { pages, warnings } = readPages(flipped(t42(page), [2, 0x10], [42, 0x01], [84, 0x03], [128, 0x01]));
  expect(pages).toEqual([pageOf('234', { 1: 'One', 3: ' hree' })]);
  expect(warnings).toMatchObject([{ cause: 'of 5 packets, 2 had errors that were corrected and 2 were damaged' }]);
});

test('damaged copies vote, even against errors that keep their parity', () => {
  const page = fullPage('300');
  const copies = [
    flipped(t42(page), [44, 0x03], [90, 1]),
    flipped(t42(page), [90, 1], [130, 0x06]),
    flipped(t42(page), [46, 0x05], [168, 0x03]),
  ];
  expect(readPages(concatenate(copies)).pages).toEqual([page]);
});

test('a clean recording gives a page’s last edition, without rows that were erased', () => {
  const last = pageOf('100', frameOf({ 1: 'Later' }, { flags: ['erase'] }));
  const stream = concatenate(
    [pageOf('100', { 1: 'Earlier', 5: 'Gone' }), pageOf('100', { 1: 'Earlier', 5: 'Gone' }), last].map(t42),
  );
  expect(readPages(stream).pages[0].frames[0].codes).toEqual(last.frames[0].codes);
});

test('the check word is the standard’s shift register run over the page, a bit at a time', () => {
  const packets = t42(pageOf('100', { 0: '        HEADER', 2: 'Two', 24: 'Prompts' }));
  const sent = { 2: packets.subarray(86, 126), 24: packets.subarray(128, 168) };
  const bytes = [
    ...packets.subarray(10, 34),
    ...Array.from({ length: 25 }, (_, row) => [...(sent[row + 1] ?? new Array(40).fill(0x20))]).flat(),
  ];
  const stages = new Array(16).fill(0);
  for (const bit of bytes.flatMap((byte) => [...byte.toString(2).padStart(8, '0')]))
    stages.unshift(Number(bit) ^ stages[6] ^ stages[8] ^ stages[11] ^ stages.pop());
  expect(packets[82] * 256 + packets[83]).toBe(Number.parseInt(stages.reverse().join(''), 2));
});
