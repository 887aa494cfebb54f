// A subpage's description, links, time, character set and flags.
import { DESIGNATIONS } from '@edgefax/core/internal';
import { type Cycle, charsetName, FLAGS, type Flag, LIMITS, LINK_NAMES } from '@edgefax/core/pages';
import { type Editor, withCharset } from '@edgefax/editor';
import { create, element } from '../dom.ts';
import { pageNumberIn } from '../page-number.ts';
import type { Fields } from './fields.ts';

const FLAG_NAMES: Record<Flag, string> = {
  erase: 'Erase page',
  newsflash: 'Newsflash',
  subtitle: 'Subtitle',
  suppressHeader: 'No header',
  update: 'Update',
  outOfSequence: 'Out of sequence',
  inhibitDisplay: 'Inhibit display',
  serial: 'Serial',
};

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** `g0_latin__czech_slovak` is Czech, Slovak. */
function charsetInWords(charset: number): string {
  const [script, languages = script] = charsetName(charset).slice(3).replace('ukranian', 'ukrainian').split('__');
  return languages.split('_').map(capitalised).join(', ') + (script === 'cyrillic' ? ' (Cyrillic)' : '');
}

function bindTime(fields: Fields): void {
  fields.bind(
    element('seconds'),
    ({ cycle }) => `${cycle.length}`,
    (frame, value) => {
      const length = Number(value);
      if (!Number.isInteger(length) || length < 1 || length > LIMITS.cycleLength)
        throw new Error(`A subpage’s time is a whole number from 1 to ${LIMITS.cycleLength}.`);
      return { ...frame, cycle: { ...frame.cycle, length } };
    },
  );
  fields.bind(
    element('unit'),
    ({ cycle }) => cycle.unit,
    (frame, unit) => ({ ...frame, cycle: { ...frame.cycle, unit: unit as Cycle['unit'] } }),
  );
}

function bindLinks(fields: Fields): void {
  for (const [index, name] of LINK_NAMES.entries()) {
    const input = create('input', { name, ariaLabel: `${capitalised(name)} link`, autocomplete: 'off', size: 4 });
    input.dataset.whenWhole = '';
    element('links').append(create('label', { className: name }, capitalised(name), input));
    fields.bind(
      input,
      ({ links }) => links[index] ?? '',
      (frame, text) => ({ ...frame, links: frame.links.with(index, text.trim() === '' ? null : pageNumberIn(text)) }),
    );
  }
}

function bindFlags(fields: Fields): void {
  const box = (label: string): HTMLInputElement => {
    const input = create('input', { type: 'checkbox' });
    element('flags').append(create('label', {}, input, label));
    return input;
  };
  fields.bind(
    box('Broadcast'),
    ({ transmit }) => `${transmit}`,
    (frame, value) => ({ ...frame, transmit: value === 'true' }),
  );
  for (const flag of FLAGS) {
    fields.bind(
      box(FLAG_NAMES[flag]),
      ({ flags }) => `${flags.includes(flag)}`,
      (frame, value) => ({
        ...frame,
        flags: FLAGS.filter((each) => (each === flag ? value === 'true' : frame.flags.includes(each))),
      }),
    );
  }
}

export function bindProperties(editor: Editor, fields: Fields): void {
  fields.bind(
    element('description'),
    ({ description }) => description,
    (frame, description) => ({ ...frame, description }),
  );
  const charset = element<HTMLSelectElement>('charset');
  charset.append(...DESIGNATIONS.map((each) => create('option', { value: `${each}` }, charsetInWords(each))));
  fields.bind(
    charset,
    (frame) => `${DESIGNATIONS.find((each) => charsetName(each) === charsetName(frame.charset))}`,
    (frame, value) => withCharset(frame, Number(value), editor.around),
  );
  bindTime(fields);
  bindLinks(fields);
  bindFlags(fields);
}
