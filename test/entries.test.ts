// The entries of the packages, as they are published.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../packages/core/package.json' with { type: 'json' };
import { ROOT } from './support/files.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const declarations = (file) => read(`packages/core/dist/${file}.d.ts`);
const JOBS = Object.keys(manifest.exports)
  .filter((path) => !['.', './internal'].includes(path))
  .map((path) => path.slice(2));

/** An entry's values and types, each with the file that declares it and any comment of the entry's own. */
function exportsOf(entry) {
  return [...declarations(entry).matchAll(/export (?:type )?\{(.*?)\} from '\.\/(.*?)\.js'/gs)].flatMap(
    ([, list, file]) =>
      [...list.matchAll(/(\/\*\*.*?\*\/)?\s*(?:type )?(?:\w+ as )?(\w+)/gs)].map(([, comment, name]) => ({
        name,
        file,
        comment,
      })),
  );
}

test.each(JOBS)('every export of /%s has a doc comment', (entry) => {
  const isDocumented = ({ name, file }) =>
    new RegExp(`\\*/\\nexport (declare )?\\w+ ${name}\\b`).test(declarations(file));
  expect(exportsOf(entry).filter((each) => !isDocumented(each))).toEqual([]);
  expect(read('packages/core/README.md')).toContain(`| \`@edgefax/core/${entry}\` |`);
});

test('the main entry is the entries by job but for layouts, and the deprecated exports', () => {
  const lines = [...JOBS.filter((entry) => entry !== 'layouts'), 'deprecated'].map(
    (entry) => `export * from './${entry}.js';`,
  );
  expect(declarations('index').trim().split('\n').sort()).toEqual(lines.sort());
});

test('no export is lost or moved, and no more are deprecated', () => {
  const promised = read('test/promises/core-entries.txt').trim().split('\n');
  const now = [...JOBS, 'deprecated'].flatMap((entry) => exportsOf(entry).map(({ name }) => `${entry} ${name}`));
  expect(promised.filter((line) => !now.includes(line))).toEqual([]);
  expect(now.filter((line) => line.startsWith('deprecated ') && !promised.includes(line))).toEqual([]);
  expect(exportsOf('deprecated').filter(({ comment }) => !comment?.includes('@deprecated'))).toEqual([]);
});

test.each(['sender-sdk', 'packages/embed', 'packages/transmitter'])(
  'the declarations of %s need no other package',
  (name) => {
    const files = readdirSync(join(ROOT, name, 'dist'), { recursive: true }).filter((file) => file.endsWith('.d.ts'));
    const specifiers = files.flatMap(
      (file) => read(`${name}/dist/${file}`).match(/(?<=from |import\()['"][^'"]+/g) ?? [],
    );
    expect(specifiers).not.toEqual([]);
    expect(specifiers.filter((specifier) => !/^.(\.|react\b|node:)/.test(specifier))).toEqual([]);
  },
);
