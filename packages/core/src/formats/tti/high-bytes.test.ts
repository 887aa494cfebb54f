import { expect, test } from 'vitest';
import { inCodePage } from '../../../../../test/support/code-pages.ts';
import { decodeFrame, readPages, textOfCells } from '../../index.ts';

/** Rows are given a byte to a character. The character set is Swedish, which has é at 60 and ä at 7B. */
function read(rows, options = {}) {
  const text = `PN,100\nPS,8100\n${rows.map((row, index) => `OL,${index + 1},${row}\n`).join('')}`;
  const { pages, warnings } = readPages(Buffer.from(text, 'latin1'), options);
  const shown = textOfCells(decodeFrame(pages[0].frames[0]), { mosaics: true });
  return [shown.slice(1, rows.length + 1).map((row) => row.trim()), warnings.map(({ cause }) => cause)];
}

const utf8 = (text) => Buffer.from(text).toString('latin1');
const high = (text) => text.replace(/./g, (char) => String.fromCharCode(char.charCodeAt(0) | 0x80));

test.each([
  ['national characters', ['\x83Id\xe0 h\xfbr'], ['Idé här']],
  ['a row with no attribute of its own', ['\x86Title', 'Id\xe0 \xff'], ['Title', 'Idé ■']],
  ['every byte, though pairs of them are valid UTF-8', [`\x83${high('A Day. B1 C2, D#')}`], ['A Day. B1 C2, D#']],
  ['mosaics', ['\x83A\x91\xff\xb5\xea'], ['A █▌▐']],
  ['UTF-8 among them', [`\x83Id\xe0 ${utf8('Łódź')}`, `\x82${utf8('♪ 5°')}`], ['Idé Łódź', '♪ 5°']],
])('where attributes have the top bit, so may %s', (_, rows, shown) => {
  expect(read(rows)).toEqual([shown, []]);
});

test('where they have ESC, the same bytes are letters, and mosaics only among mosaics', () => {
  expect(read(['\x1bCVoil\xe0 \x1bQ\xff\xb5'])).toEqual([['Voilà  █▌'], [expect.stringMatching(/Windows-1252 \(à\)/)]]);
});

test('a code page’s letters from 80 to 9F are not attributes', () => {
  const row = inCodePage('windows-1250', 'Příští večer, žluťoučký kůň').toString('latin1');
  expect(read([`\x1bC${row}`], { encoding: 'windows-1250' })).toEqual([['Příští večer, žluťoučký kůň'], []]);
});

test('attributes that could be quotation marks leave a doubt, which is told', () => {
  expect(read(['\x84Id\xe0'])).toEqual([['Idé'], [expect.stringMatching(/teletext characters.*--encoding/)]]);
});

test.each([
  ['windows-1250', 'Tradiční pouť v naší obci'],
  ['windows-1252', 'He said “hello there” and left'],
  ['windows-1252', 'Entrée 5 € pour tous'],
])('nor is its punctuation, where that stands as in prose: %s, %s', (encoding, text) => {
  expect(read([`\x1bC${inCodePage(encoding, text).toString('latin1')}`])[0]).toEqual([text]);
});

test('an encoding that is given holds even where attributes have the top bit', () => {
  expect(read(['\x83K\xf6ln, Stra\xdfe'], { encoding: 'windows-1252' })).toEqual([['Köln, Straße'], []]);
});
