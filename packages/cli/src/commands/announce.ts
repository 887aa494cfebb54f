import { createInterface } from 'node:readline';
import { hasStatus, Refusal } from '@edgefax/client';
import type { Caption } from '@edgefax/core/air';
import { Failure, printable } from '@edgefax/core/internal';
import { stopSignal } from '@edgefax/transmitter';
import { Command, InvalidArgumentError, Option } from 'commander';
import { serviceFor } from '../client.ts';
import {
  encodingOption,
  isoTime,
  positiveNumber,
  type ServerFlags,
  serviceName,
  withExamples,
  withServer,
} from '../flags.ts';
import { playCues } from '../subtitles/play.ts';
import { readSubtitles } from '../subtitles/read.ts';
import { count, say } from '../terminal.ts';

interface Flags extends ServerFlags {
  service: string;
  seconds?: number;
  start?: string;
  duration: number;
  clear?: boolean;
  file?: string;
  from?: number;
  encoding?: string;
}

/** Milliseconds, from seconds, `12:30` or `1:02:30.5`. */
function placeInFilm(text: string): number {
  if (!/^(\d+:){0,2}\d+([.,]\d+)?$/.test(text)) throw new InvalidArgumentError('It must be like 90, 12:30 or 1:02:30.');
  return 1000 * text.split(':').reduce((seconds, part) => 60 * seconds + Number(part.replace(',', '.')), 0);
}

async function playFile(file: string, flags: Flags): Promise<void> {
  const { from = 0, encoding } = flags;
  const cues = (await readSubtitles(file, encoding)).filter(({ end }) => end > from);
  if (cues.length === 0) throw new Failure(`The captions of ${file} are over by then.`);
  const service = serviceFor(flags);
  const send = async (body: Caption): Promise<void> => {
    await service.call('POST', '/captions', { body });
  };
  // A wrong token or service is found now, and not at the first words, which may be minutes away.
  await send({ text: '', seconds: 1 });
  say(`Playing ${count(cues.length, 'caption')}. Ctrl-C stops.`);
  const sendOrSkip = (body: Caption): Promise<void> =>
    send(body).catch((error) => {
      if (error instanceof Refusal && [401, 403, 404].includes(error.status)) throw error;
      say(`skipped: "${printable(body.text, 30)}": ${error.message}`);
      process.exitCode = 1;
    });
  await playCues(cues, from, sendOrSkip, stopSignal());
}

async function caption(text: string | undefined, flags: Flags): Promise<void> {
  if (flags.file !== undefined && text === undefined) return playFile(flags.file, flags);
  if (flags.file !== undefined || text === undefined) throw new Failure('Give either the caption’s text or --file.');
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
    .argument('[TEXT]', 'empty to take it down, or - for each line of standard input')
    .requiredOption('--service <S>', 'the service', serviceName)
    .option('--seconds <N>', 'how long it stays; 6 unless given', positiveNumber)
    .addOption(new Option('--file <FILE>', 'play the captions of an SRT or WebVTT file').conflicts('seconds'))
    .option('--from <TIME>', 'with --file, where in the film to start, such as 12:30', placeInFilm)
    .addOption(encodingOption())
    .action(caption);
  return withExamples(withServer(command), [
    'edgefax caption "Dinner is ready" --service home',
    'edgefax caption --file film.srt --service home',
  ]);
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
