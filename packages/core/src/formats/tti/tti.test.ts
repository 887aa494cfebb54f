import { describe, expect, test } from 'vitest';
import {
  decodeFrame,
  mergePages,
  readCollection,
  readPages,
  readVbitConf,
  textOfCells,
  writePage,
} from '../../index.ts';
import { enhancementTriplets } from '../../packets/enhancements.ts';

const CLEAN =
  'PN,34500\r\nPS,8000\r\nOL,1,\x1bCTides\r\nOL,3,\x1bD\x1b]\x1bG\x1bMHigh 4m\r\nOL,5,\x1bQ\x1bK\x1bKbox\x1bJ\x1bJ.\r\nFL,100,346,0,0,8ff,100\r\n';
const spelt = (offset) =>
  CLEAN.replace(/\x1b(.)/g, (_, char) => String.fromCharCode(char.charCodeAt(0) - 0x40 + offset));
const framesOf = (input) => readPages(input).pages[0].frames;
const rowsOf = (input) => textOfCells(decodeFrame(framesOf(input)[0]), { reveal: true, mosaics: true });

const FORMS = {
  'LF endings': CLEAN.replaceAll('\r', ''),
  'CR endings': CLEAN.replaceAll('\n', ''),
  'endings converted twice': CLEAN.replaceAll('\r', '\r\r'),
  'no last ending': CLEAN.trimEnd(),
  'bare codes, CR and LF among them': spelt(0),
  'codes with the top bit': Buffer.from(spelt(0x80), 'latin1'),
  'those saved as UTF-8': Buffer.from(spelt(0x80)),
  'a byte-order mark': Buffer.from(`\ufeff${CLEAN}`),
  'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
  'UTF-16, big-endian and unmarked': Buffer.from(CLEAN, 'utf16le').swap16(),
  'a title, small letters, spaces and Ctrl-Z': `Tide tables\r\n\r\n${CLEAN.replace('PN,34500', ' pn , 345 ').replace('OL,1', 'ol,01')}\x1a`,
  'rows above the page number': `${CLEAN.replace('PN,34500\r\n', '')}PN,345\r\n`,
};

test.each(Object.keys(FORMS))('a file with %s reads as the clean one does', (form) => {
  expect(readPages(FORMS[form])).toMatchObject({ pages: readPages(CLEAN).pages, warnings: [] });
});

test('the clean file', () => {
  const [frame] = framesOf(CLEAN);
  expect([...frame.codes.subarray(120, 125)]).toEqual([4, 0x1d, 7, 0x0d, 0x48]);
  expect(frame.links).toEqual(['100', '346', null, null, null, '100']);
});

describe('settings', () => {
  test('come before or after PN, and carry over', () => {
    const frames = framesOf(
      'CT,3,C\nPS,C203\nPN,10001\nOL,1,a\nPN,10002\nOL,1,b\nCT,20,T\nPN,10003\nPS,0080\nRE,4\nOL,1,c\n',
    );
    expect(
      frames.map(({ cycle, flags, charset, transmit }) => [cycle.length, cycle.unit, flags, charset, transmit]),
    ).toEqual([
      [3, 'cycles', ['erase', 'newsflash', 'subtitle'], 1, true],
      [3, 'cycles', ['erase', 'newsflash', 'subtitle'], 1, true],
      [20, 'seconds', [], 36, false],
    ]);
  });

  test('that always follow the rows belong to them', () => {
    expect(framesOf('PN,100\nOL,1,a\nDE,One\nPN,100\nOL,1,b\nDE,Two\n').map(({ description }) => description)).toEqual([
      'One',
      'Two',
    ]);
  });

  test('of joined files stay with their own page', () => {
    const { pages } = readPages('DE,A\nPF,5,0\nPN,1A0\nOL,1,a\nDE,B\nPS,8200\nPN,101\nOL,1,b\n');
    expect(pages.map(({ frames: [frame] }) => [frame.description, frame.function, frame.charset])).toEqual([
      ['A', 5, 0],
      ['B', 0, 1],
    ]);
  });
});

