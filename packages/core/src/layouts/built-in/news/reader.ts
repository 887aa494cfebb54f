import * as z from 'zod/mini';
import { literal } from '../../../compose/text/literal.ts';
import { wrap } from '../../../compose/wrap.ts';
import { readFeed, type Story } from '../../../import/feeds/parse.ts';
import { COLUMNS } from '../../../model/frame.ts';
import { bytesOf } from '../../data/input.ts';
import { reader } from '../../reader.ts';
import { count } from '../../settings.ts';
import { isoOf } from '../../time.ts';

/** Between the template's subtitle and its footer. */
const ROWS_PER_SUBPAGE = 17;

/** As the template sets it: a headline, a date, and paragraphs with a blank row between. */
function rowsOf({ title, text, time }: Story): number {
  const rows = (words: string): number => (words ? wrap(literal(words), COLUMNS - 1).length : 0);
  return rows(title) + Number(time !== undefined) + rows(text.replaceAll('\n', '\n\n'));
}

/** The page of each story, from 0: the first that has room left, so that short ones fill up behind others. */
function shareOut(stories: Story[]): number[] {
  const left: number[] = [];
  return stories.map(rowsOf).map((rows) => {
    const page = left.findIndex((room) => rows < room);
    if (page < 0) return left.push((ROWS_PER_SUBPAGE - (rows % ROWS_PER_SUBPAGE)) % ROWS_PER_SUBPAGE) - 1;
    left[page] -= rows + 1;
    return page;
  });
}

export const news = reader({
  summary: 'Headlines, and their stories',
  from: 'an RSS, Atom or JSON feed',
  settings: z.object({ stories: count('how many', 20, 100) }),
  read: async (input) => readFeed(await bytesOf(input), input),
  values(feeds, { settings, pageCount, warn }) {
    // Several feeds take turns.
    const ranked = feeds.flatMap(({ stories }) =>
      stories.slice(0, settings.stories).map((story, rank) => ({ story, rank })),
    );
    const chosen = [
      ...new Map(ranked.sort((a, b) => a.rank - b.rank).map(({ story }) => [story.title + story.text, story])).values(),
    ].slice(0, settings.stories);
    const pages = shareOut(chosen);
    const all = chosen.map(({ title, text, time }, at) => ({
      title,
      paragraphs: text.split('\n').filter(Boolean),
      time: time && isoOf(time),
      // The first page has the headlines.
      page: pages[at] + 1,
    }));
    // With only one page, the stories are its subpages.
    const end = all.findIndex(({ page }) => page >= pageCount && pageCount > 1);
    if (end >= 0) warn(`${pageCount} pages have room for ${end} of the ${all.length} stories`);
    const times = feeds.flatMap(({ time, stories }) => time ?? stories.flatMap((story) => story.time ?? []));
    return {
      title: feeds.map(({ title }) => title).join(', '),
      time: times.length > 0 ? isoOf(times.reduce((a, b) => Math.max(a, b))) : undefined,
      stories: end < 0 ? all : all.slice(0, end),
    };
  },
});
