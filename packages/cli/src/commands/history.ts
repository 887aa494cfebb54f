import { listVersions } from '@edgefax/client';
import { describeAuthor } from '@edgefax/core/internal';
import { Command } from 'commander';
import { serviceFor } from '../client.ts';
import { pageId, type ServerFlags, serviceName, wholeNumber, withExamples, withServer } from '../flags.ts';
import { printJson, printTable, say } from '../terminal.ts';

interface Flags extends ServerFlags {
  service: string;
  restore?: number;
  json?: boolean;
}

async function history(page: string, flags: Flags): Promise<void> {
  const service = serviceFor(flags);
  if (flags.restore !== undefined) {
    const { warnings } = await service.call('POST', '/pages/{page}/restore', {
      page,
      body: { revision: flags.restore },
    });
    for (const { cause } of warnings) say(`warning: ${cause}`);
    say(`Page ${page} is as it was at revision ${flags.restore}.`);
  }
  const versions = await listVersions(service, page);
  if (flags.json) return printJson({ page, versions });
  printTable([
    ['REVISION', 'TIME', 'SUBPAGES', 'AUTHOR'],
    ...versions.map(({ revision, at, frames, author }) => [revision, at, frames || 'deleted', describeAuthor(author)]),
  ]);
}

export function historyCommand(): Command {
  const command = new Command('history')
    .description('list a page’s versions, or bring one back')
    .argument('<PAGE>', 'it may have been deleted', pageId)
    .requiredOption('--service <S>', 'the service', serviceName)
    .option('--restore <REVISION>', 'publish this version again', wholeNumber(1, Number.MAX_SAFE_INTEGER))
    .option('--json', 'print JSON')
    .action(history);
  return withExamples(withServer(command), [
    'edgefax history 100 --service mine',
    'edgefax history 100 --service mine --restore 12',
  ]);
}
