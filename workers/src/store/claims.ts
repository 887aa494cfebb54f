// The table of claims. `ownership.ts` has the rules.
import { pageOfSortKey, pageSortKey } from '@edgefax/core/internal';
import { Problem } from '../platform/problem.ts';
import { type FrameRow, JOIN_FRAMES, OF_PAGES } from './frames.ts';
import { insertRows } from './insert-rows.ts';
import { type Claim, type Content, PEOPLE } from './ownership.ts';

/** D1 allows 2 MB in a row. */
const MAX_WAITING_CHARACTERS = 1_500_000;
/** Of the current version of a row named `p`. */
const AUTHOR = `(SELECT author FROM page_versions v WHERE v.service = p.service AND v.position = p.position
  ORDER BY at DESC, revision DESC LIMIT 1)`;

interface ClaimRow {
  position: string;
  source: string;
  is_owner: number;
  rank: number;
  waiting: string | null;
}

const positionsOf = (pages: string[]): string => JSON.stringify(pages.map(pageSortKey));

export function selectClaims(db: D1Database, service: string, pages: string[]): D1PreparedStatement {
  return db.prepare(`SELECT * FROM claims WHERE ${OF_PAGES}`).bind(service, positionsOf(pages));
}

export function claimsOf(rows: unknown[], page: string): Claim[] {
  const position = pageSortKey(page);
  return (rows as ClaimRow[])
    .filter((row) => row.position === position)
    .map(({ source, is_owner, rank, waiting }) => ({
      source,
      isOwner: is_owner === 1,
      rank,
      waiting: JSON.parse(waiting ?? 'null'),
    }));
}

/** Writes only the claims that differ. */
export function storeClaims(
  db: D1Database,
  service: string,
  changes: { page: string; before: Claim[]; after: Claim[] }[],
): D1PreparedStatement[] {
  const gone = changes.flatMap(({ page, before, after }) =>
    before
      .filter(({ source }) => !after.some((each) => each.source === source))
      .map(({ source }) => [pageSortKey(page), source]),
  );
  const rows = changes.flatMap(({ page, before, after }) =>
    after
      .filter((claim) => !before.some((each) => JSON.stringify(each) === JSON.stringify(claim)))
      .map(({ source, isOwner, rank, waiting }) => {
        const text = waiting && JSON.stringify(waiting);
        if (text && text.length > MAX_WAITING_CHARACTERS)
          throw new Problem(422, `page ${page} is left as it was: it has too many subpages to be set aside.`);
        return [service, pageSortKey(page), source, Number(isOwner), rank, text];
      }),
  );
  const deletion = db
    .prepare(
      'DELETE FROM claims WHERE service = ? AND (position, source) IN (SELECT value ->> 0, value ->> 1 FROM json_each(?))',
    )
    .bind(service, JSON.stringify(gone));
  return [...(gone.length > 0 ? [deletion] : []), ...insertRows(db, 'INSERT OR REPLACE INTO claims', rows)];
}

/** Those of some pages that are on show. */
export async function readShown(db: D1Database, service: string, pages: string[]): Promise<Map<string, Content>> {
  const shown = new Map<string, Content>();
  if (pages.length === 0) return shown;
  const { results } = await db
    .prepare(
      `SELECT p.page, p.author, m.key AS number, f.body
       FROM (SELECT *, ${AUTHOR} AS author FROM pages p WHERE ${OF_PAGES} AND frames > 0) p ${JOIN_FRAMES}`,
    )
    .bind(service, positionsOf(pages))
    .all<FrameRow & { author: string | null }>();
  for (const { page, author, number, body } of results) {
    const content = shown.get(page) ?? { frames: [], author };
    if (body !== null) content.frames.push({ number: Number(number), body });
    shown.set(page, content);
  }
  return shown;
}

/** A page that a source wants, or that people have taken from one. */
export interface ClaimedPage {
  page: string;
  source: string;
  owner: string | null;
  isShown: boolean;
}

/** Of one source, or of all. */
export async function listClaimed(db: D1Database, service: string, source?: string): Promise<ClaimedPage[]> {
  const { results } = await db
    .prepare(
      `SELECT c.position, c.source, p.frames, CASE WHEN c.is_owner THEN c.source ELSE
         (SELECT source FROM claims o WHERE o.service = ?1 AND o.position = c.position AND o.is_owner) END AS owner
       FROM claims c LEFT JOIN pages p ON p.service = ?1 AND p.position = c.position
       WHERE c.service = ?1 ${source === undefined ? '' : `AND c.source IN (?2, '${PEOPLE}')`}`,
    )
    .bind(service, ...(source === undefined ? [] : [source]))
    .all<{ position: string; source: string; frames: number | null; owner: string | null }>();
  return results
    .filter((row) => row.source !== PEOPLE || row.owner === PEOPLE)
    .sort((a, b) => (a.position < b.position ? -1 : 1))
    .map(({ position, source, frames, owner }) => ({
      page: pageOfSortKey(position),
      source,
      owner,
      isShown: Boolean(frames),
    }));
}

/**
 * Claims for the pages that an earlier release, or its backup, lists as a source's. One whose version has an author has
 * been edited since, and is people's.
 */
export function adoptPages(
  db: D1Database,
  service: string,
  sources: { name: string; pages?: string[] | undefined }[],
): D1PreparedStatement[] {
  const listed = sources.flatMap(({ name, pages = [] }) => pages.map((page) => [pageSortKey(page), name]));
  if (listed.length === 0) return [];
  const from = 'FROM json_each(?2) j CROSS JOIN pages p ON p.service = ?1 AND p.position = j.value ->> 0';
  const isFree = 'NOT EXISTS (SELECT 1 FROM claims WHERE service = ?1 AND position = p.position AND is_owner)';
  return [
    `SELECT ?1, position, '${PEOPLE}', 1, 0, NULL ${from} WHERE frames > 0 AND ${isFree} AND ${AUTHOR} NOT LIKE 'source:%'`,
    `SELECT ?1, position, min(j.value ->> 1), 1, 1, NULL ${from} WHERE ${isFree} GROUP BY position`,
    `SELECT ?1, position, j.value ->> 1, 0, 2, NULL ${from}`,
  ].map((select) => db.prepare(`INSERT OR IGNORE INTO claims ${select}`).bind(service, JSON.stringify(listed)));
}
