import type { LineCount } from '../format.ts';
import type { DecodedText } from './encoding.ts';

export interface Line {
  /** From 1, as an editor counts. */
  number: number;
  text: string;
  /** False for a last line with no line ending. */
  ended: boolean;
}

/**
 * Splits text with any line endings. Bare attributes include CR (double height) and LF (end box), so where a line
 * matches `mayHoldCodes`, a break unlike the file's usual one stays part of it, unless what follows matches `starts`.
 */
export function splitLines(text: string, mayHoldCodes: RegExp, starts: RegExp): Line[] {
  const parts = text.split(/(\r{0,2}\n|\r)/);
  const counts = new Map<string, number>();
  for (let index = 1; index < parts.length; index += 2) {
    if (starts.test(parts[index + 1])) counts.set(parts[index], (counts.get(parts[index]) ?? 0) + 1);
  }
  const usual = [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? (text.includes('\r\n') ? '\r\n' : '\n');
  const lines: Line[] = [];
  let open = false;
  let pending = '';
  for (let index = 0; index < parts.length; index += 2) {
    const before = parts[index - 1];
    const part = parts[index];
    const ended = index + 1 < parts.length;
    const last = lines[lines.length - 1];
    if (open && before !== usual && before.length === 1 && !starts.test(part)) {
      pending += before;
      if (part === '') continue;
      last.text += pending + part;
      last.ended = ended;
    } else {
      lines.push({ number: lines.length + 1, text: part, ended });
      open = mayHoldCodes.test(part);
    }
    pending = '';
  }
  return lines;
}

/** How a text starts is enough to tell what it is. */
const COUNTED_CHARACTERS = 1 << 16;

/** Counts lines by whether a reader `uses` them. Blank ones and comments are not counted. */
export function countLines({ text }: DecodedText, uses: (line: string) => boolean): LineCount {
  const lines = text
    .slice(0, COUNTED_CHARACTERS)
    .split(/[\r\n]+/)
    .filter((line) => !/^\s*([;#]|$)/.test(line) || uses(line));
  const used = lines.filter(uses).length;
  return { used, unused: lines.length - used };
}
