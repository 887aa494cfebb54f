// How input that is wrong, or only untidy, is reported.

/** Something a reader let pass, and where. */
export interface Warning {
  file?: string | undefined;
  line?: number | undefined;
  cause: string;
}

/** Input that cannot be read, or a page that a format cannot hold. `limit` marks input that is merely too much. */
export class FormatError extends Error {
  override readonly name = 'FormatError';
  file: string | undefined;
  readonly line: number | undefined;
  readonly limit: boolean;

  constructor(message: string, { line, limit = false }: { line?: number | undefined; limit?: boolean } = {}) {
    super(message);
    this.line = line;
    this.limit = limit;
  }
}

/** `file:line: cause`, as compilers write it. */
export function describeWarning({ file, line, cause }: Warning): string {
  if (line === undefined) return file ? `${file}: ${cause}` : cause;
  return file === undefined ? `line ${line}: ${cause}` : `${file}:${line}: ${cause}`;
}

/** Text made safe for a terminal or a message: control characters are spelt out, and long text is cut. */
export function printable(text: string, most = 60): string {
  const cut = text.length > most ? `${text.slice(0, most)}…` : text;
  return cut.replace(/[\x00-\x1f\x7f-\x9f]/g, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** The first few of a list, and how many more there are. */
export const someOf = (items: string[], most: number): string =>
  items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
