import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { frameOf, pageOf } from '../../../../test/support/pages.ts';
import { looks, watch } from '../../../../test/support/television.ts';
import { DESIGNATIONS } from '../charsets/designation.ts';
import { concatenate, decodeFrame, hotspotsOf, liveFrame, readPages, textOfCells, writePage } from '../index.ts';
import { setPacket } from '../model/frame.ts';
import { setEnhancementTriplets } from '../packets/enhancements.ts';
import { DEFAULT_EXTENSION, writeExtension } from '../packets/extension.ts';

const row = (text, at = 1) => decodeFrame(frameOf({ [at]: text }))[at];
const chars = (cells) =>
  cells
    .map(({ char }) => char)
    .join('')
    .trimEnd();
const onTelevision = (frames, level) =>
  watch(concatenate(frames.map((frame, index) => writePage(pageOf(String(100 + index), frame), 't42'))), { level })
    .pages;

describe('libzvbi shows the same', () => {
  test('for random pages', async () => {
    // It keeps a held mosaic over a change of mode or size, where the standard clears it; so rows have one or the other.
    const anywhere = [8, 9, 0x18, 0x19, 0x1a, 0x1b, 0x1c, 0x1d, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17];
    const rowWith = (more) =>
      fc.array(fc.oneof(fc.constantFrom(...anywhere, ...more), fc.integer({ min: 0x20, max: 0x7f })), {
        minLength: 40,
        maxLength: 40,
      });
    const rows = fc.array(fc.oneof(rowWith([0x1e, 0x1f]), rowWith([0, 1, 2, 3, 4, 5, 6, 7, 0x0c, 0x0d])), {
      minLength: 25,
      maxLength: 25,
    });
    const frames = (await fc.sample(rows, { numRuns: 60 })).map((codes, index) =>
      frameOf({}, { codes: Uint8Array.from(codes.flat()), charset: index % 7 }),
    );
    for (const frame of frames) frame.codes.fill(0x20, 0, 40);
    const seen = onTelevision(frames);
    expect(seen).toHaveLength(frames.length);
    for (const [index, frame] of frames.entries()) expect(looks(decodeFrame(frame))).toEqual(looks(seen[index].rows));
  });

  test('for every G0 set, but for letters that it has wrong', () => {
    const mended = { Ѝ: 'Й', ѝ: 'й', Ǎ: 'Ă', ǎ: 'ă', Í: 'Î', Ð: 'Đ', ð: 'đ', ȩ: 'ę', '\ue800': '₺' };
    const all = Array.from({ length: 96 }, (_, code) => String.fromCharCode(code + 32)).join('');
    const frames = DESIGNATIONS.filter((charset) => charset !== 71).map((charset) => frameOf({ 1: all }, { charset }));
    const seen = onTelevision(frames, '2.5');
    expect(seen).toHaveLength(frames.length);
    for (const [index, { text }] of seen.entries()) {
      const theirs = text
        .slice(1, 4)
        .join('')
        .replace(/./g, (char) => mended[char] ?? (char === 'ï' && frames[index].charset === 37 ? 'ї' : char));
      expect(decodeFrame(frames[index]).slice(1, 4).map(chars).join('')).toBe(theirs);
    }
  });

  test('for accents and G2, in double height too', () => {
    const [frame] = readPages('PN,100\nOL,1,Crème brûlée, Århus, Łódź ©\nOL,3,\x1bMŽluťoučký kůň ñ ø\nOL,24,São\n')
      .pages[0].frames;
    // It leaves the unaccented letter in the lower half of some.
    const upper = (rows) => looks(rows).toSpliced(3, 1);
    expect(upper(decodeFrame(frame))).toEqual(upper(onTelevision([frame])[0].rows));
    expect(chars(decodeFrame(frame)[4])).toBe(' Žluťoučký kůň ñ ø');
  });

  test('for boxes', () => {
    const frame = frameOf({ 5: 'out\x0b\x0bin\x0a\x0aout\x0bnot' }, { flags: ['subtitle'] });
    const boxed = (rows) =>
      rows[5]
        .map((cell) => Number(cell.boxed))
        .join('')
        .slice(0, 16);
    expect(boxed(decodeFrame(frame))).toBe('0000111100000000');
    expect(boxed(onTelevision([frame])[0].rows)).toBe('0000111100000000');
  });
});

