import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inCodePage } from '../../../../test/support/code-pages.ts';
import { frameOf } from '../../../../test/support/pages.ts';
import { detectFormat, readPages } from '../index.ts';

const everyRow = (rowAt) =>
  frameOf(Object.fromEntries(Array.from({ length: 25 }, (_, row) => [row, rowAt(row)]))).codes;
const mosaicAt = (seed) => String.fromCharCode(0x60 + ((seed * seed) % 31));

const SCREENS = {
  'with double height and boxes': frameOf({ 1: '\x03\x0dTides', 4: '\x0b\x0bHigh\x0a\x0a #4', 24: '\x01Back\x02On' })
    .codes,
  'that starts with normal size': frameOf({ 0: '\x0c\x06Tides', 2: '\x02High water' }).codes,
  'of solid blocks': everyRow(() => `\x17${'\x7f'.repeat(39)}`),
  'of a dithered picture': everyRow(
    (row) => `\x1e\x14${Array.from({ length: 38 }, (_, column) => mosaicAt(row * 40 + column)).join('')}`,
  ),
  'of one small drawing': frameOf({ 5: '\x12 |k5', 6: '\x12 "/!' }).codes,
};

const high = (codes) => codes.map((code) => (code < 0x20 ? code | 0x80 : code));
const rowsOf = (codes) => Buffer.from(codes).toString('latin1').match(/.{40}/gs);
const lines = (codes, ending) => Buffer.from(rowsOf(codes).join(ending) + ending, 'latin1');

const FORMS = {
  '1,000 bytes': (codes) => codes,
  'a BBC Micro’s memory': (codes) => Buffer.concat([high(codes), Buffer.alloc(24)]),
  'that, with every top bit and something in the spare bytes': (codes) =>
    Buffer.concat([codes.map((code) => code | 0x80), Buffer.from('\r\nleft over from BASIC\r\n')]),
  'lines with low attributes': (codes) => lines(codes, '\n'),
  'lines with high attributes': (codes) => lines(high(codes), '\n'),
  'lines with no last ending': (codes) => lines(high(codes), '\n').subarray(0, -1),
  'lines from Windows': (codes) => lines(codes, '\r\n'),
  'lines saved as UTF-8': (codes) => Buffer.from(`\ufeff${lines(high(codes), '\r\n').toString('latin1')}`),
  'lines saved as UTF-16': (codes) => Buffer.from(`\ufeff${lines(high(codes), '\n').toString('latin1')}`, 'utf16le'),
  EP1: (codes) => Buffer.from([0xfe, 1, 9, 0, 0, 0, ...codes, 0, 0]),
};

describe.each(Object.keys(SCREENS))('a screen %s', (name) => {
  test.each(Object.keys(FORMS))('is read from %s, whatever its name', (form) => {
    for (const file of ['P100', 'P100.bin', 'P100.txt', 'P100.raw']) {
      const { pages, warnings } = readPages(Uint8Array.from(FORMS[form](SCREENS[name])), { file });
      expect([file, pages[0].frames[0].codes, warnings]).toEqual([file, SCREENS[name], []]);
    }
  });
});

test('lines may have lost their last spaces', () => {
  const codes = SCREENS['with double height and boxes'];
  const text = rowsOf(high(codes)).map((row) => row.replace(/ +$/, ''));
  expect(readPages(Buffer.from(text.join('\n'), 'latin1'), { file: 'P100.txt' }).pages[0].frames[0].codes).toEqual(
    codes,
  );
});

test('or only one, which leaves as many bytes as a BBC Micro’s dump has', () => {
  const codes = SCREENS['of one small drawing'];
  const bytes = Buffer.from(lines(high(codes), '\n').toString('latin1').replace(' \n', '\n'), 'latin1');
  expect([bytes.length, readPages(bytes, { file: 'P100.txt' }).pages[0].frames[0].codes]).toEqual([1024, codes]);
});

test('the zeros after an EP1 page of 24 rows are not a row', () => {
  const codes = SCREENS['of one small drawing'];
  const bytes = Uint8Array.from([0xfe, 1, 9, 0, 0, 0, ...codes.subarray(0, 960), ...new Array(42).fill(0)]);
  expect(readPages(bytes, { page: '100' }).pages[0].frames[0].codes).toEqual(codes);
});

const padded = (text) => `${text.padEnd(40)}\n`.repeat(25);

test.each([
  ['ASCII', Buffer.from(padded('Number #1'))],
  ['UTF-8', Buffer.from(padded('Grüße'))],
  ['Windows-1252', inCodePage('windows-1252', padded('It’s “fine” – mostly'))],
  ['Windows-1250', inCodePage('windows-1250', padded('Příští sobota, žluťoučký kůň'))],
  ['Windows-1252, with bullets and prices', inCodePage('windows-1252', padded('• Soup – €3, open 9 – 5'))],
  ['Windows-1252, of 1,024 bytes', inCodePage('windows-1252', 'Soup – €3. '.repeat(90).padEnd(1024))],
  ['a few short lines', inCodePage('windows-1250', 'Pouť\nChuť\nJan † 3. 5.\n')],
  ['Russian of 1,024 bytes', Buffer.from('сорок три'.repeat(60).padEnd(544))],
])('text in %s with the shape of a screen is still text', (_, bytes) => {
  expect(readPages(bytes, { file: 'P100.txt' }).format).toBe('txt');
});

test.each([960, 1000, 1024])('videotex of %i bytes is not a dump', (length) => {
  expect(detectFormat(Buffer.from(`\x0c${'\x1bAOne\r\n'.repeat(9)}`.padEnd(length))).name).toBe('rawv');
});

test('nor is noise, empty memory, or a list of commits', async () => {
  expect(detectFormat(`${'0a'.repeat(20)}\n`.repeat(24))).toBeUndefined();
  const noise = fc.noBias(fc.uint8Array({ minLength: 1024, maxLength: 1024 }));
  await fc.assert(fc.property(noise, (bytes) => detectFormat(bytes)?.name !== 'raw'));
  expect([0, 0xff].map((byte) => detectFormat(new Uint8Array(1024).fill(byte)))).toEqual([undefined, undefined]);
});
