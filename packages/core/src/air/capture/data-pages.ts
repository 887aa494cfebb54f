// Object, DRCS and table pages in a recording. Only S1 of their subcode names a subpage: the rest counts updates and
// packets (EN 300 706 annex A.1). They need not say what they are, since the pages that link to them do.
import { type Frame, isBlank, ROWS, rowOf, setPacket } from '../../model/frame.ts';
import { compositionLinksOf, type LinkKind } from '../../packets/composition.ts';
import { isDataFunction } from '../../packets/encode.ts';
import { motLinksOf } from '../../packets/mot.ts';
import { hasHexDigit } from './unprotect.ts';

/** By page number, its subpages in the order in which each was last sent. */
export type RecordedPages = Map<number, [subcode: number, frame: Frame][]>;

const FUNCTIONS: Record<LinkKind, number> = { gpop: 2, pop: 3, gdrcs: 4, drcs: 5 };
const isMot = (page: number): boolean => (page & 0xff) === 0xfe;

/** An update that does not erase may bring only the packets that have changed. */
function updated(before: Frame | undefined, after: Frame): Frame {
  if (!before || after.flags.includes('erase')) return after;
  const frame = { ...after, codes: after.codes.slice(), packets: before.packets };
  for (let row = 1; row < ROWS; row++)
    if (isBlank(rowOf(frame.codes, row))) rowOf(frame.codes, row).set(rowOf(before.codes, row));
  for (const { row, data } of after.packets) setPacket(frame, row, data);
  return frame;
}

export function settleDataPages(pages: RecordedPages): void {
  const links = [...pages].flatMap(([page, subpages]) =>
    subpages.flatMap(([, frame]) => (isMot(page) ? motLinksOf(frame) : compositionLinksOf(frame, page >> 8))),
  );
  const functions = new Map(links.map(({ page, kind }) => [Number.parseInt(page, 16), FUNCTIONS[kind]]));
  for (const [page, subpages] of pages) {
    const linkedAs = hasHexDigit(page) && !isMot(page) ? functions.get(page) : undefined;
    for (const [, frame] of subpages) frame.function ||= linkedAs ?? 0;
    if (!isMot(page) && !subpages.every(([, frame]) => isDataFunction(frame.function))) continue;
    const latest = new Map<number, [number, Frame]>();
    for (const [subcode, frame] of subpages)
      latest.set(subcode & 15, [subcode, updated(latest.get(subcode & 15)?.[1], frame)]);
    pages.set(page, [...latest.values()]);
  }
}
