import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { type core, safeParse } from 'zod/mini';
import { FormatError } from '../../model/warnings.ts';
import type { LineCount, Source } from '../format.ts';
import { describeIssues } from '../schemas/issues.ts';
import { asProse, type DecodedText } from './encoding.ts';

function parseLeniently(text: string): unknown {
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw new FormatError('the JSON is nested too deeply');
  }
  if (errors.length === 0) return value;
  const before = text.slice(0, errors[0].offset).split(/\r\n|\r|\n/);
  const cause = printParseErrorCode(errors[0].error)
    .replace(/(?!^)[A-Z]/g, ' $&')
    .toLowerCase();
  throw new FormatError(`the JSON breaks at column ${before[before.length - 1].length + 1}: ${cause}`, {
    line: before.length,
  });
}

/** Blanks out a title above the data, and a Markdown fence around it. Line numbers stay as they were. */
function withoutWrapping(text: string): string {
  const title = /^(?:[ \t]*(?:[^\s[{/"][^\r\n]*)?(?:\r\n|\r|\n)){1,4}(?=\s*[[{])/.exec(text)?.[0] ?? '';
  const rest = text.slice(title.length).trimEnd().replace(/```$/, '').trimEnd();
  return title.trim() && /[\]}]$/.test(rest) ? title.replace(/[^\r\n]/g, '') + rest : text;
}

/** Parses JSON as people write it, with comments and trailing commas. An error gives the line and column. */
export function parseJson(decoded: DecodedText): unknown {
  const text = asProse(decoded);
  try {
    return JSON.parse(text);
  } catch {
    return parseLeniently(withoutWrapping(text));
  }
}

export function validate<T>(schema: core.$ZodType<T>, value: unknown): T {
  const result = safeParse(schema, value);
  if (!result.success) throw new FormatError(describeIssues(result.error));
  return result.data;
}

/** Whether text looks like a JSON object or array that has one of some keys. */
export function isJsonWith({ text }: DecodedText, keys: RegExp): boolean {
  return keys.test(text) && /^\s*[[{/]/.test(withoutWrapping(text));
}

/** The data counts for more than any title or fence around it. */
export function countJsonLines({ decoded: { text } }: Source): LineCount {
  return { used: Number.POSITIVE_INFINITY, unused: withoutWrapping(text) === text ? 0 : 1 };
}
