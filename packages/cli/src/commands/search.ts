import type { ServiceClient } from '@edgefax/client';
import { Failure } from '@edgefax/core/internal';
import { Command } from 'commander';
import { serviceFor } from '../client.ts';
import { type ServerFlags, serviceName, wholeNumber, withExamples, withServer } from '../flags.ts';
import { count, printJson, printTable, progress, say } from '../terminal.ts';

interface Flags extends ServerFlags {
  service: string;
  limit: number;
  rebuild?: boolean;
  json?: boolean;
}

async function rebuildIndex(service: ServiceClient): Promise<number> {
  let pages = 0;
  for await (const answer of service.paged('POST', '/search/rebuild')) {
    pages += answer.pages;
    progress(`Indexed ${count(pages, 'page')}`);
  }
  return pages;
}

async function search(words: string[], flags: Flags): Promise<void> {
  const service = serviceFor(flags);
  if (flags.rebuild) say(`Indexed ${count(await rebuildIndex(service), 'page')}.`);
  else if (words.length === 0) throw new Failure('Give the words to look for.');
  if (words.length === 0) return;
  const found = await service.call('GET', '/search', { limit: flags.limit, q: words.join(' ') });
  if (flags.json) return printJson(found);
  if (found.results.length === 0) return say('No page has all of those words.');
  printTable(found.results.map(({ page, frame, snippet }) => [`${page}/${frame}`, snippet]));
  if (found.next !== null) say('There are more: add a word, or raise --limit.');
}

export function searchCommand(): Command {
  const command = new Command('search')
    .description('find the frames that have all of some words')
    .argument('[WORD...]', 'case and accents do not matter')
    .requiredOption('--service <S>', 'the service to search', serviceName)
    .option('--limit <N>', 'the most to show', wholeNumber(1, 100), 20)
    .option('--rebuild', 'first make the index again from the pages')
    .option('--json', 'print JSON')
    .action(search);
  return withExamples(withServer(command), ['edgefax search --service zdf köln bronzen']);
}
