import { LEVELS } from '@edgefax/core/display';
import {
  encodingNamed,
  MAX_PID,
  PAGE_ID_RULE,
  parseSize,
  parseTime,
  SIZE_RULE,
  serviceNameSchema,
} from '@edgefax/core/internal';
import { isTeletextPage, parsePageId } from '@edgefax/core/pages';
import type { Flag } from '@edgefax/transmitter';
import { type Command, InvalidArgumentError, Option } from 'commander';

export interface ServerFlags {
  url?: string;
  token?: string;
}

export function withServer(command: Command): Command {
  return command
    .addOption(new Option('--url <URL>', 'the server; not needed on the computer that runs it').env('EDGEFAX_URL'))
    .addOption(new Option('--token <TOKEN>', 'not needed there either').env('EDGEFAX_TOKEN'));
}

export function withFlags(command: Command, flags: readonly Flag[]): Command {
  for (const { name, short, value, help } of flags)
    command.option(`${short ? `-${short}, ` : ''}--${name}${value ? ` <${value}>` : ''}`, help);
  return command;
}

export function withExamples(command: Command, examples: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}

export function serviceName(text: string): string {
  const parsed = serviceNameSchema.safeParse(text);
  if (!parsed.success) throw new InvalidArgumentError(`${parsed.error.issues[0].message}.`);
  return parsed.data;
}

export function pageId(text: string): string {
  const id = parsePageId(text);
  if (id === undefined) throw new InvalidArgumentError(`${PAGE_ID_RULE}.`);
  return id;
}

export function pageRange(text: string): [number, number] {
  const [first, last] = /^(\d{1,9})-(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(first <= last && last - first < 1000))
    throw new InvalidArgumentError('It must be a range of pages, such as 110-129.');
  return [first, last];
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most)
      throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
    return Number(text);
  };
}

export function positiveNumber(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}

export function pictureSize(text: string): { width: number; height: number } {
  const size = parseSize(text);
  if (!size) throw new InvalidArgumentError(`It ${SIZE_RULE}.`);
  return size;
}

export function teletextPage(text: string): string {
  const id = parsePageId(text.trim());
  if (id === undefined || !isTeletextPage(id))
    throw new InvalidArgumentError(`"${text}" is not a teletext page, 100 to 8FE.`);
  return id;
}

/** A time as ISO 8601, in UTC unless it gives a zone. */
export function isoTime(text: string): string {
  const time = parseTime(text);
  if (time === undefined) throw new InvalidArgumentError('It must be an ISO 8601 time, such as 2026-12-24T20:00Z.');
  return new Date(time).toISOString();
}

export function pidOption(): Option {
  return new Option('--pid <N>', 'of a transport stream, the teletext to read; found unless given').argParser(
    (text) => {
      if (!/^(0x[0-9a-f]+|\d+)$/i.test(text) || Number(text) > MAX_PID)
        throw new InvalidArgumentError(`It must be a number from 0 to ${MAX_PID}, such as 256 or 0x100.`);
      return Number(text);
    },
  );
}

export function encodingOption(): Option {
  const help = 'what text is in if it is not Unicode, such as windows-1250; guessed unless given';
  return new Option('--encoding <NAME>', help).argParser((text) => {
    const encoding = encodingNamed(text);
    if (!encoding)
      throw new InvalidArgumentError('It must be a name that browsers know, such as windows-1251 or iso-8859-2.');
    return encoding;
  });
}

export function levelOption(help: string): Option {
  return new Option('--level <L>', help).choices(LEVELS);
}
