// Which other pages a page draws on at Levels 2.5 and 3.5, for whoever has to fetch or to watch them.
import type { Page } from '../model/page.ts';
import { ATTRIBUTE_MODE, LEVEL_BIT } from '../packets/triplet-list.ts';
import { drcsKindOf } from './enhanced/characters.ts';
import { type FindPage, FrameLinks, magazinePageOf, motPageOf } from './enhanced/links.ts';
import { layersOf } from './enhanced/objects.ts';

/** One frame can use ten. A carousel that asks for more than this does without the rest. */
const MAX_LINKED_PAGES = 32;

/** By id, every page whose change could change another's look. Undefined for one that is missing, or has nothing for it. */
export type LinkedPages = Map<string, Page | undefined>;

export function linkedPagesOf({ id, frames }: Page, findPage: FindPage): LinkedPages {
  const linked: LinkedPages = new Map();
  const noting: FindPage = (other) => {
    if (!linked.has(other) && linked.size < MAX_LINKED_PAGES) linked.set(other, findPage(other));
    return linked.get(other);
  };
  // Frames with no packets all draw on the same.
  const plain = frames.find(({ packets }) => packets.length === 0);
  let hasFallback = false;
  let hasMagazinePackets = false;
  for (const frame of frames.filter((each) => each === plain || each.packets.length > 0)) {
    for (const level of Object.values(LEVEL_BIT)) {
      const links = new FrameLinks(frame, id, level, noting);
      hasFallback ||= links.mot?.fallback !== undefined;
      hasMagazinePackets ||= links.magazinePackets.length > 0;
      for (const { marks } of new Set(
        layersOf(frame, level, links).flatMap((layers) => layers.map(({ list }) => list)),
      ))
        for (const mark of marks) if (mark.mode === ATTRIBUTE_MODE.drcs) links.subpage(drcsKindOf(mark), mark.subpage);
    }
  }
  if (linked.size === 2 && !hasFallback) linked.set(motPageOf(id), undefined);
  if (linked.size > 0 && !hasMagazinePackets) linked.set(magazinePageOf(id), undefined);
  return linked;
}

/** The same from somewhere slow. Each call of `load` may reveal more links: a table, its objects, their characters. */
export async function loadLinkedPages(page: Page, load: (ids: string[]) => Promise<Page[]>): Promise<LinkedPages> {
  const known: LinkedPages = new Map();
  for (;;) {
    const linked = linkedPagesOf(page, (id) => known.get(id));
    const unknown = [...linked.keys()].filter((id) => !known.has(id));
    if (unknown.length === 0) return linked;
    for (const id of unknown) known.set(id, undefined);
    for (const found of await load(unknown)) known.set(found.id, found);
  }
}
