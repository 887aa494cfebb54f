// Tables: how wide each column is, and what becomes of what does not fit. Figures are never cut.
import { COLOUR } from '../../model/attributes.ts';
import { lengthOf, visible } from '../visible.ts';
import { type Alignment, aligned, widest, withoutColours, wrapColoured } from './lines.ts';
import { shownAs } from './literal.ts';
import { abbreviate, isName } from './shorten.ts';

export interface TableCell {
  text: string;
  /** Lines of mosaics, each after its colour code. They stand above the text. */
  picture?: string[] | undefined;
}

export interface Table {
  head: TableCell[];
  body: TableCell[][];
  /** Unless given, numbers go to the right and all else to the left. */
  alignments: (Alignment | undefined)[];
}

/** As many of a table's columns as fit side by side. Each row is one or more lines. */
export interface TablePart {
  head: string[];
  rows: string[][];
}

interface Column {
  head: TableCell;
  cells: TableCell[];
  alignment: Alignment;
  isText: boolean;
  /** The width below which it cannot be read, those of its cells, and that of its heading. */
  least: number;
  lengths: number[];
  heading: number;
}

const NUMBER = /^[-+(]?[£$€]?\d[\d.,' /]*(E[+-]\d+)?( ?(%|°[CF]?|[£$€)])| ([a-z]{1,8}|\S+\/\S+|°?[A-Z]\w?))?$/;
/** A column of text is not squeezed below its longest word, within these bounds. */
const LEAST_TEXT = [10, 14];

const plain = ({ text }: TableCell): string => visible(withoutColours(text));
const cellWidth = (cell: TableCell): number => Math.max(widest(plain(cell).split('\n')), pictureWidth(cell));
const pictureWidth = ({ picture = [] }: TableCell): number => Math.max(0, widest(picture) - 1);
const longestWord = (cell: TableCell): number => widest(plain(cell).split(/[ \n]/));
const mostOf = (cells: TableCell[], measure: (cell: TableCell) => number): number =>
  cells.reduce((most, cell) => Math.max(most, measure(cell)), 0);
const isNumber = (cell: TableCell): boolean => NUMBER.test(shownAs(plain(cell)).trim());
const roomFor = (widths: number[]): number => widths.reduce((sum, width) => sum + width + 1, 0);

function columnOf({ head, body, alignments }: Table, at: number, room: number): Column {
  const cells = body.map((row) => row[at]);
  const numbers = cells.filter(isNumber);
  const words = cells.filter((cell) => plain(cell) !== '').length - numbers.length;
  const lengths = cells.map(cellWidth);
  const natural = lengths.reduce((most, length) => Math.max(most, length), 0);
  const readable = Math.min(natural, Math.max(LEAST_TEXT[0], Math.min(LEAST_TEXT[1], mostOf(cells, longestWord))));
  const whole = Math.max(mostOf(numbers, cellWidth), Math.min(LEAST_TEXT[0], longestWord(head[at])));
  return {
    head: head[at],
    cells,
    alignment: alignments[at] ?? (numbers.length > words ? 'right' : 'left'),
    isText: words >= Math.max(1, numbers.length),
    least: Math.max(1, mostOf(cells, pictureWidth), Math.min((room >> 1) - 1, Math.max(readable, whole))),
    lengths,
    heading: cellWidth(head[at]),
  };
}

/** Columns that cannot all fit are shared out, and each share starts with the first column. */
function shares([first, ...others]: Column[], room: number): Column[][] {
  const groups = [[first]];
  for (const column of others) {
    const group = groups[groups.length - 1];
    if (group.length === 1 || roomFor([...group, column].map(({ least }) => least)) <= room) group.push(column);
    else groups.push([first, column]);
  }
  return groups;
}

/** Spare cells go one at a time to the column that has most use for one: for its cells, then its heading, then to centre it. */
function widthsOf(columns: Column[], room: number): number[] {
  const widths = columns.map(({ least }) => least);
  const isCentred = columns.every(({ alignment }) => alignment === 'centre');
  function useOf({ lengths, heading }: Column, width: number): number {
    const excess = lengths.reduce((sum, length) => sum + Math.max(0, length - width), 0);
    return excess > 0 ? 1 + excess / width : Number(heading > width || isCentred) / width;
  }
  while (roomFor(widths) < room) {
    const uses = columns.map((column, at) => useOf(column, widths[at]));
    if (Math.max(...uses) === 0) break;
    widths[uses.indexOf(Math.max(...uses))]++;
  }
  return widths;
}

/** The blank cells after each column, which bring the table out to both margins. */
function gapsOf(columns: Column[], widths: number[], room: number): number[] {
  const last = columns.length - 1;
  const spare = room - roomFor(widths);
  const text = columns.findLastIndex(({ isText, alignment }) => isText && alignment === 'left');
  // Those with no headings are often one of a series, and keep in line by keeping tight.
  const isLoose = columns.some(({ heading, cells }) => heading > 0 || cells[0]?.picture);
  const each = last > 0 && isLoose ? Math.max(0, Math.min(text < 0 ? 4 : 1, Math.floor(spare / last))) : 0;
  return columns.map((_, at) => (at < last ? each : 0) + (at === text ? Math.max(0, spare - each * last) : 0));
}

/** Names are abbreviated, so long as no two become the same. All else wraps. */
function abbreviated(cells: TableCell[], width: number): TableCell[] {
  const shortOf = (name: string): string => (lengthOf(name) > width && isName(name) && abbreviate(name, width)) || name;
  const shorts = new Map(cells.map(plain).map((name) => [name, shortOf(name)]));
  const uses = new Map<string, number>();
  for (const short of shorts.values()) uses.set(short, (uses.get(short) ?? 0) + 1);
  return cells.map((cell) => {
    const short = shorts.get(plain(cell)) ?? '';
    if (short === plain(cell) || uses.get(short) !== 1) return cell;
    return { ...cell, text: (/^[\0-\x07]*/.exec(cell.text)?.[0] ?? '') + short };
  });
}

function partOf(columns: Column[], room: number): TablePart {
  const widths = widthsOf(columns, room);
  const gaps = gapsOf(columns, widths, room);
  function linesOf(cells: TableCell[], colour: number, isHead: boolean): string[] {
    const stacks = cells.map(({ text, picture = [] }, at) => [
      ...picture,
      ...(plain({ text }) === '' ? [] : wrapColoured(text, widths[at], colour)),
    ]);
    const height = Math.max(...stacks.map(({ length }) => length));
    // Headings stand on their column, and words are level with the middle of a picture.
    const drop = isHead ? 1 : Number(cells.some(({ picture }) => picture)) / 2;
    return Array.from({ length: height }, (_, line) =>
      stacks
        .map((stack, at) => {
          const own = stack[line - Math.floor((height - stack.length) * drop)] ?? ' ';
          return aligned(own, widths[at], columns[at].alignment) + ' '.repeat(gaps[at]);
        })
        .join(''),
    );
  }
  // Only a name that heads a row of figures is worth abbreviating. Among other text, a second line does no harm.
  const name = columns.findLastIndex(({ isText }) => isText);
  const bodies = columns.map(({ cells }, at) =>
    at === name && at < columns.length - 1 ? abbreviated(cells, widths[at]) : cells,
  );
  return {
    head: linesOf(
      columns.map(({ head }) => head),
      COLOUR.yellow,
      true,
    ),
    rows: bodies[0].map((_, row) =>
      linesOf(
        bodies.map((cells) => cells[row]),
        row % 2 ? COLOUR.cyan : COLOUR.white,
        false,
      ),
    ),
  };
}

/** `room` is the cells that each line may take, codes included. */
export function tableParts(table: Table, room: number): TablePart[] {
  const columns = table.head.map((_, at) => columnOf(table, at, room));
  const used = columns.filter(({ lengths, heading }) => heading > 0 || lengths.some(Boolean));
  return used.length === 0 ? [] : shares(used, room).map((share) => partOf(share, room));
}
