import { setTimeout as sleep } from 'node:timers/promises';
import type { Client, ServiceClient } from '@edgefax/client';
import { describeRefusedSetting, isFinal, listPageIds } from '@edgefax/client';
import { READABLE } from '@edgefax/core/formats';
import { collect, Failure } from '@edgefax/core/internal';
import { stopSignal } from '@edgefax/transmitter';
import { Command, Option } from 'commander';
import { clientFor } from '../client.ts';
import {
  encodingOption,
  pageId,
  pidOption,
  type ServerFlags,
  serviceName,
  withExamples,
  withServer,
} from '../flags.ts';
import { Folders } from '../import/folders.ts';
import { readSettings, sendHistory } from '../import/git.ts';
import { type Findings, report, type Summary, summarise } from '../import/report.ts';
import { BadSettings, checkSettings } from '../import/settings.ts';
import { Uploader } from '../import/uploader.ts';
import { count, say } from '../terminal.ts';

interface Flags extends ServerFlags {
  service: string;
  format?: string;
  page?: string;
  pid?: number;
  encoding?: string;
  watch?: boolean;
  prune?: boolean;
  force?: boolean;
  dryRun?: boolean;
  git?: boolean;
  json?: boolean;
}

const POLL_MS = 200;
const RETRY_MS = 3000;

/** The service's pages that no source has made. */
async function ownPages(service: ServiceClient): Promise<string[]> {
  if (!(await service.find(''))) return [];
  const pages = await listPageIds(service);
  // Asked afterwards, so that it covers whatever a source has made meanwhile.
  const sourced = await service.find('/sourced');
  if (sourced?.unknown.length) {
    say(
      `Deleting nothing until it is known which pages these sources have made: ${sourced.unknown.join(', ')}. Refresh them.`,
    );
    return [];
  }
  const made = new Set(sourced?.pages.map(({ page }) => page));
  return pages.filter((page) => !made.has(page));
}

async function prune(client: Client, flags: Flags, uploader: Uploader, summary: Summary): Promise<void> {
  const hasAllPages = flags.force ? summary.errors.length === 0 : summary.hasAllPages;
  const gone = (await ownPages(client.service(flags.service))).filter(
    (page) => !uploader.offered.has(page) && !uploader.keptFromPrune.has(page),
  );
  if (gone.length === 0) return;
  if (!hasAllPages || uploader.offered.size === 0) {
    const why = hasAllPages
      ? 'there are no pages in the files at all'
      : 'they may be in what could not be read, or past the end of a file that is cut short';
    return say(`Not deleting ${count(gone.length, 'page')} that the files lack: ${why}.`);
  }
  say(
    `${flags.dryRun ? 'Would delete' : 'Deleting'} ${count(gone.length, 'page')} that the files lack: ${gone.join(', ')}`,
  );
  for (const page of gone) await uploader.delete(page);
}

/** The latest settings come first, since they may say that the whole history is private. */
async function replay(paths: string[], flags: Flags, uploader: Uploader): Promise<Findings[]> {
  const { pages, ...found } = collect(paths.flatMap((path) => readSettings(path, flags)));
  checkSettings(found);
  if (Object.keys(found.settings).length > 0) await uploader.configure(found.settings);
  const findings: Findings[] = [found];
  for (const path of paths) findings.push(...(await sendHistory(path, flags, uploader)));
  return findings;
}

async function importOnce(client: Client, paths: string[], folders: Folders, flags: Flags): Promise<boolean> {
  const uploader = new Uploader(client.service(flags.service), flags);
  const findings = await (flags.git ? replay(paths, flags, uploader) : folders.send(uploader, Boolean(flags.prune)));
  await uploader.flush();
  const unapplied = [...uploader.refusedSettings].map((name) => ({ cause: describeRefusedSetting(name) }));
  const warnings = [...uploader.passedOver, ...uploader.taken, ...unapplied];
  const summary = summarise([...findings, { errors: [...uploader.refused.values()], warnings }]);
  const isEmpty =
    uploader.offered.size + uploader.totals.subpages + summary.errors.length + Object.keys(summary.settings).length ===
    0;
  if (isEmpty && !flags.watch)
    throw new Failure(
      `There are no pages in ${paths.join(', ')}. Edgefax reads ${READABLE.join(', ')}. In a folder, text and Markdown need a name such as P123.txt.`,
    );
  if (flags.page !== undefined && !isEmpty && !uploader.offered.has(flags.page))
    say(`--page ${flags.page} was not used: the files name their own pages.`);
  for (const name of uploader.refusedSettings) delete summary.settings[name as keyof Summary['settings']];
  if (flags.prune) await prune(client, flags, uploader, summary);
  report(flags, uploader, summary);
  return summary.errors.length === 0;
}

/** Polls, because editors save in too many ways for change events to be trusted. A file must be still for one poll. */
async function watch(folders: Folders, publish: () => Promise<unknown>): Promise<void> {
  const stopping = stopSignal();
  let published = folders.stamp();
  let previous = '';
  await publish();
  say('Watching for changes. Ctrl-C stops.');
  while (!stopping.aborted) {
    const started = Date.now();
    const stamp = folders.stamp();
    let pause = POLL_MS + 10 * (Date.now() - started);
    try {
      if (stamp !== published && stamp === previous) published = await publish().then(() => stamp);
    } catch (error) {
      if (!(error instanceof Failure) || isFinal(error)) throw error;
      say(`${error.message} Trying again.`);
      pause = RETRY_MS;
    }
    previous = stamp;
    await sleep(pause, undefined, { signal: stopping }).catch(() => undefined);
  }
}

async function importPaths(paths: string[], flags: Flags): Promise<void> {
  const client = clientFor(flags);
  const folders = new Folders(paths, flags);
  const publish = (): Promise<boolean> => importOnce(client, paths, folders, flags);
  // Settings that are being edited are waited for, as any other file is.
  const outlast = (error: unknown): unknown =>
    error instanceof BadSettings ? say(error.message) : Promise.reject(error);
  if (flags.watch) await watch(folders, () => publish().catch(outlast));
  else if (!(await publish())) process.exitCode = 1;
}

export function importCommand(): Command {
  const command = new Command('import')
    .description('store the pages in files, folders or zips, creating the service if need be')
    .argument('<PATH...>', 'files or folders; a vbit.conf among them becomes the service’s settings')
    .requiredOption('--service <S>', 'the service to fill', serviceName)
    .addOption(new Option('--format <F>', 'detected unless given').choices(READABLE))
    .option('--page <P>', 'the page, for formats that do not name one', pageId)
    .addOption(encodingOption())
    .addOption(pidOption())
    .option('--watch', 'carry on, and publish each file as it is saved')
    .option('--prune', 'delete the pages and frames that the files lack, except those of sources')
    .option('--force', 'take the files to be whole, even if one seems cut short')
    .option('--dry-run', 'say what would change, and change nothing')
    .addOption(new Option('--git', 'import each commit as a version, at its own time').conflicts('watch'))
    .option('--json', 'print the summary as JSON')
    .action(importPaths);
  return withExamples(withServer(command), [
    'edgefax import ./teefax --service teefax',
    'edgefax import drawing.url --page 555 --service mine',
    'edgefax import ./pages --service mine --watch --prune',
    'edgefax import teletext-archive/docs/snapshots/zdf.ndjson --service zdf --git',
  ]);
}
