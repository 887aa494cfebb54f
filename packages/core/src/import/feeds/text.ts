// A feed's fields as plain text, with a paragraph to a line.
import { decodeHTMLStrict } from 'entities/decode';
import { withoutInvisible } from '../../compose/visible.ts';
import { textOfHtml } from '../../formats/syntax/html-text.ts';

export type Field = string | { value?: string | undefined; type?: string | undefined } | undefined;

const MAX_FIELD = 50_000;

/** A line that is indented, or starts with a small letter, carries on from the last. */
function paragraphsOf(text: string): string {
  const lines = text.split(/\r\n|\r|\n/).map((line) => line.trimEnd());
  const joined = lines.map((line, at) => (lines[at - 1] && /^(\s|(?!https?:)\p{Ll})/u.test(line) ? ' ' : '\n') + line);
  return joined
    .join('')
    .replace(/[^\S\n]+/g, ' ')
    .replace(/ ?\n\s*/g, '\n')
    .trim();
}

/** For a field that does not say what it is. `<Enter>` is taken for a word, since nothing closes it. */
function guessed(text: string): string {
  const isHtml = /<\/\w+>|<(br|p|hr|img|li)\s*\/?>|<\w+ [\w-]+=|<!--/i.test(text);
  return isHtml ? textOfHtml(text) : paragraphsOf(decodeHTMLStrict(text));
}

function decoded(text: string, type: string | undefined): string {
  if (type === undefined) return guessed(text);
  if (/html/i.test(type)) return textOfHtml(text);
  // Anything else, such as a picture, is in base64.
  return /^(text|plain)\b/i.test(type) ? paragraphsOf(text) : '';
}

export function textOf(field: Field): string {
  const { value = '', type } = typeof field === 'string' ? { value: field } : (field ?? {});
  return withoutInvisible(decoded(withoutInvisible(value.slice(0, MAX_FIELD)), type));
}
