import { decodeHTML } from 'entities/decode';

/** The words of some HTML, with a line break wherever a paragraph ends. */
export function textOfHtml(html: string): string {
  const text = html
    .replace(/\s+/g, ' ')
    .replace(/<(script|style|figure)\b.*?(<\/\1>|$)|<!--.*?(-->|$)/gi, '')
    .replace(/<\/?(p|div|br|li|h\d|tr|blockquote)\b[^<>]*>/gi, '\n')
    .replace(/<\/?[a-z][^<>]*>/gi, '');
  return decodeHTML(text)
    .split('\n')
    .map((line) => line.replace(/\s+/g, ' ').trim())
    .filter(Boolean)
    .join('\n');
}
