import { pageSortKey } from '@edgefax/core/internal';
import type { FrameJson } from '@edgefax/core/pages';
import { contentHash } from '../platform/hash.ts';
import { type FrameRow, framesByPage, JOIN_FRAMES, OF_PAGES } from './frames.ts';
import { insertRows } from './insert-rows.ts';
import type { Version } from './place-version.ts';

export type VersionSelector = { at: number } | { revision: number };

export interface VersionRow {
  position: string;
  at: number;
  revision: number;
  manifest: string;
  seen: string;
  author: string | null;
}

const OF_PAGE = 'FROM page_versions p WHERE service = ?1 AND position = ?2';
/**
 * A frame that has since been made invisible is withdrawn from the public's history too: all of it while the frame is
 * invisible, and afterwards the versions from before then, unless it is on show again just as it was. The version is a row named `p`.
 */
const IS_SHOWN = `(?3 OR NOT (
  EXISTS (SELECT 1 FROM unpublished_frames u
    WHERE u.service = ?1 AND u.shelf = 'invisible' AND u.position = ?2 AND u.number = CAST(m.key AS INTEGER))
  OR EXISTS (SELECT 1 FROM withdrawals w
    WHERE w.service = ?1 AND w.position = ?2 AND w.number = CAST(m.key AS INTEGER) AND p.at < w.until
    AND NOT EXISTS (SELECT 1 FROM pages c WHERE c.service = ?1 AND c.position = ?2 AND c.manifest ->> ('$."' || m.key || '"') = m.value))))`;

export interface HistoryScope {
  service: string;
  page: string;
  isEditor: boolean;
}

const keyOf = ({ service, page, isEditor }: HistoryScope): unknown[] => [service, pageSortKey(page), Number(isEditor)];

/** A page as it was. Undefined if it did not exist then. */
export async function readVersion(
  db: D1Database,
  scope: HistoryScope,
  selector: VersionSelector,
): Promise<{ frames: FrameJson[]; tag: string; at: number } | undefined> {
  const { results } = await db
    .prepare(
      `SELECT '' AS page, p.manifest, p.at, m.key AS number, f.body
       FROM (SELECT * ${OF_PAGE} AND ${'at' in selector ? 'at <=' : 'revision ='} ?4 ORDER BY at DESC, revision DESC LIMIT 1) p ${JOIN_FRAMES}
       WHERE f.body IS NOT NULL AND ${IS_SHOWN}`,
    )
    .bind(...keyOf(scope), 'at' in selector ? selector.at : selector.revision)
    .all<FrameRow & { manifest: string; at: number }>();
  const frames = framesByPage(results).get('');
  return (
    frames && {
      frames,
      tag: `${await contentHash(results[0].manifest)}.${results[0].at}.${frames.length}`,
      at: results[0].at,
    }
  );
}

export interface VersionSummary {
  revision: number;
  at: number;
  frames: number;
  author: string | null;
}

/** Newest first, from just before `cursor`. */
export async function listVersions(
  db: D1Database,
  scope: HistoryScope,
  cursor: [at: number, revision: number],
  limit: number,
): Promise<VersionSummary[]> {
  const { results } = await db
    .prepare(
      `SELECT revision, at, author, (SELECT count(*) FROM json_each(manifest) m WHERE ${IS_SHOWN}) AS frames
       ${OF_PAGE} AND (at, revision) < (?4, ?5) ORDER BY at DESC, revision DESC LIMIT ?6`,
    )
    .bind(...keyOf(scope), ...cursor, limit)
    .all<VersionSummary>();
  return results;
}

/** For each page and time, the versions at the times on either side of it. */
export function selectNeighbours(
  db: D1Database,
  service: string,
  dated: { page: string; at: number }[],
): D1PreparedStatement {
  const nearest = (pick: string, test: string): string =>
    `SELECT v.* FROM json_each(?2) j CROSS JOIN page_versions v ON v.service = ?1 AND v.position = j.value ->> 0
     AND v.at = (SELECT ${pick}(at) FROM page_versions WHERE service = ?1 AND position = j.value ->> 0 AND at ${test} j.value ->> 1)`;
  return db
    .prepare(`${nearest('max', '<=')} UNION ALL ${nearest('min', '>')}`)
    .bind(service, JSON.stringify(dated.map(({ page, at }) => [pageSortKey(page), at])));
}

export function neighboursOf(
  rows: unknown[],
  page: string,
  at: number,
): [before: Version[], next: Version | undefined] {
  const versions = (rows as VersionRow[])
    .filter(({ position }) => position === pageSortKey(page))
    .sort((a, b) => a.revision - b.revision)
    .map(({ position, seen, ...version }) => ({ ...version, seen: JSON.parse(seen) as number[] }));
  return [versions.filter((version) => version.at <= at), versions.find((version) => version.at > at)];
}

export function storeVersions(
  db: D1Database,
  service: string,
  put: [page: string, Version][],
  drop: [page: string, Version][],
): D1PreparedStatement[] {
  const dropping = db
    .prepare(
      'DELETE FROM page_versions WHERE service = ? AND (position, at, revision) IN (SELECT value ->> 0, value ->> 1, value ->> 2 FROM json_each(?))',
    )
    .bind(service, JSON.stringify(drop.map(([page, { at, revision }]) => [pageSortKey(page), at, revision])));
  const rows = put.map(([page, { at, revision, manifest, seen, author }]) => [
    service,
    pageSortKey(page),
    at,
    revision ?? null,
    manifest,
    JSON.stringify(seen),
    author ?? null,
  ]);
  return [
    ...(drop.length > 0 ? [dropping] : []),
    ...insertRows(
      db,
      'INSERT OR REPLACE INTO page_versions (service, position, at, revision, manifest, seen, author)',
      rows,
    ),
  ];
}

/** The last moment at which a version was the page's newest. Undefined if it still is. */
export async function endOfVersion(
  db: D1Database,
  scope: Pick<HistoryScope, 'service' | 'page'>,
  at: number,
  revision: number,
): Promise<number | undefined> {
  const next = await db
    .prepare('SELECT min(at) AS at FROM page_versions WHERE service = ? AND position = ? AND (at, revision) > (?, ?)')
    .bind(scope.service, pageSortKey(scope.page), at, revision)
    .first<{ at: number | null }>();
  return typeof next?.at === 'number' ? Math.max(at, next.at - 1) : undefined;
}

/** A clock that reads earlier than this has not been set, and says nothing of what is in the future. */
const EARLIEST = Date.UTC(2026, 11, 1);
/** Computers' clocks differ by less than this, and versions that come together are dated only a little ahead. */
const LEEWAY_MS = 60_000;

export const isInFuture = (time: number, now: number): boolean => now > EARLIEST && time > now + LEEWAY_MS;

/** Brings what a fast clock has dated back to just before now. Versions keep their order, by their revisions. */
export function redate(db: D1Database, service: string, pages: string[], now: number): D1PreparedStatement[] {
  return [
    `UPDATE page_versions SET at = ?3 - 1, seen = '[]' WHERE at >= ?3`,
    'UPDATE pages SET updated_at = ?3 - 1 WHERE updated_at >= ?3',
    'UPDATE withdrawals SET until = ?3 WHERE until > ?3',
  ].map((sql) => db.prepare(`${sql} AND ${OF_PAGES}`).bind(service, JSON.stringify(pages.map(pageSortKey)), now));
}