test('hold shows the last mosaic in the old colour', () => {
  expect(
    row('\x11\x7f\x1e\x12\x7f')
      .slice(1, 5)
      .map(({ char, fg }) => char + fg),
  ).toEqual(['█1', '█1', '█1', '█2']);
});

test('the held mosaic keeps its separation, and is cleared by a change of mode or size', () => {
  expect(row('\x11\x1a\x7f\x19\x1e\x12')[5]).toMatchObject({ char: '█', separated: true });
  expect(chars(row('\x11\x7f\x1e\x01\x11\x11x'))).toBe(' ███  🬵');
  expect(chars(row('\x11\x7f\x1e\x0d\x11'))).toBe(' ███');
});

test('both halves of double height flash, and it hides the next row', () => {
  const cells = decodeFrame(frameOf({ 1: '\x0d\x08A', 2: 'hidden' }));
  expect([cells[1][2], cells[2][2], cells[2][4]]).toMatchObject([
    { char: 'A', flash: true, height: 'top' },
    { char: 'A', flash: true, height: 'bottom' },
    { char: ' ' },
  ]);
});

test.each([0, 23, 24])('double height does not apply in row %i', (at) => {
  expect(row('\x0dA', at)[1].height).toBe('normal');
});

test('every part of a double-size character carries it', () => {
  const cells = decodeFrame(frameOf({ 1: '\x0fAxBx\x0e' }));
  expect(
    [1, 2].flatMap((at) => cells[at].slice(1, 4).map(({ char, height, width }) => `${char} ${height} ${width}`)),
  ).toEqual(['A top left', 'A top right', 'B top left', 'A bottom left', 'A bottom right', 'B bottom left']);
});

test('ESC switches to the second set that X/28 names, except at level 1', () => {
  const frame = frameOf({ 1: 'A\x1bA\x1bA' });
  setPacket(frame, 28, writeExtension(0, { ...DEFAULT_EXTENSION, secondCharset: 55 }));
  expect([chars(decodeFrame(frame)[1]), chars(decodeFrame(frame, '1')[1])]).toEqual(['A \u0391 A', 'A A A']);
});

test('each level adds its own X/26 characters', () => {
  const frame = frameOf({ 1: 'abcd' });
  const triplet = (address, mode, data) => address | (mode << 6) | (data << 11);
  setEnhancementTriplets(frame, [triplet(41, 4, 0), triplet(0, 16, 0x2a), triplet(1, 2, 0x25), triplet(2, 1, 0x7f)]);
  expect(['1', '1.5', '2.5'].map((level) => chars(decodeFrame(frame, level)[1]))).toEqual(['abcd', '@◣cd', '@◣█d']);
});

test('a live frame has the service’s header and its clocks', () => {
  const live = {
    template: 'NEWS %%# %%a %e %%b %H:%M/%S',
    page: '1A0',
    time: Date.UTC(2026, 6, 4, 23, 5, 9),
    offset: 60,
  };
  const rows = textOfCells(decodeFrame(liveFrame(frameOf({ 0: 'stored', 1: '%t-09 %t+00' }), live)), { reveal: true });
  expect(rows.slice(0, 2)).toEqual([' P1A0   NEWS 1A0 Sun  5 Jul 00:05/09', '18:35 23:05']);
});

test('links are page numbers and prompts, and not prices, years or hidden text', () => {
  const frame = frameOf(
    { 1: 'News...101 P202 #300 4.500 1984 600%', 2: '\x18700', 24: '\x01Sport \x06TV guide' },
    { links: ['300', null, null, '60A', null, null] },
  );
  expect(hotspotsOf(decodeFrame(frame), frame, false).map(({ page, label, column }) => [page, label, column])).toEqual([
    ['101', '101', 7],
    ['202', '202', 12],
    ['300', 'Sport', 1],
    ['60A', 'TV guide', 8],
  ]);
});
