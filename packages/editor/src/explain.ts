// What the editor tells an author: about the cell under the cursor, and about what may not work on a television.
import { blocksOf, type Cell, type Cells, hotspotsOf } from '@edgefax/core/display';
import { SPACE } from '@edgefax/core/internal';
import { ATTRIBUTE, COLOUR_NAMES, type Frame, isTeletextPage, LINK_NAMES, ROWS, rowOf } from '@edgefax/core/pages';
import { CODES } from './codes.ts';
import { cellAt, type Position } from './frame/area.ts';
import { pensOf } from './frame/codes.ts';
import { charsetOfMark, isAt, marksOf } from './frame/marks.ts';
import { isCovered } from './frame/remembered.ts';

const colourName = (colour: number): string => COLOUR_NAMES[colour] ?? `colour ${colour}`;
const listed = (items: (string | number)[]): string => items.slice(0, 8).join(', ') + (items.length > 8 ? ' …' : '');

function qualitiesOf({ height, width, flash, conceal, boxed, separated }: Cell): string[] {
  const qualities = { 'double height': height !== 'normal', 'double width': width !== 'normal' };
  return Object.entries({ ...qualities, flashing: flash, concealed: conceal, boxed, separated }).flatMap(
    ([name, isSo]) => (isSo ? [name] : []),
  );
}

/** `cells` are the frame's, as they are being shown. */
export function explainCell(frame: Frame, cells: Cells, place: Position): string {
  const { row, column } = place;
  const code = frame.codes[cellAt(place)];
  const cell = cells[row][column];
  const hex = code.toString(16).toUpperCase().padStart(2, '0');
  if (isCovered(frame, row) || cell.height === 'bottom') return 'Hidden by the double height of the row above';
  const fields = frame.viewdata?.['response-data']['response-fields'] ?? [];
  const field = fields.findIndex(({ vpos, hpos, length }) => vpos === row && column >= hpos && column < hpos + length);
  if (field >= 0) return `Field ${field + 1} of the form, where callers type`;
  const control = code < SPACE && CODES.find((each) => each.code === code);
  if (control) return `${control.name} (${hex}): ${control.does}`;
  const isMosaic = pensOf(frame, row)[column].mosaic && blocksOf(cell.char) !== undefined;
  const letter = cell.char === ' ' ? 'Space' : `“${cell.char}”`;
  const isEnhanced = marksOf(frame).some((mark) => isAt(mark, place));
  return [
    `${isMosaic ? 'Mosaic' : letter} (${hex})`,
    `${colourName(cell.fg)} on ${colourName(cell.bg)}`,
    ...qualitiesOf(cell),
    ...(isEnhanced ? ['with an X/26 enhancement'] : []),
  ].join(', ');
}

/** A television that knows no black ink shows the colour from before it. */
function rowsWithBlackInk(frame: Frame): number[] {
  return Array.from({ length: ROWS }, (_, row) => row).filter((row) => {
    const codes = rowOf(frame.codes, row);
    if (!codes.includes(ATTRIBUTE.textColour) && !codes.includes(ATTRIBUTE.mosaicColour)) return false;
    return codes.some((code, column) => code > SPACE && pensOf(frame, row)[column].fg === 0);
  });
}

function hasArtInHeader(frame: Frame, [header]: Cells): boolean {
  const pens = pensOf(frame, 0);
  return header.some(({ char }, column) => char !== ' ' && pens[column].mosaic && blocksOf(char) !== undefined);
}

/** `pages` are the service's, where they are known. `hasNewHeader` says that its author has written in row 0. */
export function warningsFor(
  page: string,
  frame: Frame,
  cells: Cells,
  { pages, hasNewHeader = false }: { pages?: ReadonlySet<string> | undefined; hasNewHeader?: boolean },
): string[] {
  if (frame.function !== 0)
    return ['This subpage holds data for other pages, and is not shown. Typing changes that data.'];
  const warnings: string[] = [];
  if (!frame.viewdata && isTeletextPage(page) && (hasNewHeader || hasArtInHeader(frame, cells)))
    warnings.push('There is artwork in row 0. On screens and on air, the service’s header takes that row.');
  const black = rowsWithBlackInk(frame);
  if (black.length > 0)
    warnings.push(`Black text or mosaics in row ${listed(black)}: older televisions show them in another colour.`);
  if (marksOf(frame).some((mark) => charsetOfMark(mark) !== undefined))
    warnings.push('Some letters are from a third alphabet, which televisions below Level 2.5 do not show.');
  const isMissing = (id: string | null): id is string => id !== null && id !== page && pages?.has(id) === false;
  for (const [index, link] of frame.links.entries()) {
    if (isMissing(link)) warnings.push(`The ${LINK_NAMES[index]} link leads to page ${link}, which does not exist.`);
  }
  const named = hotspotsOf(cells, frame, true).map((hotspot) => hotspot.page);
  const missing = [...new Set(named)].filter((id) => isMissing(id) && !frame.links.includes(id));
  if (missing.length > 0 && !frame.viewdata)
    warnings.push(
      `The text names ${missing.length > 1 ? 'pages' : 'page'} ${listed(missing)}, which the service does not have.`,
    );
  return warnings;
}
