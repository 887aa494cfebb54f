import { setTimeout as sleep } from 'node:timers/promises';
import type { Answer, Args, ServiceRoutes } from '@edgefax/client';
import { READABLE } from '@edgefax/core/formats';
import { Failure } from '@edgefax/core/internal';
import { Command, Option } from 'commander';
import { serviceFor } from '../client.ts';
import { pageId, pageRange, type ServerFlags, serviceName, wholeNumber, withExamples, withServer } from '../flags.ts';
import { count, printJson, printTable, say } from '../terminal.ts';

interface Flags extends ServerFlags {
  service: string;
  pages?: [number, number];
  template?: string;
  format?: Extract<SourceBody, { kind: 'mirror' }>['format'];
  page?: string;
  every?: number;
  allowPrivate?: boolean;
  json?: boolean;
}

type Source = Answer<'GET', '/sources', ServiceRoutes>['sources'][number];
type SourceBody = Args<'PUT', '/sources/{name}', ServiceRoutes>['body'];

const sourcesOf = async (flags: Flags): Promise<Source[]> => (await serviceFor(flags).call('GET', '/sources')).sources;

async function refresh(name: string, flags: Flags, said: string[] = []): Promise<void> {
  let source: Source | undefined = await serviceFor(flags).call('POST', '/sources/{name}/refresh', { name });
  while (source?.status.state === 'working')
    source = (await sleep(300).then(() => sourcesOf(flags))).find((each) => each.name === name);
  if (flags.json) printJson(source);
  if (!source || source.status.state === 'waiting')
    throw new Failure(`${name} was ${source ? 'changed' : 'removed'} meanwhile.`);
  const { error } = source.status;
  if (error !== null) throw new Failure(`${name}: ${error.replace(/\.$/, '')}. It has deleted no page.`);
  for (const warning of source.status.warnings) if (!said.includes(warning)) say(`warning: ${warning}`);
  say(`${name}: ${count(source.status.pages, 'page')}, checked every ${count(source.everyMinutes, 'minute')}.`);
}

async function add(name: string, url: string, flags: Flags): Promise<void> {
  const { pages, template, format, page, every, allowPrivate } = flags;
  if (template && !pages) throw new Failure('--template is for a feed, which needs --pages.');
  const common = { url, everyMinutes: every, allowPrivate };
  const body: SourceBody = pages
    ? { kind: 'feed', first: pages[0], last: pages[1], template, ...common }
    : { kind: 'mirror', format, page, ...common };
  const service = serviceFor(flags);
  await service.call('PUT', '', { body: {} });
  const { warnings = [] } = await service.call('PUT', '/sources/{name}', { name, body });
  for (const warning of warnings) say(`warning: ${warning}`);
  await refresh(name, flags, warnings);
}

async function handBack(page: string, flags: Flags): Promise<void> {
  const { source, error } = await serviceFor(flags).call('POST', '/pages/{page}/hand-back', { page });
  if (flags.json) printJson({ page, source, error });
  say(source ? `Page ${page} belongs to ${source} again.` : `Page ${page} is handed back, and no source needs it now.`);
  if (error) say(`warning: ${source} could not be fetched, and will be tried again: ${error}`);
}

async function list(flags: Flags): Promise<void> {
  const sources = await sourcesOf(flags);
  if (flags.json) return printJson({ sources });
  const rows = sources.map(({ name, url, status }) => [
    name,
    status.pages,
    status.checked ?? 'never',
    status.error ?? status.state,
    url,
  ]);
  printTable([['NAME', 'PAGES', 'CHECKED', 'STATE', 'URL'], ...rows]);
  for (const { name, status } of sources) for (const warning of status.warnings) say(`warning: ${name}: ${warning}`);
}

export function sourceCommand(): Command {
  const source = new Command('source').description('keep pages up to date from feeds and other addresses');
  const command = (usage: string, description: string): Command =>
    withServer(
      source
        .command(usage)
        .description(description)
        .requiredOption('--service <S>', 'the service', serviceName)
        .option('--json', 'print JSON'),
    );
  command('add <NAME> <URL>', 'add or change a source, and fetch it')
    .addOption(
      new Option('--pages <FIRST-LAST>', 'for an RSS or Atom feed: its index, then its stories')
        .argParser(pageRange)
        .conflicts(['format', 'page']),
    )
    .option('--template <P>', 'a page whose style the feed takes', pageId)
    .addOption(new Option('--format <F>', 'for a mirror; detected unless given').choices(READABLE))
    .option('--page <P>', 'for a mirror whose format names no page', pageId)
    .option('--every <MINUTES>', '15 unless given', wholeNumber(1, 10_080))
    .option('--allow-private', 'let the address be on a private network')
    .action(add);
  command('list', 'show how each source last fared').action(list);
  command('refresh <NAME>', 'fetch a source now').action((name: string, flags: Flags) => refresh(name, flags));
  command('hand-back', 'give a page that someone has edited back to its source, which replaces it')
    .argument('<PAGE>', 'the edit stays only in its history', pageId)
    .action(handBack);
  command('remove <NAME>', 'remove a source; what it displaced comes back, and its other pages stay').action(
    async (name: string, flags: Flags) => {
      await serviceFor(flags).call('DELETE', '/sources/{name}', { name });
    },
  );
  return withExamples(source, [
    'edgefax source add science https://example.org/rss.xml --service mine --pages 110-129 --template 109',
    'edgefax source add zdf https://example.org/zdf.ndjson --service zdf --every 480',
  ]);
}
