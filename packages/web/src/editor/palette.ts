// The sixteen colours that a subpage may choose at Level 2.5, and what uses them.
import { type Extension, FIRST_OWN, FIXED_COLOURS, OWN_TABLES, paletteOf, REMAPPINGS } from '@edgefax/core/internal';
import { COLOUR_NAMES, type Frame } from '@edgefax/core/pages';
import { type Editor, extensionOf, withExtension } from '@edgefax/editor';
import { create, element } from '../dom.ts';
import type { Fields } from './fields.ts';

const TABLES = ['standard', 'half-bright', 'the first row', 'the second row'];
const STANDARD = FIXED_COLOURS.slice(0, 8);

/** Teletext has sixteen levels of each of red, green and blue. */
const colourOf = (css: string): number =>
  [1, 3, 5].reduce((colour, at) => 16 * colour + Math.round(Number.parseInt(css.slice(at, at + 2), 16) / 17), 0);

function entryName(entry: number): string {
  if (entry === 8) return 'transparent';
  return entry < FIRST_OWN ? `${entry > 8 ? 'half ' : ''}${COLOUR_NAMES[entry & 7]}` : `colour ${entry}`;
}

export function bindPalette(editor: Editor, fields: Fields): void {
  const read = (frame: Frame): Extension => extensionOf(frame, editor.around);
  const changed = (frame: Frame, changes: Partial<Extension>): Frame => withExtension(frame, changes, editor.around);
  for (let entry = 0; entry < FIRST_OWN; entry++) {
    const name = `Colour ${FIRST_OWN + entry}`;
    const input = create('input', { type: 'color', ariaLabel: name, title: name });
    element('palette').append(input);
    fields.bind(
      input,
      (frame) => paletteOf(undefined, read(frame).palette)[FIRST_OWN + entry],
      (frame, css) => changed(frame, { palette: read(frame).palette.with(entry, colourOf(css)) }),
    );
  }
  const choices = {
    remapping: REMAPPINGS.map(([ink, paper]) => `Ink: ${TABLES[ink]}. Background: ${TABLES[paper]}`),
    screenColour: Array.from({ length: 32 }, (_, entry) => entryName(entry)),
    rowColour: Array.from({ length: 32 }, (_, entry) => entryName(entry)),
  };
  for (const key of ['remapping', 'screenColour', 'rowColour'] as const) {
    const select = element<HTMLSelectElement>(key);
    select.append(...choices[key].map((name, value) => create('option', { value: `${value}` }, name)));
    fields.bind(
      select,
      (frame) => `${read(frame)[key]}`,
      (frame, value) => changed(frame, { [key]: Number(value) }),
    );
  }
  element('own-palette').onclick = () =>
    editor.edit((frame) => ({
      frame: changed(frame, { remapping: OWN_TABLES, palette: [...STANDARD, ...STANDARD] }),
      note: 'The first row of colours is now this subpage’s ink, and the second its backgrounds. Click one to change it.',
    }));
}
