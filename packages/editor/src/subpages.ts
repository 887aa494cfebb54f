// A page's list of subpages. Gaps in their numbers are kept, since links and objects may name them.
import { blankViewdata, LAST_FRAME, moveFrame, withCodesKept, withoutSubcode } from '@edgefax/core/internal';
import { createFrame, type Frame, LIMITS, type Page } from '@edgefax/core/pages';
import { Refused } from './refused.ts';

/** A viewdata frame shows its own address, so it is drawn again. */
export function placedAt(frame: Frame, page: string, number: number): Frame {
  return { ...frame, number, codes: moveFrame(frame, { page, frame: number }).codes };
}

/** A frame from a file, to take the place of another. A viewdata frame's routes and fields stay, unless it brings its own. */
export function inPlaceOf(old: Frame | undefined, frame: Frame, page: string): Frame {
  if (frame.viewdata || !old?.viewdata) return placedAt(frame, page, frame.number);
  return withCodesKept({ ...old, number: frame.number, codes: frame.codes }, page);
}

export function numbered(frame: Frame, page: string, number: number): Frame {
  return number === frame.number ? frame : placedAt(frame, page, number);
}

/** Raises numbers only where they would not rise. */
export function inRisingOrder({ id, frames }: Page): Frame[] {
  let last = 0;
  return frames.map((frame) => {
    last = Math.max(frame.number, last + 1);
    return numbered(frame, id, last);
  });
}

/** As `toSpliced`, with the subpages numbered. */
export function withSpliced({ id, frames }: Page, start: number, removed: number, added: Frame[]): Frame[] {
  const result = inRisingOrder({ id, frames: frames.toSpliced(start, removed, ...added) });
  const most = added[0].viewdata ? LAST_FRAME : LIMITS.framesPerPage;
  if (result[result.length - 1].number > most) throw new Refused(`This page can have no more than ${most} subpages.`);
  return result;
}

/** An empty subpage that belongs with the one before it: it has its links, timing and colours. */
export function withBlankAfter(page: Page, index: number): Frame[] {
  const { number, charset, flags, links, cycle, description, packets, viewdata } = page.frames[index];
  const blank = createFrame({ number, charset, flags, links, cycle, description });
  blank.packets = packets.filter(({ row }) => row > 27);
  if (viewdata) {
    const { title, footer } = viewdata;
    const kept = { 'header-text': viewdata['header-text'], 'routing-table': viewdata['routing-table'], title, footer };
    blank.viewdata = blankViewdata({ ...kept, 'frame-type': 'information' });
  }
  return withSpliced(page, index + 1, 0, [blank]);
}

export const withCopyAfter = (page: Page, index: number): Frame[] =>
  withSpliced(page, index + 1, 0, [withoutSubcode(page.frames[index])]);

export function withSubpageDeleted({ id, frames }: Page, index: number): Frame[] {
  if (frames.length === 1) throw new Refused('A page needs one subpage. Delete the whole page in the console.');
  const rest = frames.filter((_, at) => at !== index);
  const hasNoGaps = frames.every(({ number }, at) => number === at + 1);
  return hasNoGaps ? rest.map((frame, at) => numbered(frame, id, at + 1)) : rest;
}

/** The numbers stay where they are, and the subpages move among them. */
export function withSubpageMoved({ id, frames }: Page, from: number, to: number): Frame[] {
  const order = frames.filter((_, at) => at !== from);
  order.splice(to, 0, frames[from]);
  return order.map((frame, at) => numbered(frame, id, frames[at].number));
}
