import { parseFeed } from 'feedsmith';
import { decodeText, encodingNamed } from '../../formats/syntax/encoding.ts';
import { textOfHtml } from '../../formats/syntax/html-text.ts';
import { type LetterSource, unicodeOf } from '../../formats/syntax/legacy.ts';
import { FormatError } from '../../model/warnings.ts';

export interface Story {
  title: string;
  /** Paragraphs, one to a line. */
  text: string;
}

export interface NewsFeed {
  title: string;
  stories: Story[];
}

const MAX_STORY_CHARACTERS = 4000;

type Text = string | { value?: string | undefined } | undefined;

const plain = (text: Text): string =>
  textOfHtml(((typeof text === 'object' ? text.value : text) ?? '').slice(0, 50_000));
const oneLine = (text: Text): string => plain(text).replace(/\n/g, ' ').slice(0, 200);

function storyOf(title: Text, ...texts: Text[]): Story {
  const [whole] = texts.map(plain).sort((a, b) => b.length - a.length);
  const text = whole.replace(/\s*(Continue reading|Read more)(\.\.\.|…)?$/i, '');
  return {
    title: oneLine(title) || oneLine(text.slice(0, 70)),
    text:
      text.length > MAX_STORY_CHARACTERS
        ? `${text.slice(0, MAX_STORY_CHARACTERS).replace(/\s+\S{0,40}$/, '')}...`
        : text,
  };
}

/** Servers often give a charset that is only their default, so the feed's own word comes first. */
function decodeXml(bytes: Uint8Array, { encoding, warn = () => undefined }: Partial<LetterSource>): string {
  const decoded = decodeText(bytes, encoding);
  const declared = encodingNamed(/^\s*<\?xml[^>]{0,100}encoding=["']([\w-]+)/i.exec(decoded.text)?.[1]);
  return unicodeOf({ decoded, encoding: declared?.startsWith('utf') ? encoding : (declared ?? encoding), warn }).text;
}

function parse(text: string): ReturnType<typeof parseFeed> {
  try {
    return parseFeed(text.trim());
  } catch {
    throw new FormatError('it is not an RSS or Atom feed');
  }
}

function storiesOf({ format, feed }: ReturnType<typeof parseFeed>): Story[] | undefined {
  if (format === 'atom') return feed.entries?.map((entry) => storyOf(entry.title, entry.summary, entry.content));
  if (format === 'json')
    return feed.items?.map((item) => storyOf(item.title, item.summary, item.content_html, item.content_text));
  return feed.items?.map((item) => storyOf(item.title, item.description, item.content?.encoded));
}

/** As a feed of alerts mostly is. One that is cut short, or whose items say nothing, only seems so. */
function isEmpty(text: string, parsed: ReturnType<typeof parseFeed>): boolean {
  if (parsed.format === 'json') return !parsed.feed.items?.length;
  return /<\/(\w+:)?(rss|feed|RDF)\s*>/.test(text) && !/<(\w+:)?(item|entry)[\s>]/.test(text);
}

/** The stories of an RSS, Atom or JSON feed, as plain text. `options` may give an `encoding`, and a way to `warn` of a guess at one. */
export function readFeed(bytes: Uint8Array, options: Partial<LetterSource> = {}): NewsFeed {
  const text = decodeXml(bytes, options);
  const parsed = parse(text);
  const titled = storiesOf(parsed)?.filter(({ title }) => title) ?? [];
  if (titled.length === 0 && !isEmpty(text, parsed)) throw new FormatError('the feed has no stories that can be read');
  return { title: oneLine(parsed.feed.title), stories: titled };
}
