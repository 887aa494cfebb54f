// Videotex is text with cursor controls, in which ESC and a letter make one attribute cell. It is handled as strings.

import { formatOutputLine } from '../charsets/output-line.ts';
import { CELLS, COLUMNS, rowOf, SPACE } from '../model/frame.ts';

export const TERMINAL_ROWS = 24;
export const [LEFT, RIGHT, DOWN, UP, CLEAR, RETURN, HOME, CURSOR_ON, CURSOR_OFF] =
  '\x08\x09\x0a\x0b\x0c\x0d\x1e\x11\x14';
/** The key marked # sends this, and it is what shows as # in the English set. */
export const HASH = '_';

const SIZE = TERMINAL_ROWS * COLUMNS;

/** A terminal's screen. Columns wrap to the next row, and the last row to the first. */
export class Videotex {
  readonly codes = new Uint8Array(CELLS).fill(SPACE);
  position = 0;
  isCursorOn = false;
  private isEscaped = false;

  write(text: string): this {
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index) & 0x7f;
      const wasEscaped = this.isEscaped;
      this.isEscaped = code === 0x1b;
      if (code < SPACE) this.control(String.fromCharCode(code));
      else if (!wasEscaped || (code >= 0x40 && code < 0x60)) {
        this.codes[this.position] = wasEscaped ? code - 0x40 : code;
        this.move(1);
      }
    }
    return this;
  }

  private control(char: string): void {
    if (char === CLEAR) this.codes.fill(SPACE);
    if (char === CLEAR || char === HOME) this.position = 0;
    else if (char === LEFT || char === RIGHT) this.move(char === LEFT ? -1 : 1);
    else if (char === UP || char === DOWN) this.move(char === UP ? -COLUMNS : COLUMNS);
    else if (char === RETURN) this.move(-(this.position % COLUMNS));
    else if (char === CURSOR_ON || char === CURSOR_OFF) this.isCursorOn = char === CURSOR_ON;
  }

  private move(cells: number): void {
    this.position = (this.position + cells + SIZE) % SIZE;
  }
}

export function moveTo(row: number, column: number): string {
  return HOME + DOWN.repeat(row) + RIGHT.repeat(column);
}

/** Rows of codes from `first` on, as few bytes as draw them on a clear screen. */
export function videotexOfRows(codes: Uint8Array, first: number, count: number): string {
  let text = '';
  for (let row = first; row < first + count; row++) {
    const cells = rowOf(codes, row);
    let end = COLUMNS;
    while (end > 0 && cells[end - 1] === SPACE) end--;
    text += formatOutputLine(cells.subarray(0, end)) + (end < COLUMNS ? RETURN + DOWN : '');
  }
  return text;
}

/** Text cut and padded to a number of cells, and how many it had before padding. Cursor on and off take no cell. */
export function fitCells(text: string, cells: number): { text: string; length: number } {
  const parts = (text.match(/\x1b[@-_]|[ -\x7f]/g) ?? []).slice(0, cells);
  return { text: parts.join('') + ' '.repeat(cells - parts.length), length: parts.length };
}
