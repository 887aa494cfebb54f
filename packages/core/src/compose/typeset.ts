import { isInvariant } from '../charsets/tables.ts';
import { COLUMNS, type Frame } from '../model/frame.ts';
import { type LooseCharacter, writeCharacters } from './from-unicode.ts';

/**
 * Writes rows of Unicode text, with attributes as bare codes, into a frame. Unlike in an output line, `#` means # and
 * not whatever code 23 shows. Returns the characters that had to be replaced by look-alikes.
 */
export function typeset(frame: Frame, rows: Iterable<readonly [row: number, text: string]>): LooseCharacter[] {
  const loose: LooseCharacter[] = [];
  for (const [row, text] of rows) {
    for (const [column, char] of Array.from(text).slice(0, COLUMNS).entries()) {
      const isPlain = isInvariant(char);
      frame.codes[row * COLUMNS + column] = isPlain ? char.charCodeAt(0) : 0x20;
      if (!isPlain) loose.push({ row, column, char });
    }
  }
  return writeCharacters(frame, loose);
}
