// The pages that another draws on at Levels 2.5 and 3.5, as they travel with it to a screen.
import { type FrameJson, frameFromJson, frameToJson } from './frame-json.ts';
import type { Page } from './page.ts';

/** As much of an object, DRCS or table frame as bears on other pages. */
export type LinkedFrame = Pick<FrameJson, 'number' | 'packed' | 'packets'>;

/** By page number. Null for a page that is missing or has nothing to give, but whose change could matter. */
export type LinkedJson = Record<string, LinkedFrame[] | null>;

/** Whose a frame is, and what it draws on. */
export interface FrameContext {
  page: string;
  linked: LinkedJson;
}

/** Of a linked page, only the frames up to this number can be used. */
export const MAX_LINKED_FRAMES = 16;

export function linkedToJson(linked: Map<string, Page | undefined>): LinkedJson {
  const framesOf = ({ frames }: Page): LinkedFrame[] =>
    frames
      .filter(({ number }) => number <= MAX_LINKED_FRAMES)
      .map(frameToJson)
      .map(({ number, packed, packets }) => ({ number, packed, packets }));
  return Object.fromEntries([...linked].map(([id, page]) => [id, page ? framesOf(page) : null]));
}

/** A `findPage`, for `decodeDisplay` or `writePage`, from the `linked` of a page that was fetched with `?linked=1`. */
export function findLinked(linked: LinkedJson = {}): (id: string) => Page | undefined {
  const pages = new Map(
    Object.entries(linked).map(([id, frames]) => [id, frames && { id, frames: frames.map(frameFromJson) }]),
  );
  return (id) => pages.get(id) ?? undefined;
}
