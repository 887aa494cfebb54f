// Filters for numbers, widths and lists.
import { shorten } from '../../compose/text/shorten.ts';
import { lengthOf, visible } from '../../compose/visible.ts';
import { COLUMNS } from '../../model/frame.ts';
import { WrittenNumber } from '../data/written-number.ts';
import type { Filter } from './dates.ts';

const MAX_DIGITS = 10;

/** A value as it is shown. What is missing, or is no number though it should be, is blank. */
export function textOfValue(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOfValue).join(', ');
  if (typeof value === 'number')
    return Number.isFinite(value) ? String(Number.isInteger(value) ? value : Number(value.toPrecision(15))) : '';
  return typeof value === 'object' && !(value instanceof WrittenNumber) ? '' : String(value ?? '');
}

/** Halves go away from zero, as they do in `number`, and there is no -0. */
export const rounded = (number: number, digits = 0): number =>
  (Math.sign(number) * Math.round(Number((Math.abs(number) * 10 ** digits).toPrecision(15)))) / 10 ** digits + 0;

/** Text that is no number, such as `n/a`, is shown as it is. */
function numeric(write: (number: number, digits: number | undefined) => unknown): Filter {
  return (value, digits?: number) => {
    if (digits !== undefined && !(Number.isInteger(digits) && digits >= 0 && digits <= MAX_DIGITS))
      throw new Error(`the digits after the point must be from 0 to ${MAX_DIGITS}`);
    const number = textOfValue(value).trim() === '' ? Number.NaN : Number(value);
    return Number.isFinite(number) ? write(number, digits) : textOfValue(value) || undefined;
  };
}

function toWidth(fit: (text: string, spaces: string, width: number) => string): Filter {
  return (value, width: number) => {
    if (!(Number.isInteger(width) && width > 0 && width <= 25 * COLUMNS))
      throw new Error('it needs a width, such as 12');
    const text = visible(textOfValue(value));
    return fit(text, ' '.repeat(Math.max(0, width - lengthOf(text))), width);
  };
}

/** Numbers by value, then words. What is missing is last, in either direction, which `sort | reverse` cannot give. */
function sort(list: unknown, path?: string, direction?: string): unknown[] {
  if (direction !== undefined && direction !== 'descending')
    throw new Error("after its key, sort takes only 'descending'");
  const sign = direction ? -1 : 1;
  const keyed = [list ?? []].flat().map((item) => {
    const steps = path
      ? [path].flatMap((whole) => (Object.hasOwn(item ?? {}, whole) ? whole : String(whole).split('.')))
      : [];
    const value = steps.reduce(
      (within: unknown, step) => (within as Record<string, unknown> | undefined)?.[step],
      item,
    );
    const text = textOfValue(value);
    return { item, text, number: text === '' ? Number.NaN : Number(value) };
  });
  const rankOf = ({ text, number }: (typeof keyed)[number]): number =>
    Number(Number.isNaN(number)) + Number(text === '');
  return keyed
    .sort(
      (a, b) =>
        rankOf(a) - rankOf(b) ||
        sign * (rankOf(a) === 0 ? a.number - b.number : Number(a.text > b.text) - Number(a.text < b.text)),
    )
    .map(({ item }) => item);
}

export function valueFilters(language: string): Record<string, Filter> {
  const formats = new Map<string, Intl.NumberFormat>();
  const written = (signDisplay: 'negative' | 'exceptZero'): Filter =>
    numeric((number, digits) => {
      const options = { signDisplay, minimumFractionDigits: digits ?? 0, maximumFractionDigits: digits ?? MAX_DIGITS };
      const format =
        formats.get(signDisplay + digits) ?? new Intl.NumberFormat(language, { ...options, numberingSystem: 'latn' });
      formats.set(signDisplay + digits, format);
      return format.format(number);
    });
  return {
    number: written('negative'),
    signed: written('exceptZero'),
    round: numeric(rounded),
    pad: toWidth((text, spaces) => text + spaces),
    pad_left: toWidth((text, spaces) => spaces + text),
    shorten: toWidth((text, _, width) => shorten(text, width)),
    sort,
    list: (value) => [value ?? []].flat(),
  };
}
