// What is within a line of Markdown: words, colours, icons and big letters.
import { decodeHTML } from 'entities/decode';
import { Lexer, type MarkedToken, type Token } from 'marked';
import { bigText } from '../../compose/text/big-text.ts';
import { icon } from '../../compose/text/icons.ts';
import { code, withoutColours } from '../../compose/text/lines.ts';
import { shownAs, unescapeValues } from '../../compose/text/literal.ts';
import type { TableCell } from '../../compose/text/table.ts';
import { ATTRIBUTE, COLOUR, COLOUR_NAMES } from '../../model/attributes.ts';
import { COLUMNS } from '../../model/frame.ts';
import { textOfHtml } from '../syntax/html-text.ts';

/** Black is left out, since Level 1 has no black text. */
const COLOUR_TAG = new RegExp(`^<(/?)(${COLOUR_NAMES.slice(1).join('|')})>$`, 'i');
/** Any other word in angle brackets, such as `<Enter>`, is shown. */
const HTML_TAG =
  /^<\/?(\w|h\d|t[dhrt]|d[ldt]|[ou]l|li|em|br|hr|big|center|subpage|strong|small|span|div|su[bp]|kbd|code|pre|mark|del|ins|abbr|cite|font|samp|var|wbr|details|summary|table|thead|tbody|blockquote|section|figure|figcaption)>$/i;
const EMPHASIS = { strong: COLOUR.yellow, em: COLOUR.cyan };

/** The page that a link leads to. Other addresses are of no use on a television. */
export function pageLinkedBy(token: Token): string | undefined {
  const page = token.type === 'link' ? unescapeValues(token.href) : '';
  return /^[1-8]\d\d$/.test(page) ? page : undefined;
}

const textOf = (text: string): string => unescapeValues(text.replace(/[\0-\x1f]/g, ' '));

function wordsOfHtml(html: string, colours: number[]): string {
  const [, isEnd, name] = COLOUR_TAG.exec(html) ?? [];
  if (!name && !HTML_TAG.test(html) && /^<\/?\w+>$/.test(html)) return html;
  if (!name) return /^<br\b/i.test(html) ? '\n' : textOfHtml(html).split('\n').map(textOf).join('\n');
  if (isEnd) colours.pop();
  else colours.push(COLOUR[name.toLowerCase() as keyof typeof COLOUR]);
  return code(colours.at(-1) ?? 0);
}

function wordsOfToken(token: MarkedToken, colours: number[]): string {
  switch (token.type) {
    case 'br':
      return '\n';
    case 'checkbox':
      return '';
    case 'codespan':
      return textOf(token.text);
    case 'html':
      return wordsOfHtml(token.text, colours);
    case 'image':
      // An icon that is misspelt, or out of place, shows as its name.
      return wordsOf(token.tokens, colours) || (/^[\w-]+$/.exec(textOf(token.href))?.[0] ?? '');
    case 'del':
      return `(struck out: ${wordsOf(token.tokens, colours)})`;
    case 'strong':
    case 'em': {
      const colour = EMPHASIS[token.type];
      return code(colour) + wordsOf(token.tokens, [...colours, colour]) + code(colours.at(-1) ?? 0);
    }
    default: {
      // A link to a page keeps its number, which screens make live.
      const page = pageLinkedBy(token);
      if ('tokens' in token && token.tokens) return wordsOf(token.tokens, colours) + (page ? ` ${page}` : '');
      return textOf('text' in token ? decodeHTML(token.text) : token.raw);
    }
  }
}

/** Text for the typesetter. `colours` are those of the tags that are open. */
export function wordsOf(tokens: Token[] = [], colours: number[] = []): string {
  return (tokens as MarkedToken[]).map((token) => wordsOfToken(token, colours)).join('');
}

export const wordsIn = (markdown: string): string => wordsOf(Lexer.lexInline(markdown));

const isTag = (token: Token | undefined, tag: string): boolean => token?.raw.toLowerCase() === tag;

/** The icon or the big letters that some tokens start with, and the tokens after them. */
export function splitPicture(tokens: Token[]): [picture: string[] | undefined, rest: Token[]] {
  const [first] = tokens;
  const drawn = first?.type === 'image' && icon(unescapeValues(first.href));
  if (drawn) return [drawn, tokens.slice(1)];
  const end = isTag(first, '<big>') ? tokens.findIndex((token) => isTag(token, '</big>')) : -1;
  if (end < 0) return [undefined, tokens];
  const words = wordsOf(tokens.slice(0, end));
  const colour = /[\x01-\x07]/.exec(words)?.[0].charCodeAt(0) ?? COLOUR.yellow;
  const letters = bigText(shownAs(withoutColours(words)).trim(), COLUMNS - 1);
  if (!letters) return [undefined, tokens];
  return [letters.map((line) => code(ATTRIBUTE.mosaicColour + colour) + line), tokens.slice(end + 1)];
}

export function cellOf(tokens: Token[]): TableCell {
  const [picture, rest] = splitPicture(tokens);
  return { picture, text: wordsOf(rest).replace(/^[ \n]+/, '') };
}
