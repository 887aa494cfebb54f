// What stands round the text on every subpage: a masthead, a footer, and the Fastext prompts.
import { ATTRIBUTE, CODE, COLOUR } from '../../model/attributes.ts';
import { COLUMNS, createFrame, type Links, ROWS } from '../../model/frame.ts';
import { lengthOf, visible } from '../visible.ts';
import { bigText } from './big-text.ts';
import type { TextArea } from './flow.ts';
import { aligned, code, widest, withoutColours, wrapColoured } from './lines.ts';
import { shownAs } from './literal.ts';
import { shorten, truncate } from './shorten.ts';

export interface Key {
  prompt: string;
  page: string;
}

export interface Surround {
  masthead?: string;
  /** Lines of mosaics, to the left of the masthead's words. */
  icon?: string[];
  subtitle?: string;
  footer?: string;
  /** Of the masthead and the footer. */
  ink?: number;
  paper?: number;
  /** Red, green, yellow and cyan. */
  keys?: (Key | undefined)[];
  index?: string;
  seconds?: number;
}

export const FASTEXT_ROW = ROWS - 1;
/** Of a masthead in plain letters, a subtitle or a footer. */
const MOST_LINES = 2;
const COUNTER_CELLS = ' 99/99'.length;

/** Wrapped, and cut with dots if it would crowd out the page. */
function fewLines(text: string, width: number, colour: number): string[] {
  const lines = wrapColoured(text, width, colour);
  if (lines.length <= MOST_LINES) return lines;
  const rest = lines
    .slice(MOST_LINES - 1)
    .join('')
    .replace(/[\0-\x07]/g, ' ');
  return [...lines.slice(0, MOST_LINES - 1), code(colour) + truncate(rest.trim().padEnd(width + 1, '.'), width)];
}

function mastheadLines(words: string, icon: string[], ink: number, band: string): string[] {
  for (const beside of [icon, []]) {
    const width = COLUMNS - widest(beside) - band.length - 1;
    const letters = bigText(shownAs(withoutColours(words)), width - 1);
    const centred = (line: string): string => aligned(code(ATTRIBUTE.mosaicColour + ink) + line, width - 1, 'centre');
    if (letters) return letters.map((line, row) => (beside[row] ?? '') + band + centred(line));
  }
  const width = COLUMNS - band.length - 3;
  return fewLines(words, width, ink).flatMap((line) => [band + CODE.doubleHeight + aligned(line, width, 'centre'), '']);
}

/** Row 24: four prompts are spread evenly, and fewer keep to their keys' quarters of the row. */
export function promptRow(keys: readonly (Key | undefined)[]): string {
  const prompts = [0, 1, 2, 3].map((at) => visible(keys[at]?.prompt ?? '').replace(/[\0-\x1f]/g, ' '));
  const excess = (): number => lengthOf(prompts.join('')) + prompts.length - COLUMNS;
  while (excess() > 0) {
    const at = prompts.findIndex((prompt) => lengthOf(prompt) === widest(prompts));
    prompts[at] = shorten(prompts[at], Math.max(COLUMNS / 4 - 1, lengthOf(prompts[at]) - excess()));
  }
  let spare = -excess();
  return prompts.reduce((row, prompt, at) => {
    const wanted = prompts.every(Boolean) ? Math.floor(spare / (4 - at)) : (at * COLUMNS) / 4 - lengthOf(row);
    const gap = at === 0 ? 0 : Math.max(0, Math.min(spare, wanted));
    spare -= gap;
    return row + ' '.repeat(gap) + [CODE.red, CODE.green, CODE.yellow, CODE.cyan][at] + prompt;
  }, '');
}

export function linksOf(keys: readonly (Key | undefined)[], index: string | undefined): Links {
  return [...[0, 1, 2, 3].map((at) => keys[at]?.page ?? null), null, index ?? null];
}

/** The rows that are left for text. */
export function areaWithin(surround: Surround): TextArea {
  const { masthead, icon = [], subtitle, footer, ink = COLOUR.yellow, paper = COLOUR.blue, keys = [] } = surround;
  const band = paper === COLOUR.black ? '  ' : code(paper) + CODE.newBackground;
  const head = masthead ? mastheadLines(masthead, icon, ink, band) : [];
  const counter = head.length + 1;
  if (subtitle) head.push(...fewLines(subtitle, COLUMNS - 1 - COUNTER_CELLS, COLOUR.green));
  if (head.length > 0) head.push('');
  const width = COLUMNS - band.length - 2;
  const foot = footer ? fewLines(footer, width, ink).map((line) => band + aligned(line, width, 'centre')) : [];
  const footRow = FASTEXT_ROW - foot.length;
  return {
    frame: createFrame({ links: linksOf(keys, surround.index) }),
    top: head.length + 1,
    bottom: footRow - (head.length > 0 ? 1 : 2),
    margin: '',
    fixed: [
      ...head.map((line, at) => [at + 1, line] as const).filter(([, line]) => line),
      ...foot.map((line, at) => [footRow + at, line] as const),
      ...(keys.some(Boolean) ? [[FASTEXT_ROW, promptRow(keys)] as const] : []),
    ],
    ...(head.length > 0 && { counter }),
    seconds: surround.seconds,
  };
}
