// A service's pages and their history, for a backup. Whatever an item refers to is read in the same transaction.

import { type BackupItem, pageOfSortKey, pageSortKey } from '@edgefax/core/internal';
import type { FrameJson } from '@edgefax/core/pages';
import { authorOfStored } from '../store/authors.ts';
import { claimsOf, selectClaims } from '../store/claims.ts';
import { type FrameRow, framesByPage, fromStored, JOIN_FRAMES, type Manifest, OF_PAGES } from '../store/frames.ts';
import type { Claim } from '../store/ownership.ts';
import { selectUnpublished } from '../store/unpublished.ts';
import type { VersionRow } from '../store/versions.ts';

export interface CursorPage<Item> {
  items: Item[];
  next: string | null;
}

/** A part stops at the item that passes this many frames for each item that it may have. */
const FRAMES_PER_ITEM = 3;
const LATEST_FIRST = 'ORDER BY at DESC, revision DESC';

const withAuthor = <T extends { author: string | null }>({ author, ...version }: T): object => ({
  ...version,
  author: authorOfStored(author) ?? undefined,
});

const describeClaim = ({ waiting, ...claim }: Claim): object => ({
  ...claim,
  waiting: waiting && { frames: waiting.frames.map(fromStored), author: authorOfStored(waiting.author) },
});

/** The pages that come next, whether they are on show, deleted or only invisible. */
async function nextPages(db: D1Database, service: string, after: string, limit: number): Promise<string[]> {
  const { results } = await db
    .prepare(
      `WITH listed AS (SELECT position, sum(frames) AS frames FROM (
         SELECT * FROM (SELECT position, frames FROM pages WHERE service = ?1 AND position > ?2 ORDER BY position LIMIT ?3)
         UNION ALL SELECT * FROM (SELECT position, count(*) FROM unpublished_frames
           WHERE service = ?1 AND shelf = 'invisible' AND position > ?2 GROUP BY position ORDER BY position LIMIT ?3))
         GROUP BY position ORDER BY position LIMIT ?3)
       SELECT position FROM (SELECT position, sum(frames) OVER (ORDER BY position) - frames AS earlier FROM listed)
       WHERE earlier < ?3 * ${FRAMES_PER_ITEM} ORDER BY position`,
    )
    .bind(service, after, limit)
    .all<{ position: string }>();
  return results.map(({ position }) => position);
}

export async function readPages(
  db: D1Database,
  service: string,
  cursor = '',
  limit: number,
): Promise<CursorPage<BackupItem<'pages'>>> {
  const positions = await nextPages(db, service, cursor, limit);
  if (positions.length === 0) return { items: [], next: null };
  const select = (sql: string): D1PreparedStatement => db.prepare(sql).bind(service, JSON.stringify(positions));
  const [pages, frames, withdrawals, invisible, claims] = await db.batch([
    select(
      `SELECT page, revision, updated_at AS updated, (SELECT json_object('at', at, 'revision', revision, 'seen', json(seen), 'author', author)
         FROM page_versions v WHERE v.service = p.service AND v.position = p.position ${LATEST_FIRST} LIMIT 1) AS version
       FROM pages p WHERE ${OF_PAGES}`,
    ),
    select(`SELECT p.page, m.key AS number, f.body FROM (SELECT * FROM pages WHERE ${OF_PAGES}) p ${JOIN_FRAMES}`),
    select(
      `SELECT position, json_group_object(number, until) AS times FROM withdrawals WHERE ${OF_PAGES} GROUP BY position`,
    ),
    selectUnpublished(db, service, 'invisible', positions),
    selectClaims(db, service, positions),
  ]);
  const [shown, hidden] = [frames, invisible].map(({ results }) => framesByPage(results as FrameRow[]));
  const items = positions.map((position) => {
    const page = pageOfSortKey(position);
    const row = (pages.results as { page: string; revision: number; updated: number; version: string }[]).find(
      (each) => each.page === page,
    );
    const times = (withdrawals.results as { position: string; times: string }[]).find(
      (each) => each.position === position,
    )?.times;
    return {
      page,
      current: row
        ? {
            revision: row.revision,
            updated: row.updated,
            version: withAuthor(JSON.parse(row.version)),
            frames: shown.get(page) ?? [],
          }
        : null,
      invisible: hidden.get(page) ?? [],
      withdrawn: JSON.parse(times ?? '{}'),
      claims: claimsOf(claims.results, page).map(describeClaim),
    };
  });
  return { items: items as BackupItem<'pages'>[], next: positions[positions.length - 1] };
}

