// A repository's commits, replayed as page history.
import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { ReadOptions } from '@edgefax/core/formats';
import {
  causeOf,
  collect,
  compareNames,
  decodeText,
  Failure,
  isClutter,
  isSettingsFile,
  type Reading,
  readInputFile,
} from '@edgefax/core/internal';
import { inputFile } from '../files/read-folders.ts';
import { walk } from '../files/walk.ts';
import { sendArchive, startsArchive } from './archive.ts';
import type { Findings } from './report.ts';
import type { Uploader } from './uploader.ts';

interface Commit {
  hash: string;
  at: number;
  /** A file that was deleted has no blob. */
  changes: { path: string; blob: string | undefined }[];
}

function git(folder: string, ...args: string[]): Buffer {
  try {
    return execFileSync('git', ['-C', folder, ...args], { maxBuffer: 2 ** 30, stdio: ['ignore', 'pipe', 'pipe'] });
  } catch (error) {
    const said = String((error as { stderr?: Buffer }).stderr ?? '')
      .split('\n')[0]
      .replace(/^fatal: /, '');
    throw new Failure(`git cannot read ${folder}: ${said || `${causeOf(error)}. Is git installed?`}`);
  }
}

/** Oldest first, along the main line. Authors' clocks disagree, so no commit is let come before its parent. */
function commitsOf(folder: string, only: string): Commit[] {
  const flags =
    '--reverse --first-parent --diff-merges=first-parent --root --raw --no-renames --no-abbrev --no-show-signature --relative -z';
  const fields = git(folder, 'log', ...flags.split(' '), '--format=%h %at', '--', `:(literal)${only}`)
    .toString()
    .split('\0');
  const commits: Commit[] = [];
  for (let index = 0; index < fields.length - 1; index++) {
    const [first, second, , blob] = fields[index].trim().split(' ');
    const last = commits[commits.length - 1];
    if (first.startsWith(':'))
      last.changes.push({ path: fields[++index], blob: second.startsWith('100') ? blob : undefined });
    else commits.push({ hash: first, at: Math.max(1000 * Number(second), (last?.at ?? 0) + 1), changes: [] });
  }
  return commits;
}

const idsIn = (readings: Reading[] = []): string[] =>
  readings.flatMap(({ results }) => results.flatMap(({ pages }) => pages.map(({ id }) => id)));

function placeOf(path: string): { isFile: boolean; folder: string; only: string } {
  const isFile = statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  return { isFile, folder: isFile ? dirname(path) : path, only: isFile ? basename(path) : '.' };
}

/** The settings files, zipped too, of the latest commit and, where they have not been committed yet, of the working tree. */
export function readSettings(path: string, { encoding }: ReadOptions): Reading[] {
  const { folder, only } = placeOf(path);
  const blobs = new Map(
    commitsOf(folder, only).flatMap(({ changes }) => changes.map(({ path: file, blob }) => [file, blob] as const)),
  );
  const committed = [...blobs].flatMap(([file, blob]) =>
    blob && !isClutter(file) && !existsSync(join(folder, file))
      ? [{ path: file, named: false, read: () => git(folder, 'cat-file', 'blob', blob) }]
      : [],
  );
  return [...committed, ...[...walk([path])].map(inputFile)]
    .filter((file) => isSettingsFile(file.path) || /\.zip$/i.test(file.path))
    .flatMap((file) => readInputFile(file, { encoding }))
    .filter(({ settings, errors }) => settings.length > 0 || errors.some(({ file = '' }) => isSettingsFile(file)));
}

export async function sendHistory(path: string, options: ReadOptions, uploader: Uploader): Promise<Findings[]> {
  const { isFile, folder, only } = placeOf(path);
  const tree = new Map<string, Reading[]>();
  /** By file, the pages that it had before it was cut short. */
  const pastCut = new Map<string, string[]>();
  const findings: Findings[] = [];
  for (const { hash, at, changes } of commitsOf(folder, only)) {
    const touched = new Set<string>();
    for (const { path: file, blob } of changes.filter(
      (change) => !isClutter(change.path) && !isSettingsFile(change.path),
    )) {
      const bytes = blob === undefined ? undefined : git(folder, 'cat-file', 'blob', blob);
      if (bytes && startsArchive(bytes.subarray(0, 4096), file)) {
        const { text, unicode } = decodeText(bytes);
        const lines = text
          .split(/\r\n|\r|\n/)
          .map((line) => (unicode ? { text: line, unicode } : decodeText(Buffer.from(line, 'latin1'))));
        findings.push(await sendArchive(() => lines, { ...options, file: `${hash}:${file}` }, uploader, at));
        continue;
      }
      const readings = bytes ? readInputFile({ path: file, named: isFile, read: () => bytes }, options) : [];
      const errors = readings.flatMap((reading) => reading.errors);
      // While a file was broken, its pages stay as they were.
      findings.push({ warnings: errors.map((error) => ({ ...error, file: `${hash}:${file}` })) });
      if (errors.length > 0) continue;
      const had = [...idsIn(tree.get(file)), ...(pastCut.get(file) ?? [])];
      const isCutShort = readings.some(({ results }) => results.some((result) => result.isCutShort));
      pastCut.set(file, isCutShort ? had : []);
      for (const id of [...(isCutShort ? [] : had), ...idsIn(readings)]) touched.add(id);
      tree.set(file, readings);
    }
    const involved = [...tree]
      .filter(([, readings]) => idsIn(readings).some((id) => touched.has(id)))
      .sort(([a], [b]) => compareNames(a, b));
    for (const page of collect(
      involved.flatMap(([, readings]) => readings),
      true,
    ).pages)
      if (touched.delete(page.id)) await uploader.add({ ...page, at });
    for (const id of touched) await uploader.delete(id, at);
  }
  const { pages, ...latest } = collect([...tree.values()].flat());
  return [...findings, { ...latest, hasAllPages: !pages.some(({ isCutShort }) => isCutShort) }];
}
