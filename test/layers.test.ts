import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from './support/files.ts';

const architecture = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');

/** The folders in the diagram that is headed by a path, from the top down. */
function layersOf(root) {
  const diagram = architecture.split(`\`\`\`\n${root}\n`)[1].split('```')[0];
  return [...diagram.matchAll(/^[│▼] (\w+)/gm)].map(([, folder]) => folder);
}

/** Each relative import in the source, whether of values or of types, as two paths from the root. */
function importsIn(root) {
  const files = readdirSync(root, { recursive: true }).filter((file) => /(?<!\.test)\.ts$/.test(file));
  return files.flatMap((from) =>
    [...readFileSync(join(root, from), 'utf8').matchAll(/(?:from |import ?\(?)'(\.[^']+)\.ts'/g)].map(([, path]) => ({
      from,
      to: relative(root, join(root, dirname(from), `${path}.ts`)),
    })),
  );
}

describe.each(['packages/core/src', 'workers/src'])('%s', (path) => {
  const root = join(ROOT, path);
  const layers = layersOf(path);
  // Files outside the folders are entry points, which stand above them all.
  const depthOf = (file) => layers.indexOf(file.split(sep)[0]);

  test('has the folders that architecture.md draws', () => {
    const folders = readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    expect(folders.map(({ name }) => name).sort()).toEqual(layers.toSorted());
  });

  test('has no import that runs upward', () => {
    const imports = importsIn(root);
    expect(imports.some(({ from, to }) => depthOf(from) >= 0 && depthOf(to) > depthOf(from))).toBe(true);
    expect(imports.filter(({ from, to }) => depthOf(to) < depthOf(from))).toEqual([]);
  });
});
