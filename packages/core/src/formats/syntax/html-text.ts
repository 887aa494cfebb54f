import { decodeHTML } from 'entities/decode';
import { FormatError, printable } from '../../model/warnings.ts';

/** A value in quotes may hold a `>`. */
const TAG =
  /<\/?([a-z][\w:-]*)(?![\w:-])(?:=\s?"[^"]{0,2000}"|=\s?'[^']{0,2000}'|=(?!\s?["'])|[^<>=])*>|<\/?([a-z]\w*)\b[^<>]*>/gi;
const BLOCK =
  /^(p|div|br|hr|li|[ou]l|h\d|tr|table|caption|d[ldt]|pre|blockquote|section|article|header|footer|summary|details|address)$/i;

function gapFor(name: string): string {
  if (BLOCK.test(name)) return '\n';
  return /^t[dh]$/i.test(name) ? ' ' : '';
}

/** The words of some HTML, with a line break wherever a paragraph or a table's row ends. */
export function textOfHtml(html: string): string {
  const text = html
    .replace(/\s+/g, ' ')
    .replace(/<(script|style|figure)\b.*?(<\/\1>|$)|<!--.*?(-->|$)/gi, '')
    .replace(/(?<=\d)<sup>(?=-?\d)/gi, '^')
    .replace(/<(del|s)>([^<]*)<\/\1>/gi, ' (struck out: $2) ')
    .replace(TAG, (_, name?: string, unbalanced?: string) => gapFor(name ?? unbalanced ?? ''));
  return decodeHTML(text)
    .split('\n')
    .map((line) => line.replace(/\s+/g, ' ').trim())
    .filter(Boolean)
    .join('\n');
}

/** A server that has failed, or wants a login, often sends a page for people in place of what was asked for. */
export function refuseWebPage(text: string, wanted: string): void {
  const start = text.slice(0, 20_000);
  if (
    !/^\s*(<\?xml[^>]*>\s*|<!--(?:[^-]|-(?!->))*-->\s*){0,9}<(!doctype html|html|head|body|title|h1|center|meta|script)[\s>]/i.test(
      start,
    )
  )
    return;
  const title = textOfHtml(/<(title|h1)[^<>]*>([^<]*)/i.exec(start)?.[2] ?? '');
  throw new FormatError(
    `it is an HTML page${title && ` ("${printable(title)}")`}, not ${wanted}; the server may have failed, or want a login`,
  );
}
