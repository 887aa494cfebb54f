// The reader for a template that names none: the data as it is.
import * as z from 'zod/mini';
import { reader } from '../reader.ts';
import { readCsv } from './csv.ts';
import { type Input, isJson, jsonOf, textOf } from './input.ts';
import { WrittenNumber } from './written-number.ts';
import { readXml } from './xml.ts';

export const isXml = ({ start }: Input): boolean => /^\s*<[?!a-z_]/i.test(start);

export const anyDocument = reader({
  summary: 'Whatever its template makes',
  from: 'JSON, XML or CSV',
  settings: z.object({}),
  async read(input) {
    if (isJson(input)) return jsonOf(input);
    if (isXml(input)) return readXml(await textOf(input));
    const { headings, rows, hasDecimalCommas } = readCsv(await textOf(input));
    // An empty cell is missing, as null is in JSON, so that `{% if row.note %}` works.
    const cellValue = (cell: string): unknown => (cell === '' ? null : WrittenNumber.from(cell, hasDecimalCommas));
    return rows.map((row) => Object.fromEntries(headings.map((heading, at) => [heading, cellValue(row[at])])));
  },
  values: (documents) => (documents.length > 1 ? documents : documents[0]),
});
