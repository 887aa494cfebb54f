import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { defaultSettings, FORMATS } from '@edgefax/core';
import { expect, test } from 'vitest';
import { ROOT } from './support/files.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const DOCS = readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []));

test('the table of formats is the one in the code', () => {
  const rows = FORMATS.map(
    (format) =>
      `| \`${format.name}\` | ${format.read ? 'yes' : ''} | ${format.write ? 'yes' : ''} | ${format.summary} |`,
  );
  expect(read('docs/formats.md')).toContain(`| Format | Read | Written | Is |\n|-|-|-|-|\n${rows.join('\n')}\n\n`);
});

test('every setting is explained', () => {
  expect(Object.keys(defaultSettings('x')).filter((name) => !read('docs/settings.md').includes(`\`${name}\``))).toEqual(
    [],
  );
});

test('every path in the architecture is there', () => {
  const paths = read('docs/architecture.md').match(/\b(packages|workers|scripts|test)\/[\w/.-]*\w/g);
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test('every link leads to a file, and the README lists every page', () => {
  const broken = ['README.md', ...DOCS].flatMap((doc) =>
    [
      ...read(doc)
        .replace(/^```.*?^```|`[^`\n]*`/gms, '')
        .matchAll(/\]\((?!http|#)([^)#]+)/g),
    ]
      .map(([, link]) => join(dirname(doc), link))
      .filter((path) => !existsSync(join(ROOT, path))),
  );
  expect([broken, DOCS.filter((doc) => !read('README.md').includes(`(${doc})`))]).toEqual([[], []]);
});
