import { pageSortKey } from '@edgefax/core/internal';
import type { FrameJson } from '@edgefax/core/pages';
import { type FrameRow, framesByPage, type StoredFrame } from './frames.ts';
import { insertRows } from './insert-rows.ts';

export type Shelf = 'invisible' | 'draft';

export interface Shelved extends StoredFrame {
  page: string;
}

/** The frames on a shelf, of some pages or of all. */
export function selectShelved(db: D1Database, service: string, shelf: Shelf, pages?: string[]): D1PreparedStatement {
  const select = 'SELECT page, number, body FROM unpublished_frames WHERE service = ? AND shelf = ?';
  if (!pages) return db.prepare(`${select} ORDER BY position, number`).bind(service, shelf);
  return db
    .prepare(`${select} AND position IN (SELECT value FROM json_each(?))`)
    .bind(service, shelf, JSON.stringify(pages.map(pageSortKey)));
}

export async function readShelved(
  db: D1Database,
  service: string,
  shelf: Shelf,
  pages?: string[],
): Promise<Map<string, FrameJson[]>> {
  return framesByPage((await selectShelved(db, service, shelf, pages).all<FrameRow>()).results);
}

export function shelve(db: D1Database, service: string, shelf: Shelf, frames: Shelved[]): D1PreparedStatement[] {
  const rows = frames.map(({ page, number, body }) => [service, shelf, pageSortKey(page), number, page, body]);
  return insertRows(
    db,
    'INSERT OR REPLACE INTO unpublished_frames (service, shelf, position, number, page, body)',
    rows,
  );
}

export function unshelve(
  db: D1Database,
  service: string,
  shelf: Shelf,
  frames: { page: string; number: number }[],
): D1PreparedStatement[] {
  const statement = db.prepare(
    'DELETE FROM unpublished_frames WHERE service = ? AND shelf = ? AND (position, number) IN (SELECT value ->> 0, value ->> 1 FROM json_each(?))',
  );
  return frames.length === 0
    ? []
    : [statement.bind(service, shelf, JSON.stringify(frames.map(({ page, number }) => [pageSortKey(page), number])))];
}
