import { expect, test } from 'vitest';
import { pageOf } from '../../../../test/support/pages.ts';
import { readCollection, readPages, writePage } from '../index.ts';

const DRAWING = pageOf('777', { 1: '\x11\x7f' });
const URL = writePage(DRAWING, 'edittf');
const SENTENCES = 'We meet on Tuesday.\n\nBring a pencil.\n\n';
const QUOTED = {
  edittf: `See [the drawing](${URL}) first.\n`,
  ol: 'OL,1,Hello\n',
  tti: '```\nPN,77700\nOL,1,Hello\n```\n',
  ndjson: '{"page":777,"sub_page":1}\n[["wb","Hello"]]\n',
};

function guess(text, options) {
  const { format, pages, warnings } = readPages(text, { defaultPage: '300', ...options });
  return [format, pages[0].id, ...warnings.map(({ cause }) => cause).filter((cause) => cause.includes('--format'))];
}

test.each(Object.keys(QUOTED))('prose that quotes %s is prose, where its name or its heading says so', (format) => {
  const text = SENTENCES + QUOTED[format];
  expect(guess(text, { file: 'a.md' })).toEqual(['markdown', '300']);
  expect(guess(text, { contentType: 'text/markdown; charset=utf-8' })).toEqual(['markdown', '300']);
  expect(guess(`# Art club\n\n${text}`)).toEqual(['markdown', '300']);
  expect(guess(text, { file: 'a.txt' })).toEqual(['txt', '300', expect.stringContaining(`--format ${format} `)]);
});

test.each(Object.keys(QUOTED))('where nothing says so, %s is read with a warning of what is left out', (format) => {
  const text = SENTENCES + SENTENCES + QUOTED[format];
  for (const file of [undefined, `a.${format}`])
    expect(guess(text, { file })).toEqual([format, expect.any(String), expect.stringMatching(/leaves out most/)]);
  expect(guess(text, { format })).toHaveLength(2);
});

test.each([
  ['a heading and a URL', `# Ours\n\n${URL}\n`, 'a.md', 'markdown'],
  ['a link alone', `[Ours](${URL})\n`, 'a.md', 'markdown'],
  ['a sentence and a whole page', `Type this:\n\n${'OL,1,a\n'.repeat(20)}`, 'a.md', 'markdown'],
  ['a sentence and some JSON', `Send this:\n\n\`\`\`\n${writePage(DRAWING, 'json')}\n\`\`\`\n`, 'a.md', 'markdown'],
  ['a new page, then words', '\fWords\n', 'a.txt', 'txt'],
  ['a URL alone', `${URL}\n`, 'a.md', 'edittf'],
  ['a title and a URL', `Ours\n${URL}\n`, 'a.txt', 'edittf'],
  ['URLs with labels', `First page: ${URL}\n2. <${URL}>\n`, 'a.txt', 'edittf'],
  ['a Windows shortcut', `[InternetShortcut]\r\nURL=${URL}\r\n`, 'a.url', 'edittf'],
  ['a title and a page', 'Ours\nPN,300\nOL,1,a\n', 'a.txt', 'tti'],
  ['a comment and a page', '# Ours\nPN,300\nOL,1,a\n', undefined, 'tti'],
  ['a heading and a page with attributes', '# Ours\nPN,300\nOL,1,\x1bAa\n', 'a.md', 'tti'],
  ['a page under the name of its rows', 'PN,300\nOL,1,a\n', 'a.ol', 'tti'],
  ['rows that hold a URL', `OL,1,a\n${URL}\n`, 'a.edittf', 'edittf'],
])('%s: %#', (_, text, file, format) => {
  expect(guess(text, { file })).toEqual([format, expect.any(String)]);
});

test('a paragraph is no title', () => {
  expect(guess(`${'We meet on Tuesday. '.repeat(5)}\n\n${URL}\n`, { file: 'a.txt' })).toEqual([
    'txt',
    '300',
    expect.stringContaining('--format edittf'),
  ]);
});

test('in a folder, files that only mention a page are left out', () => {
  const files = {
    'README.md': `# Ours\n\n${QUOTED.edittf}`,
    'notes.txt': SENTENCES + QUOTED.tti,
    'index.html': `<p>Ours</p>\n<a href="${URL}">Look</a>\n`,
    'a.js': `const ours = '${URL}';`,
    'P300.md': SENTENCES + QUOTED.edittf,
    'links.txt': URL,
  };
  const { pages, ignored } = readCollection(
    Object.entries(files).map(([path, text]) => ({ path, named: false, read: () => Buffer.from(text) })),
  );
  expect([pages.map(({ id }) => id), ignored]).toEqual([
    ['300', '777'],
    ['README.md', 'notes.txt', 'index.html', 'a.js'],
  ]);
});
