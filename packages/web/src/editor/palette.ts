// The sixteen colours that a subpage may choose at Level 2.5, and what uses them.
import { type Extension, REMAPPINGS } from '@edgefax/core/internal';
import { COLOUR_NAMES, type Frame } from '@edgefax/core/pages';
import { type Editor, extensionOf, withExtension } from '@edgefax/editor';
import { create, element } from '../dom.ts';
import type { Fields } from './fields.ts';

const FIRST_OWN = 16;
const TABLES = ['standard', 'half-bright', 'the first row', 'the second row'];
/** Ink from the first row of the sixteen, and backgrounds from the second. */
const OWN_TABLES = 7;
const STANDARD = [0x000, 0xf00, 0x0f0, 0xff0, 0x00f, 0xf0f, 0x0ff, 0xfff];

const cssOf = (colour: number): string => `#${colour.toString(16).padStart(3, '0').replace(/./g, '$&$&')}`;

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
      (frame) => cssOf(read(frame).palette[entry]),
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