describe('Unicode text', () => {
  test.each([
    ['Grüße aus Köln', 1, 0],
    ['£5 ½', 0, 0],
    ['Crème brûlée, Århus, Łódź', undefined, 1],
    ['Привет', 36, 0],
    ['5 €', 0, 1],
    ['Цена 5 €', 36, 1],
    ['Τιμή 5 €', 55, 1],
  ])('%s is shown as written', (text, charset, packets) => {
    const input = `PN,100\nOL,2,${text}\n`;
    expect(rowsOf(input)[2]).toBe(text);
    expect(framesOf(input)[0].packets).toHaveLength(packets);
    if (charset !== undefined) expect(framesOf(input)[0].charset).toBe(charset);
  });

  test.each(['€', '₠'])('%s is G2 position 5/6, over an E for Level 1', (sign) => {
    const { pages, warnings } = readPages(`PN,100\nOL,2,${sign}\n`);
    const [frame] = pages[0].frames;
    expect([enhancementTriplets(frame)[1], frame.codes[80], warnings]).toEqual([(0x56 << 11) | (15 << 6), 0x45, []]);
  });

  test('a change of set leaves the other characters as they were', () => {
    expect(rowsOf('PN,100\nOL,1,#3 me@x\nOL,2,Grüße, schön, für Männer\n').slice(1, 3)).toEqual([
      '£3 me@x',
      'Grüße, schön, für Männer',
    ]);
  });

  test('Greek and English can share a page', () => {
    expect(rowsOf('PN,100\nOL,1,Καλημέρα κόσμε\nOL,2,Finland\n').slice(1, 3)).toEqual(['Καλημέρα κόσμε', 'Finland']);
  });
});

test.each([
  ['PN,100\nPS,XX00\nOL,1,Kept\n', 2, /PS needs/],
  ['PN,100\nPS,C000OL,1,Kept\n', 2, /share a line/],
  ['PN,100\nOL,1,Kept\nOL,28,@@\n', 3, /X\/28 needs 40/],
  ['PN,100\nOL,1,Kept\nOL,2,Cut', 3, /cut short/],
  ['PN,100\nOL,1,Lost\nOL,1,Kept\n', 3, /also on line 2/],
  [`PN,100\nOL,1,Kept\nOL,2,${'x'.repeat(41)}\n`, 3, /41 cells/],
  ['PN,100\nOL,1,Kept\nOL,31,x\n', 3, /row from 0 to 29/],
  ['PN,100\nOL,1,Kept\nFL,9A9\n', 3, /red link/],
  ['PN,100\nOL,1,Kept\nOL,2,日本\n', 3, /cannot show 日 本/],
  ['PN,100\nOL,1,†Kept\n', 2, /restored/],
  [Buffer.from('PN,100\nOL,1,Kept\nOL,2,Köln\n', 'latin1'), 3, /Windows-1252 \(ö\)/],
])('%j keeps what it can and names the line', (input, line, cause) => {
  expect(readPages(input, { file: 'a.tti' }).warnings).toEqual([
    { file: 'a.tti', line, cause: expect.stringMatching(cause) },
  ]);
  expect(rowsOf(input)[1].trim()).toBe('Kept');
});

test('a page in two files becomes one carousel, in the order that they declare', () => {
  const { pages, warnings } = mergePages([
    readPages('PN,70202\nDE,Second\n', { file: 'a' }),
    readPages('PN,70201\nDE,First\n', { file: 'b' }),
  ]);
  expect(pages[0].frames).toMatchObject([
    { number: 1, description: 'First' },
    { number: 2, description: 'Second' },
  ]);
  expect(warnings).toMatchObject([{ file: 'a', cause: expect.stringMatching(/also in b/) }]);
});

