// The reader for a template that names none: the data as it is.
import { Drop } from 'liquidjs';
import * as z from 'zod/mini';
import { printable } from '../../model/warnings.ts';
import { reader } from '../reader.ts';
import { readCsv } from './csv.ts';
import { type Input, isJson, jsonOf, textOf } from './input.ts';
import { WrittenNumber } from './written-number.ts';
import { readXml } from './xml.ts';

export const isXml = ({ start }: Input): boolean => /^\s*<[?!a-z_]/i.test(start);

/** A row has every column, so a name that is not found is a slip in the template. */
class CsvRow extends Drop {
  readonly #warn: Input['warn'];

  constructor(cells: [string, unknown][], warn: Input['warn']) {
    super();
    this.#warn = warn;
    for (const [heading, value] of cells) Object.defineProperty(this, heading, { value, enumerable: true });
  }

  override liquidMethodMissing(key: string | number): undefined {
    this.#warn(
      `the template asks for "${printable(String(key))}", and the columns are ${printable(Object.keys(this).join(', '), 300)}`,
    );
  }
}

export const anyDocument = reader({
  summary: 'Whatever its template makes',
  from: 'JSON, XML or CSV',
  settings: z.object({}),
  async read(input) {
    if (isJson(input)) return jsonOf(input);
    if (isXml(input)) return readXml(await textOf(input));
    const { headings, rows, hasDecimalCommas } = readCsv(await textOf(input));
    // An empty cell is missing, as null is in JSON, so that `{% if row.note %}` works.
    const valueIn = WrittenNumber.reader(hasDecimalCommas);
    const cellValue = (cell: string): unknown => (cell === '' ? null : valueIn(cell));
    return rows.map(
      (row) =>
        new CsvRow(
          headings.map((heading, at) => [heading, cellValue(row[at])]),
          input.warn,
        ),
    );
  },
  values: (documents) => (documents.length > 1 ? documents : documents[0]),
});
