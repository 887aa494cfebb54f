import type { ServiceClient } from '@edgefax/client';
import { listPageIds, Refusal } from '@edgefax/client';
import type { Level } from '@edgefax/core/display';
import { type Format, FormatError, findFormat, settingsSchema, WRITABLE, writeVbitConf } from '@edgefax/core/formats';
import { isEnhanced, SETTINGS_FILE } from '@edgefax/core/internal';
import { findLinked, type PageJson, pageFromJson } from '@edgefax/core/pages';
import { Command, Option } from 'commander';
import { clientFor } from '../client.ts';
import { filesOf, saveFile } from '../files/output.ts';
import { levelOption, type ServerFlags, serviceName, withExamples, withServer } from '../flags.ts';
import { isDamage, possiblePages, unlessDamaged } from '../salvage.ts';
import { count, printJson, progress, say } from '../terminal.ts';

interface Flags extends ServerFlags {
  service: string;
  format: string;
  out: string;
  level?: Level;
  skipSourced?: boolean;
  json?: boolean;
}

/** With its invisible frames, for a caller who may see them. What damage has taken is added to `lost`. */
async function* everyPage(service: ServiceClient, linked: true | undefined, lost: string[]): AsyncGenerator<PageJson> {
  const unpublished = await service.call('GET', '/unpublished').catch((error) => {
    if (isDamage(error)) lost.push('invisible frames');
    else if (!(error instanceof Refusal && error.status < 500)) throw error;
    return [];
  });
  const invisible = new Map(unpublished.map((each) => [each.page, each]));
  const listed = await listPageIds(service).catch(unlessDamaged);
  if (!listed) lost.push('part of the list of pages, so some of these numbers may have had none');
  for (const page of listed ?? (await possiblePages(service))) {
    const found = await service.find('/pages/{page}', { page, linked }).catch((error) => {
      unlessDamaged(error);
      lost.push(page);
    });
    if (!found) continue;
    yield {
      ...found,
      frames: [...found.frames, ...(invisible.get(page)?.frames ?? [])].sort((a, b) => a.number - b.number),
    };
    invisible.delete(page);
  }
  yield* invisible.values();
}

async function exportService(flags: Flags): Promise<void> {
  const { service, out } = flags;
  const client = clientFor(flags);
  const format = findFormat(flags.format) as Format;
  const settings = settingsSchema.strip().parse(await client.service(service).call('GET', ''));
  // A file never makes a private service public; only an admin's request does.
  if (format.read)
    saveFile(
      out,
      SETTINGS_FILE,
      `${JSON.stringify({ ...settings, private: settings.private || undefined }, null, 2)}\n`,
    );
  if (format.name === 'tti') saveFile(out, 'vbit.conf', writeVbitConf(settings));

  const totals = { pages: 0, subpages: 0, files: 0, skipped: 0 };
  const lost: string[] = [];
  const sourced = flags.skipSourced ? (await client.service(service).call('GET', '/sourced')).pages : [];
  for await (const found of everyPage(client.service(service), isEnhanced(flags.level) || undefined, lost)) {
    const id = found.page;
    if (sourced.some(({ page }) => page === id)) continue;
    try {
      const files = filesOf(pageFromJson(found), format, { level: flags.level, findPage: findLinked(found.linked) });
      for (const [name, content] of files) saveFile(out, name, content);
      totals.files += files.length;
      totals.subpages += found.frames.length;
      progress(`Exported ${count(++totals.pages, 'page')}`);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      say(`skipped: page ${id}: ${error.message}`);
      totals.skipped++;
    }
  }
  if (lost.length > 0) say(`skipped, because the server’s database is damaged: ${lost.join(', ')}`);
  totals.skipped += lost.length;
  say(
    `${service}: ${count(totals.pages, 'page')} (${count(totals.subpages, 'subpage')}) written to ${out}; ${totals.skipped} skipped`,
  );
  if (flags.json) printJson({ service, out, ...totals, ...(lost.length > 0 && { lost }) });
  if (totals.skipped > 0) process.exitCode = 1;
}

export function exportCommand(): Command {
  const command = new Command('export')
    .description('write a service’s pages and settings to a folder')
    .requiredOption('--service <S>', 'the service to export', serviceName)
    .addOption(
      new Option('--format <F>', 'json keeps everything; tti, all of teletext').choices(WRITABLE).default('tti'),
    )
    .requiredOption('--out <DIR>', 'made if need be; files of the same names are replaced')
    .addOption(levelOption('how much enhancement to draw, in a format such as png; 1.5 unless given'))
    .option('--skip-sourced', 'leave out the pages that sources make, which importing would take from them')
    .option('--json', 'print the summary as JSON')
    .action(exportService);
  return withExamples(withServer(command), ['edgefax export --service teefax --format tti --out ./backup']);
}
