import type { Frame } from '../model/frame.ts';
import type { Cells } from './cell.ts';
import { textOfCell } from './text.ts';

/** A part of the screen that leads to a page, in cells. */
export interface Hotspot {
  page: string;
  label: string;
  row: number;
  column: number;
  width: number;
  height: number;
}

/** The colours of the four Fastext prompts. Blue text is hard to read, so services use cyan, or sometimes white. */
const PROMPT_COLOURS = [[1], [2], [3], [6, 4, 7]];

function pageNumbers(cells: Cells, reveal: boolean): Hotspot[] {
  const found: Hotspot[] = [];
  for (let row = 1; row < cells.length; row++) {
    const text = cells[row].map((cell) => textOfCell(cell, { reveal, mosaics: false })[0]).join('');
    // Not part of a longer number, a price, a decimal or a word.
    const pattern = /(^|[^\w£$€]|\b[Pp])([1-8]\d\d)(?![\w%]|[.,:]\d)/g;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const column = match.index + match[1].length;
      if (/\d[.,:]$/.test(text.slice(0, column)) && !/\d{3},$/.test(text.slice(0, column))) continue;
      found.push({
        page: match[2],
        label: match[2],
        row,
        column,
        width: 3,
        height: cells[row][column].height === 'top' ? 2 : 1,
      });
    }
  }
  return found;
}

function prompts(cells: Cells, { links }: Frame): Hotspot[] {
  const row = cells.length - 1;
  return PROMPT_COLOURS.flatMap((colours, index) => {
    const page = links[index];
    const columnsOf = (colour: number): number[] =>
      cells[row].flatMap(({ char, fg }, column) => (char !== ' ' && fg === colour ? [column] : []));
    const columns = colours.map(columnsOf).find(({ length }) => length > 0);
    if (page === null || !columns) return [];
    const column = columns[0];
    const end = columns[columns.length - 1] + 1;
    return [
      {
        page,
        label: cells[row]
          .slice(column, end)
          .map(({ char }) => char)
          .join(''),
        row,
        column,
        width: end - column,
        height: 1,
      },
    ];
  });
}

/** A frame's anchors, the page numbers in its text, and its Fastext prompts. */
export function hotspotsOf(cells: Cells, frame: Frame, reveal: boolean): Hotspot[] {
  const fastext = prompts(cells, frame);
  const anchored = (frame.anchors ?? []).map(({ page, row, column, width }) => {
    const label = cells[row]
      .slice(column, column + width)
      .map(({ char }) => char)
      .join('');
    return { page, label, row, column, width, height: 1 };
  });
  const isFree = ({ row, column }: Hotspot): boolean =>
    (row < cells.length - 1 || fastext.length === 0) &&
    !anchored.some(
      (anchor) => anchor.row === row && column + 3 > anchor.column && column < anchor.column + anchor.width,
    );
  return [...anchored, ...pageNumbers(cells, reveal).filter(isFree), ...fastext];
}
