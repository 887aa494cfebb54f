import { pageSortKey } from '@edgefax/core/internal';
import type { FrameJson } from '@edgefax/core/pages';
import { type FrameRow, framesByPage, type StoredFrame } from './frames.ts';
import { insertRows } from './insert-rows.ts';

/** The table's column for this, and the API's parameter, are called `shelf`. */
export type UnpublishedKind = 'invisible' | 'draft';

export interface UnpublishedFrame extends StoredFrame {
  page: string;
}

/** The frames of one kind, of some pages or of all. */
export function selectUnpublished(
  db: D1Database,
  service: string,
  kind: UnpublishedKind,
  pages?: string[],
): D1PreparedStatement {
  const select = 'SELECT page, number, body FROM unpublished_frames WHERE service = ? AND shelf = ?';
  if (!pages) return db.prepare(`${select} ORDER BY position, number`).bind(service, kind);
  return db
    .prepare(`${select} AND position IN (SELECT value FROM json_each(?))`)
    .bind(service, kind, JSON.stringify(pages.map(pageSortKey)));
}

export async function readUnpublished(
  db: D1Database,
  service: string,
  kind: UnpublishedKind,
  pages?: string[],
): Promise<Map<string, FrameJson[]>> {
  return framesByPage((await selectUnpublished(db, service, kind, pages).all<FrameRow>()).results);
}

export function storeUnpublished(
  db: D1Database,
  service: string,
  kind: UnpublishedKind,
  frames: UnpublishedFrame[],
): D1PreparedStatement[] {
  const rows = frames.map(({ page, number, body }) => [service, kind, pageSortKey(page), number, page, body]);
  return insertRows(
    db,
    'INSERT OR REPLACE INTO unpublished_frames (service, shelf, position, number, page, body)',
    rows,
  );
}

export function deleteUnpublished(
  db: D1Database,
  service: string,
  kind: UnpublishedKind,
  frames: { page: string; number: number }[],
): D1PreparedStatement[] {
  const statement = db.prepare(
    'DELETE FROM unpublished_frames WHERE service = ? AND shelf = ? AND (position, number) IN (SELECT value ->> 0, value ->> 1 FROM json_each(?))',
  );
  return frames.length === 0
    ? []
    : [statement.bind(service, kind, JSON.stringify(frames.map(({ page, number }) => [pageSortKey(page), number])))];
}
