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

function recordsOf(text: string, delimiter: string, to?: number, quote: string | null = '"'): string[][] {
  const options = {
    delimiter,
    quote,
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
    if (to) return quote ? recordsOf(text, delimiter, to, null) : [];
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
    // A list of one column may have a comma here and there, or decimal commas throughout.
    const below = all.length - all.indexOf(rows[0]);
    const isDecimal = rows.every((row) => /^-?\d+,\d+$/.test(row.join(delimiter)));
    if (all[0]?.length === 1 && (isDecimal || rows.length < 2 || 2 * rows.length <= below)) return 0;
    const hasStrayQuotes = rows.some((row) => row.some((cell) => /^"|[,;\t]"|"[,;\t]/.test(cell)));
    return even - Number(hasStrayQuotes) / 2;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** A title has fewer cells than the rows below it, and is followed by headings: words, or years. */
function titleLines(rows: string[][]): number {
  const width = usualWidth(rows.map((row) => row.filter(Boolean)).filter(({ length }) => length > 1));
  const isSparse = (row: string[]): boolean =>
    row.length < width || (2 * filled(row) <= width && (row[0] !== '' || filled(row) === 1));
  const first = Math.max(
    0,
    rows.slice(0, MAX_NOTES).findIndex((row) => !isSparse(row)),
  );
  const hasFigures = rows[first].some((cell) => /^[-+£$€]?[\d.,]+%?$/.test(cell) && !/^(19|20)\d\d$/.test(cell));
  // Where the first full row is already data, the one above it was the headings, with some left empty.
  return first > 0 && hasFigures && rows[first - 1].length > 1 ? first - 1 : first;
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
  const text = whole.slice(hint.length).replace(/^```\w*\r?$/gm, '');
  const delimiter = declared ?? delimiterOf(text);
  const records = recordsOf(text, delimiter);
  if (records.length === 0) throw new FormatError('there is nothing in it');
  const first = titleLines(records.slice(0, SAMPLE));
  const table = records.slice(first);
  const width = table.reduce((widest, row) => Math.max(widest, row.findLastIndex(Boolean) + 1), 0);
  const rows = table.slice(1).map((row) => Array.from({ length: width }, (_, at) => row[at] ?? ''));
  const has = (pattern: RegExp): boolean => rows.some((row) => row.some((cell) => pattern.test(cell)));
  return {
    notes: records.slice(0, first).map((row) => row.slice(0, row.findLastIndex(Boolean) + 1).join(`${delimiter} `)),
    headings: headingsOf(table[0], width),
    rows,
    // 1,234 could be either, so the other numbers decide, and failing them the delimiter.
    hasDecimalCommas:
      has(/^[-€ ]*[\d.]+,(\d\d?|\d{4,})\s?[%€]?$/) || (delimiter === ';' && !has(/^-?[\d,]+\.(\d\d?|\d{4,})$/)),
  };
}
