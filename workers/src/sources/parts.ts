// A source's content as parts, each small enough to be read and stored in one event.

import { describeWarning, detectFormat, feedPages, readArchive, readFeed, readPages } from '@edgefax/core/formats';
import {
  batchesOf,
  decodeText,
  describeReplaced,
  modeOf,
  pageBegunBy,
  type SourceConfig,
  unicodeOf,
  type WriteMode,
} from '@edgefax/core/internal';
import { type Page, pageToJson } from '@edgefax/core/pages';

type FeedPlace = Parameters<typeof feedPages>[1];

export type SourcePage = Page & { mode: WriteMode };

export interface SourcePart {
  format: 'json' | 'ndjson';
  text: string;
  /** Of all its pages. A part that an earlier release left waiting has `merge` instead. */
  mode?: WriteMode;
  merge?: boolean;
}

export interface Split {
  parts: SourcePart[];
  warnings: string[];
  /** If not, a page that seems to have gone may only have been lost on the way. */
  hasAllPages: boolean;
}

const SUBPAGES_PER_PART = 50;

function partsOf(pages: SourcePage[]): SourcePart[] {
  return batchesOf(pages).map((batch) => ({
    format: 'json',
    text: JSON.stringify(batch.map(pageToJson)),
    mode: batch[0].mode,
  }));
}

/** Working out the archive's attributes is slow, so here its lines are only sorted into parts, by page. */
function splitArchive(text: string): SourcePart[] {
  const pages = new Map<string, { lines: string[]; subpages: number }>();
  let page = { lines: [] as string[], subpages: 0 };
  for (const line of text.split(/\r\n|\r|\n/)) {
    const id = pageBegunBy(line);
    if (id !== undefined) {
      page = pages.get(id) ?? { lines: [], subpages: 0 };
      pages.set(id, page);
      page.subpages++;
    }
    page.lines.push(line);
  }
  if (pages.size === 0) throw new Error('it holds no pages');
  const parts: SourcePart[] = [];
  let room = 0;
  for (const { lines, subpages } of pages.values()) {
    if (room <= 0) {
      parts.push({ format: 'ndjson', text: '' });
      room = SUBPAGES_PER_PART;
    }
    parts[parts.length - 1].text += `${lines.join('\n')}\n`;
    room -= subpages;
  }
  return parts;
}

export function split(
  config: SourceConfig,
  { bytes, encoding }: { bytes: Uint8Array; encoding: string | undefined },
  place: Pick<FeedPlace, 'home' | 'template' | 'skip'>,
): Split {
  const warnings: string[] = [];
  const letters = { encoding, warn: (cause: string) => warnings.push(cause) };
  if (config.kind === 'feed') {
    const { pages, replaced } = feedPages(readFeed(bytes, letters), {
      first: config.first,
      last: config.last,
      ...place,
    });
    // The index goes last, so that it never lists a story that is not there yet.
    return {
      parts: partsOf(pages.reverse().map((page) => ({ ...page, mode: 'whole' }))),
      warnings: replaced.length > 0 ? [...warnings, describeReplaced(replaced)] : warnings,
      hasAllPages: true,
    };
  }
  const file = new URL(config.url).pathname.replace(/.*\//, '');
  if ((config.format ?? detectFormat(bytes, file)?.name) === 'ndjson')
    return {
      parts: splitArchive(unicodeOf({ ...letters, decoded: decodeText(bytes, encoding) }).text),
      warnings,
      hasAllPages: true,
    };
  const from = readPages(bytes, { ...config, encoding, file });
  return {
    parts: partsOf(from.pages.map((page) => ({ ...page, mode: modeOf({ page, from }) }))),
    warnings: from.warnings.map(describeWarning),
    hasAllPages: !from.isCutShort,
  };
}

export function readPart({ format, text, mode, merge }: SourcePart): { pages: SourcePage[]; hasAllPages: boolean } {
  if (format === 'json') {
    const pages = readPages(text, { format }).pages;
    return { pages: pages.map((page) => ({ ...page, mode: mode ?? (merge ? 'chosen' : 'whole') })), hasAllPages: true };
  }
  const { pages, reader } = readArchive(text);
  return {
    pages: [...new Map(pages.map((page) => [page.id, { ...page, mode: modeOf({ page }) }])).values()],
    hasAllPages: reader.isWhole,
  };
}
