// The object, DRCS and table pages that a page draws on.
import { type LinkedPages, loadLinkedPages, MAX_LINKED_FRAMES } from '@edgefax/core/internal';
import { type FrameJson, type Page, pageFromJson } from '@edgefax/core/pages';
import { contentHash } from '../platform/hash.ts';
import { readFirstFrames } from '../store/read-pages.ts';
import type { Service } from '../store/services.ts';
import { readVersion } from '../store/versions.ts';

interface Tagged {
  page: Page;
  tag: string;
}

type Read = (ids: string[]) => Promise<(Tagged | undefined)[]>;

export interface Linked {
  pages: LinkedPages;
  /** Changes when any of them does. */
  tag: string;
}

function tagged(id: string, found: { frames: FrameJson[]; tag: string } | undefined): Tagged | undefined {
  const frames = found?.frames.filter(({ number }) => number <= MAX_LINKED_FRAMES) ?? [];
  return found && { page: pageFromJson({ page: id, frames }), tag: found.tag };
}

function readingCurrent(db: D1Database, { name }: Service): Read {
  return async (ids) => {
    const found = await readFirstFrames(db, name, ids, MAX_LINKED_FRAMES);
    return ids.map((id) => tagged(id, found.get(id)));
  };
}

/** The pages of one import are stored some at a time, and those that others link to tend to be last. */
const IMPORT_MS = 60_000;

/** A time in the past. If a page `isArriving` at just that moment, those that it links to may be a little behind it. */
export interface Past {
  at: number;
  isArriving: boolean;
}

function readingPast(db: D1Database, { name }: Service, { at, isArriving }: Past): Read {
  async function read(page: string): Promise<Tagged | undefined> {
    const scope = { service: name, page, isEditor: false };
    const then = await readVersion(db, scope, { at });
    return tagged(page, then ?? (isArriving ? await readVersion(db, scope, { at: at + IMPORT_MS }) : undefined));
  }
  return (ids) => Promise.all(ids.map(read));
}

/** As they are now, or as they were. */
export async function readLinked(
  db: D1Database,
  service: Service,
  page: Page,
  past: Past | undefined,
): Promise<Linked> {
  const read = past ? readingPast(db, service, past) : readingCurrent(db, service);
  const tags = new Map<Page | undefined, string>();
  const pages = await loadLinkedPages(page, async (ids) => {
    const found = (await read(ids)).filter((each) => each !== undefined);
    for (const each of found) tags.set(each.page, `${each.page.id} ${each.tag}`);
    return found.map((each) => each.page);
  });
  const used = [...pages.values()].flatMap((each) => tags.get(each) ?? []);
  return { pages, tag: used.length === 0 ? '0' : await contentHash(used.join()) };
}
