import { printable } from '../../model/warnings.ts';
import type { Source } from '../format.ts';
import { WINDOWS_1252 } from '../syntax/encoding.ts';
import { splitLines } from '../syntax/lines.ts';

export interface Command {
  /** Two capital letters, or none if the file stops before their comma. */
  name: string;
  value: string;
  line: number;
  /** False if the file stops without ending this line. */
  ended: boolean;
}

const COMMAND = /^[ \t]*([a-z]{2})[ \t]*,/i;
const KNOWN = /^[ \t]*(PN|SC|PS|CT|OL|FL|RE|PF|DE|DS|SP|MS|RD|WL|FN)[ \t]*,/i;
const OUTPUT_LINE = /^[ \t]*OL[ \t]*,/i;

/**
 * Attributes saved as 80-9F turn into Windows-1252 punctuation when a text editor converts the file to Unicode, and
 * those that Windows-1252 lacks into U+FFFD. Daggers and florins in a file with no other attributes give that away.
 */
function restoreAttributes(text: string, source: Source): string {
  if (/[\x00-\x08\x0e-\x1f\x80\x82-\x8c]/.test(text)) return text;
  const rows = text.split(/[\r\n]/).filter((line) => OUTPUT_LINE.test(line));
  if (!rows.some((row) => /[†‡ƒˆ\x81\x8d\x9d]|^[^,]*,[^,]*,‚/.test(row))) return text;
  const guess = text.includes('\ufffd') ? ', and the lost ones (U+FFFD) guessed as red or new background' : '';
  const line = text.slice(0, text.search(/[†‡ƒˆ‚\x81\x8d\x9d]/)).split('\n').length;
  source.warn(`attributes were saved as Windows-1252 punctuation such as † and ‡; they are restored${guess}`, line);
  return text.replace(/^[ \t]*OL.*/gim, (row) =>
    row
      .replace(/[^\x00-\xff]/g, (char) =>
        WINDOWS_1252.includes(char) ? String.fromCharCode(0x80 + WINDOWS_1252.indexOf(char)) : char,
      )
      .replace(/([\x80-\x87\x90-\x97])?\ufffd/g, (_, colour?: string) => (colour ? `${colour}\x9d` : '\x81')),
  );
}

/** The command lines of a .tti file. Text above the first is a title; other stray text gets a warning. */
export function* commandsOf(source: Source): Generator<Command> {
  const { text, unicode } = source.decoded;
  let begun = false;
  for (const line of splitLines(unicode ? restoreAttributes(text, source) : text, OUTPUT_LINE, KNOWN)) {
    const match = COMMAND.exec(line.text);
    if (!match && !line.ended && begun && /^[ \t]*[a-z]{1,2}$/i.test(line.text)) {
      yield { name: '', value: '', line: line.number, ended: false };
    } else if (!match) {
      const isComment = /^\s*([;#]|$)/.test(line.text);
      if (begun && !isComment)
        source.warn(`"${printable(line.text, 30)}" is not a command, and is left out`, line.number);
    }
    if (!match) continue;
    begun ||= KNOWN.test(line.text);
    const command = {
      name: match[1].toUpperCase(),
      value: line.text.slice(match[0].length),
      line: line.number,
      ended: line.ended,
    };
    const joined =
      command.name === 'OL' || command.name === 'DE' ? null : /^([\w,]{1,40}?)OL,(\d\d?,.*)$/s.exec(command.value);
    if (joined) {
      source.warn(`${command.name} and OL share a line; both are read`, line.number);
      yield { ...command, value: joined[1] };
      yield { ...command, name: 'OL', value: joined[2] };
    } else yield command;
  }
}
