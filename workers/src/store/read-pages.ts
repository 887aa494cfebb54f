import { pageSortKey } from '@edgefax/core/internal';
import type { FrameJson } from '@edgefax/core/pages';
import { type FrameRow, framesByPage, fromStored, JOIN_FRAMES, type Manifest } from './frames.ts';

export interface PageSummary {
  page: string;
  frames: number;
  description: string;
  revision: number;
  updated: string;
}

export async function listPages(
  db: D1Database,
  service: string,
  after: string | undefined,
  limit: number,
): Promise<PageSummary[]> {
  const { results } = await db
    .prepare(
      `SELECT page, frames, description, revision, updated_at FROM pages
       WHERE service = ? AND position > ? AND frames > 0 ORDER BY position LIMIT ?`,
    )
    .bind(service, after === undefined ? '' : pageSortKey(after), limit)
    .all<Omit<PageSummary, 'updated'> & { updated_at: number }>();
  return results.map(({ updated_at, ...summary }) => ({ ...summary, updated: new Date(updated_at).toISOString() }));
}

export interface PageRead {
  frames: FrameJson[];
  tag: string;
  /** When it became like this. */
  at: number;
}

export async function readPage(db: D1Database, service: string, page: string): Promise<PageRead | undefined> {
  const { results } = await db
    .prepare(
      `SELECT p.page, p.hash, p.updated_at AS at, m.key AS number, f.body FROM pages p ${JOIN_FRAMES}
       WHERE p.service = ? AND p.position = ? AND p.frames > 0`,
    )
    .bind(service, pageSortKey(page))
    .all<FrameRow & { hash: string; at: number }>();
  const frames = framesByPage(results).get(page);
  return frames && { frames, tag: results[0].hash, at: results[0].at };
}

export interface FrameRead extends Omit<PageRead, 'frames'> {
  /** Undefined if the page has no frame of that number. */
  frame: FrameJson | undefined;
  numbers: number[];
}

export function frameOfPage({ frames, tag, at }: PageRead, number: number): FrameRead {
  return {
    frame: frames.find((frame) => frame.number === number),
    numbers: frames.map((frame) => frame.number),
    tag,
    at,
  };
}

/** Reads one frame's row, however many the page has. */
export async function readFrame(
  db: D1Database,
  service: string,
  page: string,
  number: number,
): Promise<FrameRead | undefined> {
  const row = await db
    .prepare(
      `SELECT p.hash, p.updated_at AS at, p.manifest, f.body FROM pages p
       LEFT JOIN frames f ON f.service = p.service AND f.position = p.position AND f.hash = p.manifest ->> ?3
       WHERE p.service = ?1 AND p.position = ?2 AND p.frames > 0`,
    )
    .bind(service, pageSortKey(page), `$."${number}"`)
    .first<{ hash: string; at: number; manifest: string; body: string | null }>();
  if (!row) return undefined;
  const { hash, at, manifest, body } = row;
  const numbers = Object.keys(JSON.parse(manifest) as Manifest).map(Number);
  return { frame: body === null ? undefined : fromStored({ number, body }), numbers, tag: hash, at };
}

export async function readMagazine(
  db: D1Database,
  service: string,
  magazine: number,
): Promise<Map<string, FrameJson[]>> {
  const { results } = await db
    .prepare(
      `SELECT p.page, m.key AS number, f.body FROM pages p ${JOIN_FRAMES}
       WHERE p.service = ? AND p.position BETWEEN ? AND ? AND p.frames > 0 ORDER BY p.position`,
    )
    .bind(service, pageSortKey(`${magazine}00`), pageSortKey(`${magazine}FF`))
    .all<FrameRow>();
  return framesByPage(results);
}

/** Some pages of a service, or all. */
export async function readPagesWhole(
  db: D1Database,
  service: string,
  pages?: string[],
): Promise<Map<string, FrameJson[]>> {
  const select = `SELECT p.page, m.key AS number, f.body FROM pages p ${JOIN_FRAMES} WHERE p.service = ? AND p.frames > 0`;
  const statement = pages
    ? db
        .prepare(`${select} AND p.position IN (SELECT value FROM json_each(?))`)
        .bind(service, JSON.stringify(pages.map(pageSortKey)))
    : db.prepare(select).bind(service);
  return framesByPage((await statement.all<FrameRow>()).results);
}

/** The frames of some pages up to a number, with each page's tag. */
export async function readFirstFrames(
  db: D1Database,
  service: string,
  pages: string[],
  lastFrame: number,
): Promise<Map<string, Omit<PageRead, 'at'>>> {
  const { results } = await db
    .prepare(
      `SELECT p.page, p.hash, m.key AS number, f.body FROM pages p ${JOIN_FRAMES}
       WHERE p.service = ? AND p.position IN (SELECT value FROM json_each(?)) AND CAST(m.key AS INTEGER) <= ?`,
    )
    .bind(service, JSON.stringify(pages.map(pageSortKey)), lastFrame)
    .all<FrameRow & { hash: string }>();
  const frames = framesByPage(results);
  return new Map(results.map(({ page, hash }) => [page, { frames: frames.get(page) ?? [], tag: hash }]));
}
