import { type Frame, withoutSubcode } from '../model/frame.ts';
import { comparePageIds, type Page } from '../model/page.ts';
import type { Warning } from '../model/warnings.ts';
import type { WriteMode } from '../model/write-mode.ts';
import { joinedMode } from './modes.ts';
import type { ReadResult } from './read.ts';

/** A page, with its subpages from every file that had some. */
export interface MergedPage extends Page {
  /** What storing it may take away. */
  mode: WriteMode;
  /** True if every file gave chosen frames only. */
  partial: boolean;
  isCutShort: boolean;
  files: string[];
}

interface Piece {
  page: Page;
  from: ReadResult;
  order: number;
}

/** Frames that name their own place cannot be moved along to make room, so the last file has it. */
function latestOfEach(id: string, pieces: Piece[], warnings: Warning[]): Frame[] {
  const kept = new Map<number, { frame: Frame; file: string | undefined }>();
  for (const { page, from } of pieces) {
    for (const frame of page.frames) {
      const earlier = kept.get(frame.number);
      if (earlier)
        warnings.push({
          file: from.file,
          cause: `frame ${frame.number} of page ${id} is also in ${earlier.file}; this one is kept`,
        });
      kept.set(frame.number, { frame, file: from.file });
    }
  }
  return [...kept.values()].map(({ frame }) => frame).sort((a, b) => a.number - b.number);
}

const isPartial = ({ page, from }: Piece): boolean => page.partial || from.partial;

function join(id: string, pieces: Piece[], warnings: Warning[]): Frame[] {
  const frames = pieces.flatMap(({ page }) => page.frames);
  if (new Set(frames.map(({ number }) => number)).size === frames.length)
    return frames.sort((a, b) => a.number - b.number);
  if (pieces.every(isPartial)) return latestOfEach(id, pieces, warnings);
  const ordered = [...pieces].sort((a, b) => a.order - b.order);
  const others = ordered.slice(0, -1).map(({ from }) => from.file);
  warnings.push({
    file: ordered[ordered.length - 1].from.file,
    cause: `page ${id} is also in ${others.join(', ')}; they are joined as one page of ${frames.length} subpages`,
  });
  return ordered.flatMap(({ page }) => page.frames).map((frame, index) => ({ ...frame, number: index + 1 }));
}

/** Gathers the pages of many files. A page in several becomes one carousel, so that no subpage is lost. */
export function mergePages(
  results: readonly ReadResult[],
  isEverything = false,
): { pages: MergedPage[]; warnings: Warning[] } {
  const byPage = new Map<string, { page: Omit<Page, 'frames'>; pieces: Piece[] }>();
  for (const from of results) {
    for (const page of from.pages) {
      const { id, at } = page;
      // A dated page is a version of its own, not a part of one.
      const key = at === undefined ? id : `${id} ${at} ${from.file}`;
      const entry = byPage.get(key) ?? { page: { id, ...(at !== undefined && { at }) }, pieces: [] };
      entry.pieces.push({ page, from, order: from.order.get(id) ?? 0 });
      byPage.set(key, entry);
    }
  }
  const warnings: Warning[] = [];
  const pages = [...byPage.values()].map(({ page, pieces }) => ({
    ...page,
    frames: join(page.id, pieces, warnings).map((frame, _, all) =>
      pieces.length > 1 && all.length > 1 ? withoutSubcode(frame) : frame,
    ),
    mode: joinedMode(
      [...pieces].sort((a, b) => a.order - b.order),
      isEverything,
    ),
    partial: pieces.every(isPartial),
    isCutShort: pieces.some(({ from }) => from.isCutShort),
    files: pieces.flatMap(({ from }) => from.file ?? []),
  }));
  return { pages: pages.sort((a, b) => comparePageIds(a.id, b.id)), warnings };
}
