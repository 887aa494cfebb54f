import { statSync } from 'node:fs';
import type { ReadOptions } from '@edgefax/core/formats';
import { collect, namedIn, type Reading, readInputFile } from '@edgefax/core/internal';
import { inputFile } from '../files/read-folders.ts';
import { type Found, walk } from '../files/walk.ts';
import { isArchive, linesOf, type Streamed, sendArchive } from './archive.ts';
import type { Findings } from './report.ts';
import { checkSettings } from './settings.ts';
import type { Uploader } from './uploader.ts';

function stampOf({ path }: Found): string {
  try {
    const { mtimeMs, ctimeMs, size, ino } = statSync(path);
    return [mtimeMs, ctimeMs, size, ino].join();
  } catch {
    return '';
  }
}

/** Files and folders that are sent to a service. Sent again, only what has changed is read and goes. */
export class Folders {
  private readonly paths: string[];
  private readonly options: ReadOptions;
  private known = new Map<string, { stamp: string; readings: Reading[]; archive?: Streamed & { ids: string[] } }>();
  /** By page, the files that it came from. */
  private sent = new Map<string, string>();
  private settings = '{}';

  constructor(paths: string[], options: ReadOptions) {
    this.paths = paths;
    this.options = options;
  }

  /** Changes whenever any of the files does. */
  stamp(): string {
    return [...walk(this.paths)].map((found) => `${found.path} ${stampOf(found)}`).join('\n');
  }

  /** With `isEverything`, a page has only the frames in the files. */
  async send(uploader: Uploader, isEverything: boolean): Promise<Findings[]> {
    const known: typeof this.known = new Map();
    const fresh: string[] = [];
    const archives: string[] = [];
    for (const found of walk(this.paths)) {
      const stamp = stampOf(found);
      const before = this.known.get(found.path);
      if (before?.stamp === stamp) known.set(found.path, before);
      else if ((this.options.format ?? 'ndjson') === 'ndjson' && isArchive(found.path)) {
        known.set(found.path, { stamp, readings: [] });
        archives.push(found.path);
      } else {
        known.set(found.path, { stamp, readings: readInputFile(inputFile(found), this.options) });
        fresh.push(found.path);
      }
    }
    const { pages, settings, ...found } = collect(
      [...known.values()].flatMap(({ readings }) => readings),
      isEverything,
    );
    checkSettings(found);
    const isNew = JSON.stringify(settings) !== this.settings;
    if (isNew) await uploader.configure(settings);

    const sent = new Map(pages.map(({ id, files }) => [id, files.join()]));
    const freshFiles = new Set(fresh);
    const isFresh = (file = ''): boolean => freshFiles.has(file) || freshFiles.has(file.replace(/(\.zip)\/.*/i, '$1'));
    const due = pages.filter(({ id, files }) => files.some(isFresh) || this.sent.get(id) !== sent.get(id));
    for (const page of due) await uploader.add(page);
    for (const path of archives) {
      const archive = await sendArchive(() => linesOf(path), { ...this.options, file: path }, uploader);
      known.set(path, {
        stamp: known.get(path)?.stamp ?? '',
        readings: [],
        archive: { ...archive, ids: [...uploader.offered] },
      });
    }
    await uploader.flush();
    for (const id of [...sent.keys(), ...[...known.values()].flatMap(({ archive }) => archive?.ids ?? [])])
      uploader.offered.add(id);
    // A file that is named for a page, and is too damaged to be recognised, still keeps that page from being pruned.
    for (const file of found.ignored) uploader.keptFromPrune.add(namedIn(file).page);
    [this.known, this.sent, this.settings] = [known, sent, JSON.stringify(settings)];
    return [
      {
        ...found,
        settings: isNew ? settings : {},
        warnings: found.warnings.filter(({ file }) => isFresh(file)),
        ignored: found.ignored.filter(isFresh),
      },
      { hasAllPages: !pages.some(({ isCutShort }) => isCutShort) },
      ...[...known].flatMap(([path, { archive }]) =>
        archive ? [archives.includes(path) ? archive : { hasAllPages: archive.hasAllPages }] : [],
      ),
    ];
  }
}
