// An earlier release's source, as a baseline. It comes out of git, so a folder with no history has none.
import { spawnSync } from 'node:child_process';
import { cpSync, globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './setting.ts';

/** The last commit that drew only Levels 1 and 1.5. */
export const BEFORE_LEVELS = 'f0e4d5c';

type Entry = string | Record<string, string>;

/** Aliases that have a bundler take some packages as they were at a commit. Undefined if git has no such commit. */
export function packagesAt(commit: string, names: string[]): Record<string, string> | undefined {
  const folder = scratchFolder();
  const archive = spawnSync(
    'git',
    ['archive', commit, 'tsconfig.base.json', ...names.map((name) => `packages/${name}`)],
    {
      maxBuffer: 1 << 28,
    },
  );
  if (archive.status !== 0) return undefined;
  spawnSync('tar', ['-x', '-C', folder], { input: archive.stdout });
  const aliases: Record<string, string> = {};
  for (const name of names) {
    const root = join(folder, 'packages', name);
    for (const file of globSync(`packages/${name}/src/**/*.generated.ts`)) cpSync(file, join(folder, file));
    const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
      exports: Record<string, Entry>;
    };
    for (const [path, entry] of Object.entries(exports))
      aliases[join('@edgefax', name, path)] = join(root, typeof entry === 'string' ? entry : entry['edgefax-source']);
  }
  return aliases;
}
