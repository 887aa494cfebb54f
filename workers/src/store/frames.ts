import { withoutArguments } from '@edgefax/core/internal';
import { type Frame, type FrameJson, frameToJson } from '@edgefax/core/pages';

/** A frame as D1 holds it. The number is apart, so that moving a frame within its page stores nothing new. */
export interface StoredFrame {
  number: number;
  body: string;
  /** For a Telstar frame only. */
  visible?: boolean | undefined;
}

/** From frame number to the hash of that frame's body. Integer keys keep themselves in rising order. */
export type Manifest = Record<number, string>;

export function toStored(frame: Frame): StoredFrame {
  const { number, ...body } = frameToJson(frame);
  return { number, body: JSON.stringify(body), visible: frame.viewdata?.visible };
}

export function fromStored({ number, body }: StoredFrame): FrameJson {
  return { number, ...(JSON.parse(body) as Omit<FrameJson, 'number'>) };
}

/** What anyone but an editor may see of a frame. */
export function publicFrame(frame: FrameJson): FrameJson {
  return frame.viewdata ? { ...frame, viewdata: withoutArguments(frame.viewdata) } : frame;
}

/** SQL for the rows of some pages, given a service and a JSON array of positions. */
export const OF_PAGES = 'service = ?1 AND position IN (SELECT value FROM json_each(?2))';

/** SQL that joins the rows of a table named `p`, which has a manifest, to their frames: `m.key` and `f.body`. */
export const JOIN_FRAMES = `LEFT JOIN json_each(p.manifest) m
  LEFT JOIN frames f ON f.service = p.service AND f.position = p.position AND f.hash = m.value`;

/** A row of that join. A page with no frames gives one, with nulls. */
export interface FrameRow {
  page: string;
  number: string | null;
  body: string | null;
}

export function framesByPage(rows: readonly FrameRow[]): Map<string, FrameJson[]> {
  const pages = new Map<string, FrameJson[]>();
  for (const { page, number, body } of rows) {
    const frames = pages.get(page) ?? [];
    if (body !== null) frames.push(fromStored({ number: Number(number), body }));
    pages.set(page, frames);
  }
  for (const frames of pages.values()) frames.sort((a, b) => a.number - b.number);
  return pages;
}
