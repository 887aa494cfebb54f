// Pasted Markdown, a spreadsheet's cells, and text that is too long for its place go through the typesetter.
import { wrap } from '@edgefax/core/compose';
import {
  describeReplaced,
  escapeValue,
  flow,
  isBlank,
  readFrontMatter,
  sectionOf,
  withoutSubcode,
} from '@edgefax/core/internal';
import { COLUMNS, type Frame, ROWS, rowOf } from '@edgefax/core/pages';
import type { Editor } from '../editor.ts';
import { inPlaceOf, withSpliced } from '../subpages.ts';

/** Front matter, a heading, the rule of a table, or a link to a page. */
const MARKDOWN = /^---\n[\w-]+:|^#{1,3} +\S|^\|? *:?-+:? *\|[ :|-]*$|\]\([1-8]\d\d\)/m;
/** Less room than this beneath the cursor is not worth running on from. */
const LEAST_ROWS = 6;

/** A spreadsheet copies its cells with tabs between. */
function tableOf(lines: string[]): string | undefined {
  const rows = lines.map((line) => line.split('\t'));
  const isTable =
    rows.length > 1 &&
    rows[0].length > 1 &&
    rows.every(({ length }) => length === rows[0].length) &&
    rows.some(([first]) => first);
  if (!isTable) return undefined;
  const [head, ...body] = rows.map((cells) => `|${cells.map((cell) => escapeValue(cell.trim())).join('|')}|`);
  return [head, `|${'-|'.repeat(rows[0].length)}`, ...body].join('\n');
}

function markdownOf(text: string): string | undefined {
  const lines = text.replace(/\n$/, '').split('\n');
  if (MARKDOWN.test(text)) return text;
  const isLong = wrap(lines.join('\n'), COLUMNS).length >= ROWS - 1 && lines.some(({ length }) => length > 2 * COLUMNS);
  return tableOf(lines) ?? (isLong ? lines.map((line) => escapeValue(line.trim())).join('\n\n') : undefined);
}

/** The empty rows from one down, above the prompts. */
function roomFrom({ codes }: Frame, top: number): number {
  let row = top;
  while (row < ROWS - 1 && isBlank(rowOf(codes, row))) row++;
  return row - top;
}

/**
 * Returns false for text that is better pasted as it is. It goes in the empty rows at the cursor, and runs on to copies
 * of the subpage. Where there are too few, it goes on new subpages, so nothing is written over.
 */
export function pasteTypeset(editor: Editor, pasted: string): boolean {
  const markdown = editor.selection
    ? undefined
    : markdownOf(pasted.replace(/\r\n?/g, '\n').replace(/[\0-\x08\x0b-\x1f]/g, ' '));
  if (markdown === undefined) return false;
  const notes: string[] = [];
  const [matter, body] = readFrontMatter(markdown, {}, (cause) => notes.push(`The ${cause}.`));
  const section = sectionOf(matter, body);
  const { frame, index, id } = editor;
  const top = Math.max(1, editor.cursor.row);
  const room = roomFrom(frame, top);
  // The typesetter cannot add to a page's X/26, and a masthead or a footer has rows of its own.
  const isWithin =
    room >= LEAST_ROWS && section.area.fixed?.length === 0 && !frame.packets.some(({ row }) => row === 26);
  const area = isWithin ? { frame: withoutSubcode(frame), top, bottom: top + room - 2, margin: '' } : section.area;
  const { frames, replaced } = flow([{ ...section, area }]);
  const isInPlace = isWithin || (isBlank(frame.codes.subarray(COLUMNS)) && frame.packets.length === 0);
  const made = frames.map((each) => inPlaceOf(frame, { ...each, number: frame.number }, id));
  const first = isInPlace ? index : index + 1;
  editor.editPage((page) => withSpliced(page, first, Number(isInPlace), made), first);
  if (!isInPlace) notes.unshift('It starts on a new subpage, so that the other is not disturbed.');
  if (frames.length > 1) notes.unshift(`It runs to ${frames.length} subpages.`);
  if (replaced.length > 0) notes.push(`Some of it is changed: ${describeReplaced(replaced)}.`);
  editor.say(editor.note || notes.join(' '));
  return true;
}