test('pages from 900 up are kept, with their links, and said not to be broadcast', () => {
  const text = 'PN,91001\nOL,1,One\nFL,911,100,0,0,0,999\nPN,91002\nOL,1,Two\n';
  const { pages, warnings, errors } = readCollection([{ path: 'a.tti', named: false, read: () => Buffer.from(text) }]);
  expect(pages).toMatchObject([{ id: '910', frames: [{ links: ['911', '100', null, null, null, '999'] }, {}] }]);
  expect([warnings, errors]).toEqual([[{ file: 'a.tti', cause: expect.stringMatching(/910.*not broadcast/) }], []]);
  expect(readPages(writePage(pages[0], 'tti')).pages[0].frames).toEqual(pages[0].frames);
  expect(readPages(`${writePage(pages[0], 'edittf')}:PN=910`).pages[0].id).toBe('910');
});

test('vbit.conf may quote anything but the text for the air', () => {
  const lines = [
    'lines_per_field="12"  ; for the emulator',
    "initial_teletext_page = '1A0:3F7F'",
    'magazine_priority="9,3,3,6,3,3,5,6"',
    'network_identification_code="fa6f" ',
    'row_adaptive_mode="true"',
    'status_display="Mine"',
  ];
  expect(readVbitConf(lines.join('\n'))).toEqual({
    settings: {
      linesPerField: 12,
      initialPage: '1A0',
      magazinePriority: [9, 3, 3, 6, 3, 3, 5, 6],
      networkCode: 'FA6F',
      sendBlankRows: false,
      statusText: '"Mine"',
    },
    warnings: [{ file: 'vbit.conf', line: 6, cause: expect.stringMatching(/even its quotation marks/) }],
  });
});

test('vbit.conf gives settings, and flags those that it cannot', () => {
  const { settings, warnings } = readVbitConf(
    '; note\nheader_template=MINE %%#\x1bC%H\nInitial_Teletext_Page = 1a0:3F7F\nlines_per_field=lots\nrow_adaptive_mode=false\nport=1',
  );
  expect(settings).toEqual({ header: 'MINE %%#\x03%H', initialPage: '1A0', sendBlankRows: true });
  expect(warnings.map(({ line }) => line)).toEqual([4, 6]);
});

describe('SC', () => {
  const subcodesOf = (pages) => pages.flatMap(({ frames }) => frames.map(({ subcode }) => subcode));

  test.each([
    ['of a lone page is kept', 'PN,19900\nSC,0730\nOL,1,a\n', [0x730]],
    ['may come before PN', 'SC,0001\nPN,100\nOL,1,a\nSC,0002\nPN,101\nOL,1,b\nPN,102\nOL,1,c\n', [1, 2, undefined]],
    ['or after the rows', 'PN,100\nOL,1,a\nSC,0001\nPN,101\nOL,1,b\n', [1, undefined]],
    ['of 0000 is not', 'PN,100\nSC,0000\nOL,1,a\n', [undefined]],
    ['in a carousel is not', 'PN,10001\nSC,0007\nOL,1,a\nPN,10002\nSC,oops\nOL,1,b\n', [undefined, undefined]],
    ['of an object page is not', 'PN,1E100\nSC,0001\nPF,3,2\nOL,1,a\n', [undefined]],
    ['that only repeats FN is not', 'PN,10003\nFN,3\nSC,0003\nOL,1,a\n', [undefined]],
  ])('%s', (_, text, subcodes) => {
    const { pages, warnings } = readPages(text);
    expect([subcodesOf(pages), warnings]).toEqual([subcodes, []]);
  });

  test('of files that join into a carousel is not', () => {
    const { pages } = mergePages([1, 2].map((number) => readPages(`PN,7020${number}\nSC,000${number}\nOL,1,a\n`)));
    expect(subcodesOf(pages)).toEqual([undefined, undefined]);
  });

  test('that no header can carry is named', () => {
    expect(readPages('PN,100\nSC,0080\nOL,1,a\n').warnings).toMatchObject([
      { line: 2, cause: expect.stringMatching(/SC needs/) },
    ]);
  });
});
