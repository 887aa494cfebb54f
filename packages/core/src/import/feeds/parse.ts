import { parseFeed } from 'feedsmith';
import { truncate } from '../../compose/text/shorten.ts';
import { refuseWebPage } from '../../formats/syntax/html-text.ts';
import type { LetterSource } from '../../formats/syntax/legacy.ts';
import { decodeXml } from '../../formats/syntax/xml-encoding.ts';
import { parseLooseTime } from '../../model/clock/parse.ts';
import { FormatError } from '../../model/warnings.ts';
import { type Field, textOf } from './text.ts';

export interface Story {
  title: string;
  /** Paragraphs, one to a line. */
  text: string;
  /** When it was published, in milliseconds since 1970. */
  time?: number | undefined;
}

export interface NewsFeed {
  title: string;
  /** The latest or the most important first. */
  stories: Story[];
  /** When it last changed, if it says. */
  time?: number | undefined;
}

const MAX_STORY_CHARACTERS = 4000;
const MAX_TITLE = 200;
const MADE_UP_TITLE = 70;

type Parsed = ReturnType<typeof parseFeed<string>>;

interface Described {
  description?: Field;
}

/** What RSS, RDF and Atom items can all have from other namespaces. */
interface Extended {
  dc?: { titles?: string[]; descriptions?: string[]; dates?: string[] };
  itunes?: { summary?: string; subtitle?: string };
  media?: Described & { contents?: Described[]; groups?: Described[] };
}

const oneLine = (field: Field): string => truncate(textOf(field).replace(/\n/g, ' '), MAX_TITLE);

function storyOf({ dc, itunes, media }: Extended, title: Field, date: string | undefined, texts: Field[]): Story {
  const longest = (fields: Field[]): string => fields.map(textOf).sort((a, b) => b.length - a.length)[0] ?? '';
  // Beside a story's own text, a `media:description` is only a picture's caption.
  const captions = [media, ...(media?.groups ?? []), ...(media?.contents ?? [])].map((each) => each?.description);
  const whole =
    longest([...texts, ...(dc?.descriptions ?? []), itunes?.summary]) || longest([itunes?.subtitle, ...captions]);
  const text = whole.replace(/\s*(Continue reading|Read more)(\.\.\.|…)?$/i, '');
  return {
    title: oneLine(title) || oneLine(dc?.titles?.[0]) || truncate(text.replace(/\n/g, ' '), MADE_UP_TITLE),
    text: truncate(text, MAX_STORY_CHARACTERS),
    time: parseLooseTime(date ?? dc?.dates?.[0] ?? ''),
  };
}

function parse(text: string): Parsed {
  refuseWebPage(text, 'an RSS or Atom feed');
  try {
    return parseFeed(text.trim());
  } catch {
    throw new FormatError('it is not an RSS or Atom feed');
  }
}

function storiesOf({ format, feed }: Parsed): Story[] | undefined {
  // Atom and JSON Feed are plain text unless they say otherwise.
  const plain = (field: Field): Field =>
    typeof field === 'string' ? { type: 'text', value: field } : { type: 'text', ...field };
  if (format === 'atom')
    return feed.entries?.map((entry) =>
      storyOf(entry, plain(entry.title), entry.published ?? entry.updated, [entry.summary, entry.content].map(plain)),
    );
  if (format === 'json')
    return feed.items?.map((item) =>
      storyOf({}, plain(item.title), item.date_published ?? item.date_modified, [
        plain(item.summary),
        plain(item.content_text),
        { type: 'html', value: item.content_html },
      ]),
    );
  return feed.items?.map((item) =>
    storyOf(item, item.title, 'pubDate' in item ? item.pubDate : undefined, [item.description, item.content?.encoded]),
  );
}

/** A newsroom puts its lead first, whatever its age, and that order is kept. A feed that runs forwards in time is turned round. */
function inOrder(stories: Story[]): Story[] {
  const times = stories.flatMap(({ time }) => time ?? []);
  const trend = times.slice(1).reduce((sum, time, at) => sum + Math.sign(time - times[at]), 0);
  const isForwards = times[0] < times[times.length - 1] && trend >= 0;
  return isForwards ? [...stories].reverse().sort((a, b) => (b.time ?? 0) - (a.time ?? 0)) : stories;
}

function updateOf({ format, feed }: Parsed): string | undefined {
  if (format === 'atom') return feed.updated;
  return format === 'rss' ? (feed.lastBuildDate ?? feed.pubDate) : undefined;
}

/** As a feed of alerts mostly is. One that is cut short, or whose items say nothing, only seems so. */
function isEmpty(text: string, parsed: Parsed): boolean {
  if (parsed.format === 'json') return !parsed.feed.items?.length;
  return /<\/(\w+:)?(rss|feed|RDF)\s*>/.test(text) && !/<(\w+:)?(item|entry)[\s>]/.test(text);
}

/** The stories of an RSS, Atom or JSON feed, as plain text. `options` may give an `encoding`, and a way to `warn` of a guess at one. */
export function readFeed(bytes: Uint8Array, options: Partial<LetterSource> = {}): NewsFeed {
  const text = decodeXml(bytes, options);
  const parsed = parse(text);
  const titled = storiesOf(parsed)?.filter(({ title }) => title) ?? [];
  if (titled.length === 0 && !isEmpty(text, parsed)) throw new FormatError('the feed has no stories that can be read');
  return { title: oneLine(parsed.feed.title), stories: inOrder(titled), time: parseLooseTime(updateOf(parsed) ?? '') };
}
