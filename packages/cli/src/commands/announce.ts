import { createInterface } from 'node:readline';
import { hasStatus } from '@edgefax/client';
import { Failure } from '@edgefax/core/internal';
import { Command } from 'commander';
import { serviceFor } from '../client.ts';
import { isoTime, positiveNumber, type ServerFlags, serviceName, withExamples, withServer } from '../flags.ts';
import { say } from '../terminal.ts';

interface Flags extends ServerFlags {
  service: string;
  seconds?: number;
  start?: string;
  duration: number;
  clear?: boolean;
}

async function caption(text: string, flags: Flags): Promise<void> {
  const service = serviceFor(flags);
  const send = async (line: string): Promise<void> => {
    await service.call('POST', '/captions', { body: { text: line, seconds: flags.seconds } });
  };
  if (text !== '-') return send(text);
  for await (const line of createInterface({ input: process.stdin })) {
    await send(line).catch((error) => {
      if (!hasStatus(error, 422)) throw error;
      say(`skipped: ${error.message}`);
      process.exitCode = 1;
    });
  }
}

async function notice(title: string | undefined, flags: Flags): Promise<void> {
  const service = serviceFor(flags);
  const { start = new Date().toISOString(), duration } = flags;
  if (flags.clear) await service.call('DELETE', '/notice');
  else if (title === undefined) throw new Failure('Give the programme’s title, or --clear.');
  else await service.call('PUT', '/notice', { body: { title, start, duration } });
}

export function captionCommand(): Command {
  const command = new Command('caption')
    .description('show a caption on a service’s subtitle page')
    .argument('<TEXT>', 'empty to take it down, or - for each line of standard input')
    .requiredOption('--service <S>', 'the service', serviceName)
    .option('--seconds <N>', 'how long it stays; 6 unless given', positiveNumber)
    .action(caption);
  return withExamples(withServer(command), ['edgefax caption "Dinner is ready" --service home']);
}

export function noticeCommand(): Command {
  const command = new Command('notice')
    .description('announce a programme: as the PDC label, a newsflash, and on tuned screens')
    .argument('[TITLE]', 'the programme')
    .requiredOption('--service <S>', 'the service', serviceName)
    .option('--start <TIME>', 'now unless given', isoTime)
    .option('--duration <MINUTES>', 'how long it runs', positiveNumber, 60)
    .option('--clear', 'withdraw the notice')
    .action(notice);
  return withExamples(withServer(command), [
    'edgefax notice "The Late Film" --service home --start 2026-12-24T23:00Z --duration 95',
  ]);
}
