import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder } from './files.ts';

/** A repository with a commit, a day apart from 1 January, for each set of changes. A null deletes a file. */
export function repositoryIn(year, ...commits) {
  const path = folder();
  const settings = ['user.name=test', 'user.email=test@example.org', 'commit.gpgsign=false'].flatMap((each) => [
    '-c',
    each,
  ]);
  const git = (...args) => execFileSync('git', ['-C', path, ...settings, ...args]);
  git('init', '-q');
  for (const [index, files] of commits.entries()) {
    for (const [name, content] of Object.entries(files))
      if (content === null) rmSync(join(path, name));
      else writeFileSync(join(path, name), content);
    git('add', '-A');
    git('commit', '-qm', 'Change', `--date=${year}-01-0${index + 1}T12:00:00Z`);
  }
  return path;
}

export const repositoryOf = (...commits) => repositoryIn(2020, ...commits);
