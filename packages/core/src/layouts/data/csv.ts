// CSV as spreadsheets save it, in any country.
import { parse } from 'csv-parse/browser/esm/sync';
import { FormatError } from '../../model/warnings.ts';

export interface Csv {
  /** The lines above the headings. */
  notes: string[];
  /** No two are the same, and none is empty. */
  headings: string[];
  rows: string[][];
  hasDecimalCommas: boolean;
}

/** In order of preference where they do equally well, since a comma is the likeliest to be part of a value. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE = 50;
const MAX_NOTES = 10;

const filled = (row: string[]): number => row.filter(Boolean).length;

function recordsOf(text: string, delimiter: string, to?: number): string[][] {
  const options = {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
  };
  try {
    const spaced = delimiter === '\t' ? options : { ...options, ltrim: true };
    return parse(text, to ? { ...spaced, to } : spaced)
      .map((row) => row.map((cell) => cell.trim()))
      .filter(filled);
  } catch (error) {
    if (to) return [];
    const { code, message } = error as Error & { code?: string };
    throw new FormatError(
      code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quotation mark is never closed, so the CSV may be cut short' : message,
    );
  }
}

/** The commonest length of a row, and the greater if two are as common. */
function usualWidth(rows: string[][]): number {
  const share = (width: number): number => rows.filter(({ length }) => length === width).length;
  return [...new Set(rows.map(({ length }) => length))].sort((a, b) => share(b) - share(a) || b - a)[0] ?? 0;
}

/** The one that cuts most rows into the same number of cells. */
function delimiterOf(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const all = recordsOf(text, delimiter, SAMPLE);
    const rows = all.filter(({ length }) => length > 1);
    const width = usualWidth(rows);
    const even = rows.filter(({ length }) => length === width).length;
    // One column of numbers with decimal commas has no delimiter at all.
    const isOneColumn = all[0]?.length === 1 && rows.every((row) => /^-?\d+,\d+$/.test(row.join(delimiter)));
    const hasStrayQuotes = rows.some((row) => row.some((cell) => /^"|[,;\t]"|"[,;\t]/.test(cell)));
    return isOneColumn || 2 * rows.length < Math.min(all.length - 2, SAMPLE / 2)
      ? 0
      : even - Number(hasStrayQuotes) / 2;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

function headingsOf(row: string[], width: number): string[] {
  const used = new Set<string>();
  return Array.from({ length: width }, (_, at) => {
    const name = !row[at] || used.has(row[at]) ? `${row[at] || 'Column'} ${at + 1}` : row[at];
    used.add(name);
    return name;
  });
}

export function readCsv(whole: string): Csv {
  const [hint = '', declared] = /^"?sep=(.)"?\r?\n/i.exec(whole) ?? [];
  const text = whole.slice(hint.length);
  const delimiter = declared ?? delimiterOf(text);
  const records = recordsOf(text, delimiter);
  if (records.length === 0) throw new FormatError('there is nothing in it');
  // A title has fewer cells than the rows below, or the same number with all but one left empty.
  const most = Math.max(...records.slice(0, SAMPLE).map(filled));
  const isHeadings = (row: string[]): boolean =>
    filled(row) >= Math.max(Math.min(2, most), most / 2) || (row.length === most && !row[0]);
  const first = Math.max(0, records.slice(0, MAX_NOTES).findIndex(isHeadings));
  const table = records.slice(first);
  const width = table.reduce((widest, row) => Math.max(widest, row.findLastIndex(Boolean) + 1), 0);
  const rows = table.slice(1).map((row) => Array.from({ length: width }, (_, at) => row[at] ?? ''));
  const has = (pattern: RegExp): boolean => rows.some((row) => row.some((cell) => pattern.test(cell)));
  return {
    notes: records.slice(0, first).map((row) => row.slice(0, row.findLastIndex(Boolean) + 1).join(`${delimiter} `)),
    headings: headingsOf(table[0], width),
    rows,
    // 1,234 could be either, so the other numbers decide, and failing them the delimiter.
    hasDecimalCommas: has(/^-?[\d.]+,(\d\d?|\d{4,})$/) || (delimiter === ';' && !has(/^-?[\d,]+\.(\d\d?|\d{4,})$/)),
  };
}
