import { printable } from '../../model/warnings.ts';
import type { LineCount, Source } from '../format.ts';
import { CONTROL_CODE, WINDOWS_1252 } from '../syntax/encoding.ts';
import { countLines, type Line, splitLines } from '../syntax/lines.ts';
import { HighBytes } from './high-bytes.ts';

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
/** An output line, which may follow another command on its line: all up to its row's text, and that. */
const ROW = /^([ \t]*(?:[a-z]{2},[\w,]{1,40}?)?OL[ \t]*,[ \t]*\d+[ \t]*,)(.*)$/is;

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

/** Double height and end box, saved bare, look like line endings; what follows them has other attributes, as a rule. */
export function countCommands({ decoded }: Source): LineCount {
  return countLines(decoded, (line) => KNOWN.test(line) || CONTROL_CODE.test(line));
}

function inUnicode({ text, number }: Line, highBytes: HighBytes): string {
  const [, start, row] = ROW.exec(text) ?? [];
  if (start) return start + highBytes.row(row, number);
  // Editors' bookkeeping is not kept, so its letters are not worth a warning.
  return /^[ \t]*DE/i.test(text) ? highBytes.words(text, number) : text;
}

/** The command lines, in Unicode, of a .tti file. Text above the first is a title; other stray text gets a warning. */
export function* commandsOf(source: Source): Generator<Command> {
  const { text, unicode } = source.decoded;
  const lines = splitLines(unicode ? restoreAttributes(text, source) : text, OUTPUT_LINE, KNOWN);
  const highBytes = unicode
    ? undefined
    : new HighBytes(
        source,
        lines.flatMap((line) => ROW.exec(line.text)?.[2] ?? []),
      );
  let begun = false;
  for (const line of lines) {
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
      value: (highBytes ? inUnicode(line, highBytes) : line.text).slice(match[0].length),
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
