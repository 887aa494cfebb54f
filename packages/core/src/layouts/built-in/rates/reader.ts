import * as z from 'zod/mini';
import { FormatError, printable } from '../../../model/warnings.ts';
import { textOf } from '../../data/input.ts';
import { xmlParser } from '../../data/xml.ts';
import { reader } from '../../reader.ts';
import { list, text } from '../../settings.ts';

/** What one euro bought on a day. */
type Rates = Record<string, number | undefined>;

const USUAL = 'EUR USD GBP JPY CHF CAD AUD NZD CNY INR SEK NOK DKK PLN ZAR'.split(' ');
/** As many as the bank gives. */
const SIGNIFICANT_DIGITS = 5;

function daysOf(xml: string): [day: string, Rates][] {
  const days: [string, Rates][] = [];
  const parser = xmlParser({
    open(name, { time, currency, rate }) {
      if (name === 'Cube' && /^\d{4}-\d\d-\d\d$/.test(time)) days.push([time, { EUR: 1 }]);
      else if (name === 'Cube' && /^[A-Z]{3}$/.test(currency) && Number(rate) > 0 && days.length > 0)
        days[days.length - 1][1][currency] = Number(rate);
    },
    text: () => undefined,
    close: () => undefined,
  });
  parser.write(xml);
  parser.end();
  if (days.length === 0) throw new FormatError('it is not the ECB’s reference rates');
  return days;
}

export const rates = reader({
  summary: 'Exchange rates, and their change',
  from: 'the ECB’s daily rates, or its 90 days, which show the change',
  settings: z.object({
    currencies: list('such as USD,GBP,JPY'),
    base: text('the currency that buys them; EUR unless given'),
  }),
  read: async (input) => daysOf(await textOf(input)),
  values(parts, { settings, language, warn }) {
    const [[day, latest], [dayBefore, before] = []] = [...new Map(parts.flat())].sort(
      ([a], [b]) => Date.parse(b) - Date.parse(a),
    );
    const base = (settings.base ?? 'EUR').toUpperCase();
    const lacks = (code: string): string =>
      `the ECB has no rate for ${printable(code)}; it has ${Object.keys(latest).join(' ')}`;
    if (!latest[base]) throw new FormatError(lacks(base));
    const asked = settings.currencies.map((code) => code.toUpperCase());
    const names = new Intl.DisplayNames(language, { type: 'currency' });
    const rateIn = (all: Rates | undefined, code: string): number | undefined =>
      Number(all?.[code]) / Number(all?.[base]) || undefined;
    const currencies = (asked.length > 0 ? asked : USUAL.filter((code) => code !== base && latest[code])).map(
      (code) => {
        const [rate, last] = [latest, before].map((all) => rateIn(all, code));
        if (!rate) warn(lacks(code));
        const digits = Math.max(0, Math.min(9, SIGNIFICANT_DIGITS - 1 - Math.floor(Math.log10(rate ?? 1))));
        const change =
          rate && last && Number((Number(rate.toFixed(digits)) - Number(last.toFixed(digits))).toFixed(digits));
        return { code, name: /^[A-Z]{3}$/.test(code) ? names.of(code) : undefined, rate, digits, change };
      },
    );
    return { day, dayBefore, base, baseName: names.of(base), currencies };
  },
});
