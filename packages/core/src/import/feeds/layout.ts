// A feed as an index page and a page for each story.
import { flow, PLAIN_AREA, type TextArea } from '../../compose/text/flow.ts';
import { literal } from '../../compose/text/literal.ts';
import type { Block } from '../../compose/text/paginate.ts';
import { truncate } from '../../compose/text/shorten.ts';
import { FASTEXT_ROW, linksOf, promptRow } from '../../compose/text/surround.ts';
import { decodeFrame } from '../../display/decode.ts';
import { ATTRIBUTE, CODE } from '../../model/attributes.ts';
import { textOfCodes } from '../../model/codes.ts';
import { COLUMNS, createFrame, type Frame, rowOf, SPACE } from '../../model/frame.ts';
import type { Page } from '../../model/page.ts';
import { FormatError } from '../../model/warnings.ts';
import type { NewsFeed } from './parse.ts';

export interface FeedPlace {
  /** The index, and the last page that a story may have. */
  first: number;
  last: number;
  /** Where the service starts. */
  home: string;
  template?: Frame | undefined;
  /** Pages that no story may have. */
  skip?: readonly string[] | undefined;
}

const LEAST_ROWS = 8;

function bannerArea(title: string): TextArea {
  const banner =
    CODE.blue +
    CODE.newBackground +
    CODE.yellow +
    CODE.doubleHeight +
    truncate(literal(title).replaceAll('\n', ' '), COLUMNS - 4);
  return { ...PLAIN_AREA, top: 4, fixed: [[1, banner]] };
}

/** Text goes in the template's longest run of rows with nothing written in them, on the background of the first. */
function templateArea(template: Frame): TextArea {
  const cells = decodeFrame(template);
  let best = { top: 0, rows: 0 };
  let top = 1;
  for (let row = 1; row < FASTEXT_ROW; row++) {
    if (cells[row].some(({ char, height }) => char !== ' ' || height !== 'normal')) top = row + 1;
    else if (row - top + 1 > best.rows) best = { top, rows: row - top + 1 };
  }
  if (best.rows < LEAST_ROWS)
    throw new FormatError(`the template needs ${LEAST_ROWS} empty rows together, and has ${best.rows}`);
  const start = rowOf(template.codes, best.top + 1).subarray(0, 4);
  const frame = createFrame({
    codes: template.codes.slice(),
    charset: template.charset,
    packets: template.packets.filter(({ row }) => row === 26),
  });
  rowOf(frame.codes, FASTEXT_ROW).fill(SPACE);
  return {
    frame,
    top: best.top + 1,
    bottom: best.top + best.rows - 2,
    margin: textOfCodes(start.subarray(0, start.indexOf(ATTRIBUTE.newBackground) + 1)),
  };
}

/** Heading and body colours that can be read on the area's background. */
function inksFor({ frame, top }: TextArea): [heading: number, body: number] {
  const { bg } = decodeFrame(frame)[top][COLUMNS - 1];
  return [2, 3, 6, 7].includes(bg) ? [1, 4] : [3, bg === 0 || bg === 4 ? 6 : 7];
}

/** Lays a feed out as an index and a page for each story. `replaced` lists characters that teletext lacks. */
export function feedPages(
  { title, stories: all }: NewsFeed,
  { first, last, home, template, skip = [] }: FeedPlace,
): { pages: Page[]; replaced: string[] } {
  const area = template ? templateArea(template) : bannerArea(title);
  const [heading, body] = inksFor(area);
  const ids = Array.from({ length: last - first }, (_, index) => String(first + 1 + index)).filter(
    (id) => !skip.includes(id),
  );
  const stories = all.slice(0, ids.length);
  const idOf = (index: number): string => ids[(index + stories.length) % stories.length];
  const replaced = new Set<string>();
  function pageOf(id: string, description: string, blocks: Block[], prompts: [string, string][]): Page {
    const keys = prompts.map(([prompt, page]) => ({ prompt, page }));
    const frame = { ...area.frame, description, links: linksOf(keys, String(first)) };
    const flowed = flow([
      { blocks, area: { ...area, frame, fixed: [...(area.fixed ?? []), [FASTEXT_ROW, promptRow(keys)]] } },
    ]);
    for (const char of flowed.replaced) replaced.add(char);
    return { id, frames: flowed.frames };
  }
  if (stories.length === 0) {
    const text = all.length > 0 ? 'There is no room for any story.' : 'There is nothing to report.';
    const index = pageOf(String(first), title, [{ text, colour: body }], [['Home', home]]);
    return { pages: [index], replaced: [...replaced] };
  }
  const headlines = stories.map((story, index) => ({
    text: literal(story.title),
    colour: index % 2 ? body : heading,
    tail: idOf(index),
    isClose: true,
  }));
  const pages = stories.map((story, index) =>
    pageOf(
      idOf(index),
      story.title,
      [
        { text: literal(story.title), colour: heading },
        ...story.text
          .split('\n')
          .filter(Boolean)
          .map((text) => ({ text: literal(text), colour: body })),
      ],
      [
        ['Next', idOf(index + 1)],
        ['Previous', idOf(index - 1)],
        ['Headlines', String(first)],
        ['Home', home],
      ],
    ),
  );
  const index = pageOf(String(first), title, headlines, [
    ['First', idOf(0)],
    ['Second', idOf(1)],
    ['Last', idOf(-1)],
    ['Home', home],
  ]);
  return { pages: [index, ...pages], replaced: [...replaced] };
}
