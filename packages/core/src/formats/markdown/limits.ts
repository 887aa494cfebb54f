// Markdown on which the lexer would take too long is refused first.
import { FormatError } from '../../model/warnings.ts';

/** The lexer's time grows with the square of a list item's lines. */
const MAX_ITEM_LINES = 200;

function checkItems(text: string): void {
  let length: number | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    if (/^[>\s]{0,100}([-*+]|\d{1,9}[.)])[ \t]/.test(line)) length = 0;
    else if (line === '' || length === undefined) length = undefined;
    else if (++length > MAX_ITEM_LINES)
      throw new FormatError(`an item of a list runs on for over ${MAX_ITEM_LINES} lines: put a blank line after it`, {
        line: index + 1,
        limit: true,
      });
  }
}

/** From each comment that is never closed, the lexer looks to the end of the text. */
const MAX_OPEN_COMMENTS = 100;

function checkComments(text: string): void {
  const open = text.split('-->').reduce((sum, part) => sum + Math.max(0, part.split('<!--').length - 2), 0);
  if (open > MAX_OPEN_COMMENTS)
    throw new FormatError(`over ${MAX_OPEN_COMMENTS} of its <!-- have no -->`, { limit: true });
}

/** The lexer fills out every row of a table to the width of its heading. */
const MAX_CELLS = 200_000;

function checkTables(text: string): void {
  let [columns, cells] = [0, 0];
  for (const line of text.split('\n')) {
    if (line.trim() === '') columns = 0;
    else if (/^[>\s|:-]+$/.test(line)) columns = Math.max(columns, line.split('|').length - 1);
    cells += columns;
    if (cells > MAX_CELLS) throw new FormatError(`its tables have over ${MAX_CELLS} cells`, { limit: true });
  }
}

export function checkLimits(text: string): void {
  if (/^[>\s*+-]{100}\S/m.test(text.replace(/[-*]{3,}|\n{2,}/g, '\n.')))
    throw new FormatError('the Markdown is nested too deeply');
  checkItems(text);
  checkTables(text);
  checkComments(text);
}
