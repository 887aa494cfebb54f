import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { frameOf, pageOf } from '../../../../test/support/pages.ts';
import {
  createFrame,
  decodeFrame,
  FLAGS,
  FormatError,
  READABLE,
  readPages,
  TransportStream,
  textOfCells,
  WRITABLE,
  writePage,
} from '../index.ts';
import { setPacket } from '../model/frame.ts';

const codes = (length, min = 0) => fc.uint8Array({ minLength: length, maxLength: length, min, max: 127 });
const pageId = fc
  .integer({ min: 0x100, max: 0x8fe })
  .filter((page) => (page & 255) < 0xf0)
  .map((page) => page.toString(16).toUpperCase());
const frames = fc
  .record({
    codes: codes(1000),
    charset: fc.integer({ min: 0, max: 127 }),
    flags: fc.subarray([...FLAGS]),
    transmit: fc.boolean(),
    links: fc.array(fc.option(pageId), { minLength: 6, maxLength: 6 }),
    cycle: fc.record({ length: fc.nat(99), unit: fc.constantFrom('seconds', 'cycles') }, { noNullPrototype: true }),
    description: fc.constantFrom('', 'Plain', 'Grüße, OL,1, † “x”'),
    extras: fc.array(fc.tuple(fc.constantFrom(26, 29), codes(40, 0x40)), { maxLength: 3 }),
    gap: fc.nat(2),
  })
  .map(({ extras, gap, ...fields }) => {
    const frame = createFrame({ ...fields, number: gap });
    // Designations 0 and 4 of M/29 would give the frame another character set.
    const designations = [1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    for (const [row, data] of extras)
      setPacket(frame, row, Uint8Array.of(designations[data[0] % designations.length], ...data.subarray(1)));
    return frame;
  });
const pages = fc.tuple(pageId, fc.array(frames, { minLength: 1, maxLength: 3 })).map(([id, list]) => {
  return { id, frames: list.map((frame, index) => ({ ...frame, number: 1 + 3 * index + frame.number })) };
});

const roundTrip = (page, format) => {
  const result = readPages(writePage(page, format), { defaultPage: page.id });
  expect(result).toMatchObject({ format, warnings: [] });
  return result.pages[0];
};

describe('what is written is detected and read back', () => {
  test.each(['tti', 'json'])('%s keeps everything', async (format) => {
    await fc.assert(fc.property(pages, (page) => void expect(roundTrip(page, format)).toEqual(page)));
  });

  test.each(['packed', 'ol', 'cast', 'edittf'])('%s keeps the codes', async (format) => {
    await fc.assert(
      fc.property(pages, (page) => void expect(roundTrip(page, format).frames[0].codes).toEqual(page.frames[0].codes)),
    );
  });

  test('edittf keeps the set, flags and links', async () => {
    await fc.assert(
      fc.property(pages, (page) => {
        const { charset, flags, links } = page.frames[0];
        expect(roundTrip(page, 'edittf').frames[0]).toMatchObject({ charset, flags, links });
      }),
    );
  });

  test('t42 keeps all that goes on air', async () => {
    await fc.assert(
      fc.property(pages, (page) => {
        // M/29 is the whole magazine's, so all frames have the same.
        const shared = page.frames[0].packets.filter(({ row }) => row === 29);
        for (const frame of page.frames) frame.packets = [...frame.packets.filter(({ row }) => row !== 29), ...shared];
        const onAir = ({ codes, charset, flags, links, packets }) => ({
          codes: codes.subarray(8),
          charset,
          flags,
          links,
          packets,
        });
        expect(roundTrip(page, 't42').frames.map(onAir)).toEqual(page.frames.map(onAir));
      }),
    );
  });

  test.each(['tti', 'json', 't42'])('%s keeps an object page’s function and coding', (format) => {
    const page = pageOf('1E1', frameOf({ 1: 'A'.padEnd(40, '\x7f') }, { function: 2, coding: 2 }));
    expect(roundTrip(page, format)).toEqual(page);
  });

  test.each(['tti', 'json', 't42', 'edittf'])('%s keeps a lone page’s subcode', (format) => {
    for (const [subcode, number] of [
      [1, 1],
      [0x730, 1],
      [0x2359, 1],
      [2, 2],
    ]) {
      const page = { id: '45A', frames: [frameOf({ 1: 'Wake up' }, { subcode, number })] };
      expect(roundTrip(page, format).frames[0].subcode).toBe(subcode);
    }
  });

  test('an editor URL keeps accents and palettes', () => {
    const [page] = readPages('PN,100\nOL,28,@@@|g@@PDaHrLCQTUeYv]GbXfijznKs\\wm{~\x7fO`E\nOL,1,Crème à Łódź\n').pages;
    expect(page.frames[0].packets.map(({ row }) => row)).toEqual([26, 28]);
    expect(roundTrip(page, 'edittf').frames[0].packets).toEqual(page.frames[0].packets);
  });
});

test('a packed page has its top bit first, and may have 24 rows', () => {
  const blank = 'QIECBAg'.repeat(160);
  expect(writePage(pageOf('100', {}), 'packed')).toBe(`${blank}${'QIECBAg'.repeat(6)}QIECA`);
  const { codes } = readPages(`gw${blank.slice(2)}\n`, { page: '100' }).pages[0].frames[0];
  expect([codes[0], codes[999]]).toEqual([0x41, 0x20]);
});

test('the number in an edit.tf URL chooses the set', () => {
  const data = writePage(pageOf('100', { 1: '{' }), 'packed');
  const shown = (settings) =>
    textOfCells(
      decodeFrame(readPages(`See <http://edit.tf/#${settings}:${data}>.`, { page: '100' }).pages[0].frames[0]),
      { reveal: true },
    )[1];
  expect(['0', '1', '9', '5'].map(shown)).toEqual(['¼', 'ä', 'ä', '{']);
});

test.each([
  ['P123.ol', '123', 1],
  ['dir/1a0-7.ol', '1A0', 7],
  ['page 456 weather.txt', '456', 1],
])('the name %s gives page and frame', (file, id, number) => {
  expect(readPages('OL,1,Hi', { file }).pages).toMatchObject([{ id, frames: [{ number }] }]);
});

describe('bad input', () => {
  test.each([
    ['', {}, /nothing in it/],
    ['OL,1,Hi', {}, /no page number/],
    ['A'.repeat(1166), { page: '100' }, /1167 characters.*this is 1166/],
    ['{"frames": [\n{"packed" "x"}]}', {}, /column 11: colon expected/],
    ['{"page": "100", "frames": [{"packed": "x"}]}', {}, /frames\.0\.packed/],
    ['PN,9A0\nOL,1,x\n', {}, /PN needs a page/],
    ['PN,100\n'.repeat(1000), {}, /the most is 999/],
    ['hello', { format: 't42' }, /42-byte/],
    ['hello', { format: 'png' }, /not a format that Edgefax reads/],
  ])('%.20j is refused with its cause', (input, options, message) => {
    expect(() => readPages(input, options)).toThrow(message);
  });

  const sample = readPages(
    'DE,x\nPN,12301\nPS,8000\nOL,1,\x1bACrème\nOL,24,Go\nFL,100,200,300,400,8FF,100\nPN,12302\nOL,2,\x1bQ\x7f#\n',
  ).pages[0];
  const ONLY_READ = {
    ep1: [0xfe, 1, 9, 0xca, 0, 0, 0xc2, 0, 40, 0, ...sample.frames[0].codes, 0, 0],
    magazine:
      '{"pages":{"100":{"subpages":[null,{"outputLines":"OL,1,x","encoding":"g0_greek","fastext":{"red":"101"}}]}}}',
    ts: new TransportStream().encode(writePage(sample, 't42'), [16, 16], { initialPage: '100', captionPage: '888' }),
    markdown: '# Title\n\n> - *One* [two](101)\n\n```\ncode\n```\n\na|b\n-|-\n1|é\n',
  };
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 })), { maxLength: 6 });
  const damaged = (format) =>
    edits.map((list) =>
      list.reduce(
        (bytes, [place, cut, insert]) => {
          const at = place % (bytes.length + 1);
          return Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + cut)]);
        },
        Buffer.from(WRITABLE.includes(format) ? writePage(sample, format) : ONLY_READ[format]),
      ),
    );

  test.each(READABLE)('random and damaged bytes as %s give valid pages or a FormatError', async (format) => {
    await fc.assert(
      fc.property(
        fc.oneof(fc.uint8Array({ maxLength: 1200, size: 'max' }), damaged(format)),
        fc.boolean(),
        (bytes, isNamed) => {
          let read = [];
          try {
            read = readPages(bytes, { format: isNamed ? format : undefined, defaultPage: '100' }).pages;
          } catch (error) {
            expect(error).toBeInstanceOf(FormatError);
            return;
          }
          for (const page of read) {
            expect(readPages(writePage(page, 'json')).pages[0].frames).toEqual(page.frames);
            expect(JSON.parse(writePage(page, 'cells')).rows).toHaveLength(25);
          }
        },
      ),
    );
  });
});