// Every version but each page's latest.
const OLD_VERSIONS = `
  WITH listed AS (SELECT v.*, (SELECT count(*) FROM json_each(v.manifest)) AS frames FROM page_versions v
    WHERE service = ?1 AND (position, at, revision) > (?2, ?3, ?4) AND EXISTS (SELECT 1 FROM page_versions later
      WHERE later.service = ?1 AND later.position = v.position AND (later.at, later.revision) > (v.at, v.revision))
    ORDER BY position, at, revision LIMIT ?5),
  chosen AS (SELECT * FROM (SELECT *, sum(frames) OVER (ORDER BY position, at, revision) - frames AS earlier,
      count(*) OVER () AS listed FROM listed)
    WHERE earlier < ?5 * ${2 * FRAMES_PER_ITEM})`;

export async function readHistory(
  db: D1Database,
  service: string,
  cursor = '',
  limit: number,
): Promise<CursorPage<BackupItem<'history'>>> {
  const [position, at = 0, revision = 0] = cursor.split('_');
  const select = (sql: string): D1PreparedStatement =>
    db.prepare(`${OLD_VERSIONS} ${sql}`).bind(service, position, Number(at), Number(revision), limit);
  const [versions, frames] = await db.batch([
    select('SELECT * FROM chosen ORDER BY position, at, revision'),
    select(
      `SELECT f.position, f.hash, f.body FROM (SELECT DISTINCT c.position, m.value FROM chosen c, json_each(c.manifest) m) u
       CROSS JOIN frames f ON f.service = ?1 AND f.position = u.position AND f.hash = u.value`,
    ),
  ]);
  const rows = versions.results as (VersionRow & { listed: number })[];
  const bodies = frames.results as { position: string; hash: string; body: string }[];
  const items = [...new Set(rows.map((row) => row.position))].map((each) => {
    const own = bodies.filter((body) => body.position === each);
    const places = new Map(own.map(({ hash }, index) => [hash, index]));
    const framesOf = (manifest: string): Record<string, number> =>
      Object.fromEntries(
        // A restore from a table dump that was made during edits may have left a version without one of its frames.
        Object.entries(JSON.parse(manifest) as Manifest).flatMap(([number, hash]) =>
          places.has(hash) ? [[number, Number(places.get(hash))]] : [],
        ),
      );
    return {
      page: pageOfSortKey(each),
      frames: own.map(({ body }) => JSON.parse(body) as Omit<FrameJson, 'number'>),
      versions: rows
        .filter((row) => row.position === each)
        .map((row) => ({
          at: row.at,
          revision: row.revision,
          seen: JSON.parse(row.seen),
          author: authorOfStored(row.author) ?? undefined,
          frames: framesOf(row.manifest),
        })),
    };
  });
  // Having caught up, it does not ask again, or a page that is always being edited would be followed for ever.
  const last = rows.length === limit || rows.length < rows[0]?.listed ? rows.at(-1) : undefined;
  return {
    items: items as BackupItem<'history'>[],
    next: last ? [last.position, last.at, last.revision].join('_') : null,
  };
}

export async function readDrafts(
  db: D1Database,
  service: string,
  cursor = '',
  limit: number,
): Promise<CursorPage<BackupItem<'drafts'>>> {
  const [position, number = 0] = cursor.split('_');
  const { results } = await db
    .prepare(
      `SELECT page, number, body FROM unpublished_frames WHERE service = ? AND shelf = 'draft' AND (position, number) > (?, ?)
       ORDER BY position, number LIMIT ?`,
    )
    .bind(service, position, Number(number), limit)
    .all<FrameRow>();
  const last = results.at(limit - 1);
  const items = [...framesByPage(results)].map(([page, frames]) => ({ page, frames }));
  return { items: items as BackupItem<'drafts'>[], next: last ? `${pageSortKey(last.page)}_${last.number}` : null };
}
