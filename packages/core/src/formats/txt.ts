import { composeColoured } from '../compose/coloured.ts';
import { describeReplaced, PLAIN_AREA } from '../compose/text/flow.ts';
import type { Placing } from '../compose/text/paginate.ts';
import type { Paragraph } from '../compose/text/paragraph.ts';
import { lengthOf } from '../compose/visible.ts';
import { fullRows } from '../display/page-display.ts';
import { textOfCells } from '../display/text.ts';
import { COLUMNS, createFrame, ROWS } from '../model/frame.ts';
import type { Page } from '../model/page.ts';
import { type Format, PLAIN_TEXT, type Source } from './format.ts';
import { pageOfProse, proseOf } from './syntax/prose.ts';
import { displayOf } from './syntax/shown.ts';

/** Text that fits a screen keeps its layout. Only a full 25 lines start in the header's row. */
function readScreen(lines: string[], source: Source): Page[] {
  const frame = createFrame();
  const rows = lines.map((line) => Array.from(line, (char) => ({ char, fg: 7, bg: 0 })));
  const { replaced } = composeColoured(frame, lines.length === ROWS ? rows : [[], ...rows]);
  if (replaced.length > 0) source.warn(describeReplaced(replaced));
  return [{ id: source.pageId(), frames: [frame] }];
}

const TAB = 8;

const expandTabs = (line: string): string =>
  line.split('\t').reduce((done, part) => done.padEnd(TAB * Math.floor(done.length / TAB + 1)) + part);

function read(source: Source): Page[] {
  const lines = proseOf(source)
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => expandTabs(line).trimEnd());
  while (lines.length > ROWS && lines[lines.length - 1] === '') lines.pop();
  if (lines.length <= ROWS && lines.every((line) => lengthOf(line) <= COLUMNS)) return readScreen(lines, source);
  const paragraphs: (Paragraph & Placing)[] = [];
  for (const [index, text] of lines.entries()) {
    const before = lines[index - 1] ?? '';
    // A line that ran to a wider margin continues in the next. A short one was broken on purpose, and keeps its spaces.
    if (lengthOf(before) > 55 && /^\s*[^\s*•-]/.test(text)) paragraphs[paragraphs.length - 1].text += ` ${text}`;
    else if (text !== '')
      paragraphs.push({ text, colour: 7, isClose: before !== '', isVerbatim: lengthOf(text) < COLUMNS });
  }
  return pageOfProse({ blocks: paragraphs, area: PLAIN_AREA }, source);
}

export const txt: Format = {
  name: 'txt',
  summary: 'Plain Unicode text, with mosaics as sextants',
  contentType: PLAIN_TEXT,
  extensions: ['txt'],
  holds: 'frame',
  isDecoded: true,
  isProse: true,
  read,
  write: (page, { reveal = true, ...options }) =>
    `${textOfCells(fullRows(displayOf(page, options)), { reveal, mosaics: true }).join('\n')}\n`,
};
