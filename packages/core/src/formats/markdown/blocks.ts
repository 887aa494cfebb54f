// Markdown's blocks as the typesetter's.
import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';
import { code, widest, withoutColours } from '../../compose/text/lines.ts';
import { unescapeValues } from '../../compose/text/literal.ts';
import type { Block } from '../../compose/text/paginate.ts';
import type { Paragraph } from '../../compose/text/paragraph.ts';
import type { TableCell } from '../../compose/text/table.ts';
import { lengthOf } from '../../compose/visible.ts';
import { ATTRIBUTE, COLOUR } from '../../model/attributes.ts';
import { COLUMNS } from '../../model/frame.ts';
import { FormatError } from '../../model/warnings.ts';
import { cellOf, pageLinkedBy, splitPicture, wordsOf } from './inline.ts';

/** What blocks take from their place in the document. */
interface Style {
  text: number;
  rule: number;
}

const SUBPAGE = /^[ \t]*<subpage>[ \t]*$/gim;
/** The lexer takes some of these to start a block of HTML, and does not look inside. */
const OWN_TAG = /^\s*<(center|big|red|green|yellow|blue|magenta|cyan|white)>/i;

const isBlank = (text: string): boolean => withoutColours(text).trim() === '';
const isEmpty = ({ type, raw }: Token): boolean => type === 'br' || isBlank(unescapeValues(raw));

/** A link to a page that stands alone has dots leading to its number. */
function leadersOf(tokens: Token[], colour: number): (Paragraph & Block)[] | undefined {
  const links = tokens.filter((token) => !isEmpty(token)) as Tokens.Link[];
  if (links.length === 0 || !links.every(pageLinkedBy)) return undefined;
  return links.map((link, at) => ({ text: wordsOf(link.tokens), colour, tail: pageLinkedBy(link), isClose: at > 0 }));
}

function blocksOfLine(tokens: Token[], colour: number): Block[] {
  const isCentred = /^<center>$/i.test(tokens[0]?.raw);
  const cells: TableCell[] = [];
  let [picture, rest] = splitPicture(tokens.slice(Number(isCentred)));
  while (picture) {
    cells.push({ picture, text: '' });
    [picture, rest] = splitPicture(rest.slice(Number(rest.length > 0 && isEmpty(rest[0]))));
  }
  const text = wordsOf(rest).replace(/^\n/, '');
  if (cells.length === 0) return leadersOf(tokens, colour) ?? (isBlank(text) ? [] : [{ text, colour, isCentred }]);
  if (!isBlank(text)) cells.push({ text });
  // Words beside a picture are set as a table of one row.
  const alignments = cells.map(() => (isCentred ? 'centre' : 'left'));
  return [{ head: cells.map(() => ({ text: '' })), body: [cells], alignments }];
}

function bulletOf({ items, ordered, start }: Tokens.List, index: number): string {
  if (items[index].task) return items[index].checked ? '(x) ' : '( ) ';
  return ordered ? `${Number(start) + index}. ` : '- ';
}

function blocksOfList(list: Tokens.List, style: Style): Block[] {
  return list.items.flatMap((item, index) => {
    const bullet = bulletOf(list, index);
    return blocksOfTokens(item.tokens, { ...style, text: COLOUR.cyan }).map((block, at) => {
      const isClose = index + at > 0;
      if (!('text' in block)) return { ...block, isClose };
      // Without bullets, colour tells a list's links apart.
      if (block.tail && at === 0 && bullet === '- ')
        return { ...block, isClose, colour: index % 2 ? COLOUR.white : COLOUR.cyan };
      const marker = ((at === 0 ? bullet : ' '.repeat(bullet.length)) + (block.marker ?? '')).slice(-16);
      return { ...block, marker, isClose };
    });
  });
}

/** A `teletext` block has rows just as they are to be sent, with Unicode's pictures ␀ to ␟ for the codes. */
function blockOfCode({ text, lang }: Tokens.Code): Block {
  if (lang !== 'teletext') return { text: unescapeValues(text), colour: COLOUR.green, isVerbatim: true };
  const lines = unescapeValues(text.replace(/[\u2400-\u241f]/g, (char) => code(char.charCodeAt(0) & 31))).split('\n');
  if (widest(lines) <= COLUMNS) return { lines };
  const row = lines.findIndex((line) => lengthOf(line) > COLUMNS) + 1;
  throw new FormatError(`row ${row} of a teletext block is longer than ${COLUMNS} cells`);
}

function blocksOfToken(token: MarkedToken, style: Style): Block[] {
  switch (token.type) {
    case 'heading':
      return blocksOfLine(token.tokens, COLOUR.yellow).map((block) => ({
        ...block,
        isTall: token.depth === 1,
        isHeading: true,
      }));
    case 'code':
      return [blockOfCode(token)];
    case 'blockquote':
      return blocksOfTokens(token.tokens, { ...style, text: COLOUR.green });
    case 'list':
      return blocksOfList(token, style);
    case 'hr':
      return [{ lines: [code(ATTRIBUTE.mosaicColour + style.rule) + '🬋'.repeat(COLUMNS - 1)], isClose: true }];
    case 'table': {
      const [head, ...body] = [token.header, ...token.rows].map((row) => row.map(({ tokens }) => cellOf(tokens)));
      return [{ head, body, alignments: token.align.map((to) => (to === 'center' ? 'centre' : (to ?? undefined))) }];
    }
    case 'html':
      return blocksOfLine(OWN_TAG.test(token.text) ? Lexer.lexInline(token.text.trim()) : [token], style.text);
    case 'paragraph':
    case 'text':
      return blocksOfLine(token.tokens ?? [token], style.text);
    default:
      return [];
  }
}

/** A rule stands in for a blank row. A table or a small heading has one after it only if its Markdown does. */
function isTouching(token: MarkedToken, next: Token | undefined): boolean {
  const hasGap = /\n\s*\n$/.test(token.raw) || next?.type === 'space';
  return token.type === 'hr' || (!hasGap && (token.type === 'table' || (token.type === 'heading' && token.depth > 1)));
}

function blocksOfTokens(tokens: Token[], style: Style): Block[] {
  let placing = {};
  return (tokens as MarkedToken[]).flatMap((token, at) => {
    if (token.type === 'html' && token.text.search(SUBPAGE) === 0) placing = { startsSubpage: true };
    const blocks = blocksOfToken(token, style).map((block, index) => (index === 0 ? { ...block, ...placing } : block));
    if (blocks.length > 0) placing = isTouching(token, tokens[at + 1]) ? { isClose: true } : {};
    return blocks;
  });
}

export function blocksOf(markdown: string, rule: number): Block[] {
  return blocksOfTokens(Lexer.lex(markdown.replace(SUBPAGE, '\n<subpage>\n')), { text: COLOUR.white, rule });
}
