// The text of an `OL` line: a row's codes, with attributes in any of three spellings.

import { mosaicModeAfter } from '../model/attributes.ts';
import { COLUMNS, SPACE } from '../model/frame.ts';
import { blocksOf, codeOfBlocks } from './sextants.ts';

const ESC = 0x1b;

export interface OutputLine {
  /** Padded or cut to 40. */
  codes: Uint8Array;
  /** How many cells the text gave. */
  length: number;
  /** Whether anything but spaces lay beyond column 39. */
  overflows: boolean;
  /** Characters outside the seven-bit range, each with its column. Their cells hold spaces. */
  loose: { column: number; char: string }[];
}

/** Attributes may be ESC and the code plus 0x40, the code plus 0x80, or bare. */
export function parseOutputLine(text: string): OutputLine {
  const line: OutputLine = { codes: new Uint8Array(COLUMNS).fill(SPACE), length: 0, overflows: false, loose: [] };
  const chars = Array.from(text);
  let mosaic = false;
  for (let index = 0; index < chars.length; index++) {
    let code = chars[index].charCodeAt(0);
    const next = chars[index + 1]?.charCodeAt(0) ?? 0;
    if (code === ESC && next >= 0x40 && next < 0x60) {
      code = next - 0x40;
      index++;
    } else if (code >= 0x80 && code <= 0xa0) code &= 0x7f;
    else if (code >= 0x80) {
      const blocks = mosaic ? blocksOf(chars[index]) : undefined;
      if (blocks !== undefined) code = codeOfBlocks(blocks);
    }
    const column = line.length++;
    if (column >= COLUMNS) line.overflows ||= code !== SPACE;
    else if (code >= 0x80) line.loose.push({ column, char: chars[index] });
    else line.codes[column] = code;
    mosaic = mosaicModeAfter(code, mosaic);
  }
  return line;
}

/** Codes as line text, with attributes as ESC and the code plus 0x40: the spelling that survives any transport. */
export function formatOutputLine(codes: Uint8Array): string {
  let text = '';
  for (const code of codes) text += code < SPACE ? String.fromCharCode(ESC, code + 0x40) : String.fromCharCode(code);
  return text;
}
