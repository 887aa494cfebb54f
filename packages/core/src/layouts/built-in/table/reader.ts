import * as z from 'zod/mini';
import { FormatError, printable, someOf } from '../../../model/warnings.ts';
import { readCsv } from '../../data/csv.ts';
import { isXml } from '../../data/document.ts';
import { isJson, jsonOf, textOf } from '../../data/input.ts';
import { reader } from '../../reader.ts';
import { list, looseName } from '../../settings.ts';

interface Table {
  notes: string[];
  headings: string[];
  rows: unknown[][];
}

const MAX_COLUMNS = 100;
const MAX_DEPTH = 5;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** An object within another gives a column for each of its keys. */
function flattened(item: Record<string, unknown>, depth = 0): [string, unknown][] {
  return Object.entries(item).flatMap(([key, value]): [string, unknown][] => {
    const inner = Array.isArray(value) && value.some(isRecord) ? { ...value } : value;
    if (!isRecord(inner)) return [[key, value]];
    if (depth === MAX_DEPTH) return [[key, '...']];
    return flattened(inner as Record<string, unknown>, depth + 1).map(([name, each]) => [`${key} ${name}`, each]);
  });
}

const inWords = (item: Record<string, unknown>): string[] =>
  flattened(item).flatMap(([name, value]) => (`${value ?? ''}` ? `${name}: ${value}` : []));

/** A list of objects, or of rows under their headings, perhaps within an object. Any other object is names and values. */
function tableOfJson(json: unknown): Table {
  if (isRecord(json)) {
    const all = Object.entries(json).filter(
      ([, value]) => Array.isArray(value) && value.every((item) => typeof item === 'object'),
    );
    const lists = all.length > 1 ? all.filter(([, value]) => (value as unknown[]).length > 0) : all;
    if (lists.length !== 1)
      return {
        notes: [],
        headings: ['', ''],
        rows: flattened(json).map(([name, value]) => [name.replaceAll('_', ' '), value]),
      };
    const { [lists[0][0]]: rows, ...rest } = json;
    return { ...tableOfJson(rows), notes: inWords(rest) };
  }
  const items = [json].flat();
  if (items.length > 0 && items.every(Array.isArray)) {
    const width = items.reduce((most, { length }) => Math.max(most, length), 0);
    const hasHeadings = items.length > 1 && items[0].every((cell: unknown) => typeof cell === 'string');
    return {
      notes: [],
      headings: Array.from({ length: width }, (_, at) => (hasHeadings && items[0][at]) || ''),
      rows: items
        .slice(Number(hasHeadings))
        .map((row) => row.map((cell: unknown) => (isRecord(cell) ? inWords(cell).join(', ') : cell))),
    };
  }
  const records = items.map((item) => new Map(isRecord(item) ? flattened(item) : [['', item]]));
  const headings = [...new Set(records.flatMap((record) => [...record.keys()]))];
  return {
    notes: [],
    headings,
    rows: records.map((record) => headings.slice(0, 10 * MAX_COLUMNS).map((heading) => record.get(heading))),
  };
}

export const table = reader({
  summary: 'A table',
  from: 'any CSV, or a JSON list',
  settings: z.object({ columns: list('their headings, in order; all unless given') }),
  async read(input, { settings }): Promise<Table> {
    if (isXml(input) || /^BEGIN:/.test(input.start)) throw new FormatError('it is neither CSV nor JSON');
    const { notes, headings, rows } = isJson(input) ? tableOfJson(await jsonOf(input)) : readCsv(await textOf(input));
    const asked = settings.columns.map((name) => {
      const at = headings.includes(name) ? headings.indexOf(name) : headings.map(looseName).indexOf(looseName(name));
      if (at < 0)
        throw new FormatError(`it has no column "${printable(name)}"; it has ${printable(someOf(headings, 20), 400)}`);
      return at;
    });
    const columns = asked.length > 0 ? asked : [...headings.keys()];
    if (columns.length > MAX_COLUMNS)
      throw new FormatError(`it has ${columns.length} columns; choose up to ${MAX_COLUMNS} with the setting columns`, {
        limit: true,
      });
    return {
      notes,
      headings: columns.map((at) => headings[at].replaceAll('_', ' ')),
      rows: rows.map((row) => columns.map((at) => row[at] ?? null)),
    };
  },
  values: (tables) => ({ tables }),
});
