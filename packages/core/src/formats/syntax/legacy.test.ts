import { describe, expect, test } from 'vitest';
import { inCodePage } from '../../../../../test/support/code-pages.ts';
import { decodeFrame, readCollection, readFeed, readPages, textOfCells } from '../../index.ts';

const wordsOf = ({ pages }) =>
  textOfCells(decodeFrame(pages[0].frames[0]), { reveal: true }).join(' ').replace(/\s+/g, ' ').trim();
const causes = ({ warnings }) => warnings.map(({ cause }) => cause).filter((cause) => /UTF-8|encoding/.test(cause));

const PARAGRAPHS = [
  [
    'windows-1250',
    'Příští sobotu se na návsi koná pouť. Přijďte všichni, kteří máte rádi hudbu a že se vám bude líbit.',
  ],
  ['windows-1250', 'W przyszłą sobotę odbędzie się festyn. Zapraszamy wszystkich mieszkańców, którzy lubią muzykę.'],
  ['windows-1251', 'В следующую субботу на площади будет праздник. Приходите все, кто любит музыку и танцы.'],
  ['windows-1252', 'Nächsten Samstag ist auf dem Dorfplatz ein großes Fest für alle, die Musik und Tänze mögen.'],
  ['windows-1253', 'Το επόμενο Σάββατο θα γίνει γιορτή στην πλατεία του χωριού για όσους αγαπούν τη μουσική.'],
  ['iso-8859-7', 'Άνοιξε η αγορά στην πλατεία του χωριού για όσους αγαπούν τα φρούτα και τη μουσική.'],
  ['koi8-r', 'В следующую субботу на площади будет праздник. Приходите все, кто любит музыку и танцы.'],
];

const FILES = {
  'P100.txt': (text) => text,
  'P100.md': (text) => `# News\n\n${text}\n`,
  'P100.tti': (text) => `DE,${text}\nPN,100\nOL,1,\x1bC${text.slice(0, 30)}\n`,
  'P100.json': (text) => JSON.stringify({ outputLines: [`OL,1,${text.slice(0, 40)}`, `OL,2,${text.slice(40, 80)}`] }),
  'P100.ndjson': (text) => `{"page":100,"sub_page":1}\n${JSON.stringify([['wb', text.slice(0, 40)]])}\n`,
};

describe.each(Object.keys(FILES))('%s', (file) => {
  test.each(PARAGRAPHS)('in %s reads as in UTF-8, and a warning can only name that: %#', (encoding, text) => {
    const bytes = inCodePage(encoding, FILES[file](text));
    const { pages } = readPages(FILES[file](text), { file });
    const guessed = readPages(bytes, { file });
    expect(guessed.pages).toEqual(pages);
    for (const cause of causes(guessed)) expect(cause.toLowerCase()).toContain(`read as ${encoding}`);
    const told = readPages(bytes, { file, encoding });
    expect([told.pages, causes(told)]).toEqual([pages, []]);
  });
});

test('a paragraph is enough to be sure of', () => {
  const [encoding, text] = PARAGRAPHS[2];
  const read = readPages(inCodePage(encoding, text), { file: 'P100.txt' });
  expect([wordsOf(read), read.warnings]).toEqual([text, []]);
});

test.each([
  ['windows-1250', 'Łódź'],
  ['windows-1250', 'čaj'],
  ['windows-1251', 'Да'],
  ['windows-1252', 'Café'],
  ['windows-1253', 'Ναι'],
])('a word in %s, %s, is not: the guess is named, and can be overruled', (encoding, text) => {
  const bytes = inCodePage(encoding, text);
  expect(causes(readPages(bytes, { file: 'P100.txt' }))).toEqual([expect.stringMatching(/read as \S+ \(.+--encoding/)]);
  const told = readPages(bytes, { file: 'P100.txt', encoding });
  expect([wordsOf(told), told.warnings]).toEqual([text, []]);
});

test('Unicode stays Unicode whatever encoding is given, so that a folder can mix the two', () => {
  expect(wordsOf(readPages(Buffer.from('Łódź'), { file: 'P100.txt', encoding: 'cp1251' }))).toBe('Łódź');
});

test('what is said to be UTF-8, or in an unknown encoding, is guessed at like any other', () => {
  const read = (encoding) => readPages(inCodePage('windows-1252', 'Café'), { file: 'P100.txt', encoding });
  expect([wordsOf(read('utf-8')), causes(read('utf-8')).length]).toEqual(['Café', 1]);
  expect(causes(read('klingon'))).toEqual([expect.stringMatching(/^"klingon" is not a known encoding/)]);
});

test('pound signs from DOS are not taken for sure as French', () => {
  const bytes = Buffer.from(
    'The tickets are \x9c5 for adults and \x9c2 for children, or \x9c10 for the family.',
    'latin1',
  );
  expect(causes(readPages(bytes, { file: 'P100.txt' }))).toHaveLength(1);
});

test('UTF-16 with no mark and no ASCII needs its name', () => {
  expect(wordsOf(readPages(Buffer.from('Привет', 'utf16le'), { file: 'P100.txt', encoding: 'utf-16le' }))).toBe(
    'Привет',
  );
});

test('a stray byte in UTF-8 does not spoil the rest', () => {
  const read = readPages(Buffer.concat([Buffer.from('Łódź, caf'), Buffer.from([0xe9])]), { file: 'P100.txt' });
  expect([wordsOf(read), causes(read)]).toEqual(['Łódź, café', [expect.stringMatching(/some bytes are not UTF-8/)]]);
});

test('the settings file is decoded too', () => {
  const bytes = inCodePage('windows-1250', '{"title": "Łódź"}');
  const read = readCollection([{ path: 'edgefax.json', named: true, read: () => bytes }], { encoding: 'cp1250' });
  expect([read.settings, read.warnings]).toEqual([{ title: 'Łódź' }, []]);
});

test('a feed’s own declaration comes before its server’s charset', () => {
  const feed = (declaration) =>
    inCodePage('windows-1250', `${declaration}<rss><channel><item><title>Łódź</title></item></channel></rss>`);
  const titleOf = (bytes, encoding) => readFeed(bytes, { encoding }).stories[0].title;
  expect(titleOf(feed('<?xml version="1.0" encoding="windows-1250"?>'), 'iso-8859-1')).toBe('Łódź');
  expect(titleOf(feed(''), 'windows-1250')).toBe('Łódź');
});
