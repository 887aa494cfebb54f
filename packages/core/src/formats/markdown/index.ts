import { decodeHTML } from 'entities/decode';
import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';
import type { Paragraph } from '../../compose/text/flow.ts';
import { FormatError } from '../../model/warnings.ts';
import type { Format } from '../format.ts';
import { textOfHtml } from '../syntax/html-text.ts';
import { pageOfProse, proseOf } from '../syntax/prose.ts';

const GREEN = 2;
const YELLOW = 3;
const CYAN = 6;
const WHITE = 7;

function wordsOf(tokens: Token[] = []): string {
  const words = (tokens as MarkedToken[]).map((token) => {
    if (token.type === 'br') return '\n';
    if (token.type === 'codespan') return token.text;
    if (token.type === 'html') return /^<br\b/i.test(token.text) ? '\n' : textOfHtml(token.text);
    if (token.type === 'del') return `(struck out: ${wordsOf(token.tokens)})`;
    if (token.type === 'checkbox') return '';
    // A link to a page keeps its number, which screens make live. Other addresses are of no use on a television.
    if (token.type === 'link' && /^[1-8]\d\d$/.test(token.href)) return `${wordsOf(token.tokens)} ${token.href}`;
    if ('tokens' in token && token.tokens) return wordsOf(token.tokens);
    return 'text' in token ? decodeHTML(token.text).replace(/\n/g, ' ') : token.raw;
  });
  return words.join('');
}

function bulletOf({ items, ordered, start }: Tokens.List, index: number): string {
  if (items[index].task) return items[index].checked ? '(x) ' : '( ) ';
  return ordered ? `${Number(start) + index}. ` : '- ';
}

function paragraphsOf(tokens: Token[], colour: number): Paragraph[] {
  return (tokens as MarkedToken[]).flatMap((token): Paragraph[] => {
    switch (token.type) {
      case 'heading':
        return [{ text: wordsOf(token.tokens), colour: YELLOW, isTall: token.depth === 1, isHeading: true }];
      case 'code':
        return [{ text: token.text, colour: GREEN, isVerbatim: true }];
      case 'blockquote':
        return paragraphsOf(token.tokens, GREEN);
      case 'list':
        return token.items.flatMap((item, index) => {
          const bullet = bulletOf(token, index);
          return paragraphsOf(item.tokens, CYAN).map((part, at) => {
            const marker = ((at === 0 ? bullet : ' '.repeat(bullet.length)) + (part.marker ?? '')).slice(-16);
            return { ...part, marker, isClose: index + at > 0 };
          });
        });
      case 'table':
        return [token.header, ...token.rows].map((row, index) => ({
          text: row.map((cell) => wordsOf(cell.tokens)).join(' : '),
          colour: index === 0 ? YELLOW : colour,
          isClose: index > 0,
        }));
      case 'paragraph':
      case 'text':
      case 'html':
        return [{ text: wordsOf([token]), colour }].filter(({ text }) => text.trim());
      default:
        return [];
    }
  });
}

/** The lexer's time grows with the square of a list item's lines. */
const MAX_ITEM_LINES = 200;

function checkItems(text: string): void {
  let length: number | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    if (/^[>\s]{0,100}([-*+]|\d{1,9}[.)])[ \t]/.test(line)) length = 0;
    else if (line === '' || length === undefined) length = undefined;
    else if (++length > MAX_ITEM_LINES)
      throw new FormatError(`an item of a list runs on for over ${MAX_ITEM_LINES} lines: put a blank line after it`, {
        line: index + 1,
        limit: true,
      });
  }
}

/** From each comment that is never closed, the lexer looks to the end of the text. */
const MAX_OPEN_COMMENTS = 100;

function checkComments(text: string): void {
  const open = text.split('-->').reduce((sum, part) => sum + Math.max(0, part.split('<!--').length - 2), 0);
  if (open > MAX_OPEN_COMMENTS)
    throw new FormatError(`over ${MAX_OPEN_COMMENTS} of its <!-- have no -->`, { limit: true });
}

export const markdown: Format = {
  name: 'markdown',
  summary: 'Headings, lists and paragraphs, wrapped and split into subpages',
  contentType: 'text/markdown; charset=utf-8',
  extensions: ['md', 'markdown'],
  holds: 'pages',
  isProse: true,
  detect: ({ decoded }) => /^\s*#{1,3} +\S/.test(decoded.text.slice(0, 200)),
  read(source) {
    const text = proseOf(source).replace(/^---\n[\w-]+:.*\n(?:.*\n){0,100}?---\n/, '');
    if (/^[>\s*+-]{100}\S/m.test(text.replace(/[-*]{3,}|\n{2,}/g, '\n.')))
      throw new FormatError('the Markdown is nested too deeply');
    checkItems(text);
    checkComments(text);
    return pageOfProse(paragraphsOf(Lexer.lex(text), WHITE), source);
  },
};
