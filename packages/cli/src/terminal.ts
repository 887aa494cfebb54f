// Data goes to stdout and all else to stderr. Text from files and servers is never trusted with the terminal.
import { once } from 'node:events';
import { printable } from '@edgefax/core/internal';

const safe = (text: string): string => printable(text, Number.POSITIVE_INFINITY);

let isShowingProgress = false;
let progressAt = Date.now();

export function say(message: string): void {
  process.stderr.write(`${isShowingProgress ? '\r\x1b[K' : ''}${safe(message)}\n`);
  isShowingProgress = false;
}

/** One line that rewrites itself on a terminal; elsewhere, a line every two seconds. */
export function progress(message: string): void {
  if (process.stderr.isTTY) {
    process.stderr.write(`\r\x1b[K${safe(message)}`);
    isShowingProgress = true;
  } else if (Date.now() - progressAt > 2000) {
    progressAt = Date.now();
    say(message);
  }
}

export function endProgress(): void {
  if (isShowingProgress) process.stderr.write('\r\x1b[K');
  isShowingProgress = false;
}

export async function emit(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, 'drain').catch(() => undefined);
}

export function printJson(value: unknown): void {
  process.stdout.write(
    `${JSON.stringify(value).replace(/[\x7f-\x9f]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`)}\n`,
  );
}

export function printTable(rows: (string | number)[][]): void {
  const cells = rows.map((row) => row.map((cell) => safe(String(cell))));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  for (const row of cells)
    process.stdout.write(
      `${row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd()}\n`,
    );
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Takes a line for the user: `say`, or something that shows it elsewhere. */
export type Log = (message: string) => void;
