// Clearing out old versions. A write's cost must not grow with its page's history, so nearly all of this is left to a
// daily sweep. That goes a piece at a time, since D1 answers no read while it runs a statement.
import { OF_PAGES } from './frames.ts';
import type { Service } from './services.ts';

const DAY = 86_400_000;
/** A piece ends with the page that passes this many. */
const VERSIONS_PER_PIECE = 2000;
/** Applying `historyVersions` reads that many rows, so a larger one waits for the sweep. */
const MOST_VERSIONS_ON_WRITE = 100;

/** For each page, keeps the `count` newest versions up to a time and all later ones, and deletes the rest. */
function keepNewest(
  db: D1Database,
  service: string,
  positions: string[],
  count: number,
  until = Number.MAX_SAFE_INTEGER,
): D1PreparedStatement {
  return db
    .prepare(
      `DELETE FROM page_versions WHERE service = ?1 AND (position, at, revision) IN (
         SELECT v.position, v.at, v.revision FROM json_each(?2) j CROSS JOIN page_versions v
         ON v.service = ?1 AND v.position = j.value AND (v.at, v.revision) < (
           SELECT at, revision FROM page_versions WHERE service = ?1 AND position = j.value AND at <= ?4
           ORDER BY at DESC, revision DESC LIMIT 1 OFFSET ?3 - 1))`,
    )
    .bind(service, JSON.stringify(positions), count, until);
}

/** What a write does about retention. The frames that this leaves unused wait for the sweep. */
export function trimVersions(db: D1Database, { name, settings }: Service, positions: string[]): D1PreparedStatement[] {
  const count = settings.historyDays === 0 ? 1 : settings.historyVersions;
  return count !== null && count <= MOST_VERSIONS_ON_WRITE && positions.length > 0
    ? [keepNewest(db, name, positions, count)]
    : [];
}

/** A version's age counts from when it was replaced, so that any time within the limit can still be shown. */
function expire(db: D1Database, { name, settings }: Service, positions: string[]): D1PreparedStatement[] {
  const { historyDays, historyVersions } = settings;
  // Versions that come within a millisecond of each other are dated a little ahead.
  const now = Date.now() + 1000;
  return [
    ...(historyVersions === null ? [] : [keepNewest(db, name, positions, historyVersions)]),
    ...(historyDays === null ? [] : [keepNewest(db, name, positions, 1, now - historyDays * DAY)]),
    db
      .prepare(
        `DELETE FROM frames WHERE ${OF_PAGES} AND position || hash NOT IN (
           SELECT v.position || m.value FROM (SELECT * FROM page_versions WHERE ${OF_PAGES}) v, json_each(v.manifest) m)`,
      )
      .bind(name, JSON.stringify(positions)),
  ];
}

export function restartSweep(db: D1Database, service: string): D1PreparedStatement {
  return db.prepare("INSERT OR REPLACE INTO sweeps VALUES (?, '', 0)").bind(service);
}

/** Clears the next piece of a service. Returns whether there is more to do today. */
export async function sweep(db: D1Database, service: Service): Promise<boolean> {
  const { name, settings } = service;
  const { results: pages } = await db
    .prepare(
      `SELECT position, count(*) AS versions FROM (
         SELECT position FROM page_versions WHERE service = ?1 AND position > (SELECT position FROM sweeps WHERE service = ?1)
         ORDER BY position LIMIT ${VERSIONS_PER_PIECE})
       GROUP BY position ORDER BY position`,
    )
    .bind(name)
    .all<{ position: string; versions: number }>();
  const positions = pages.map(({ position }) => position);
  const hasMore = pages.reduce((sum, { versions }) => sum + versions, 0) === VERSIONS_PER_PIECE;
  const isLimited = (settings.historyDays ?? settings.historyVersions) !== null;
  const next = hasMore ? [positions.at(-1), 0] : ['', Date.now() + DAY];
  await db.batch([
    ...expire(db, service, positions),
    hasMore || isLimited
      ? db.prepare('INSERT OR REPLACE INTO sweeps VALUES (?, ?, ?)').bind(name, ...next)
      : db.prepare('DELETE FROM sweeps WHERE service = ?').bind(name),
  ]);
  return hasMore;
}

/** One that is more than a day off was set by a fast clock. */
export async function dueSweeps(db: D1Database, limit: number): Promise<string[]> {
  const { results } = await db
    .prepare('SELECT service FROM sweeps WHERE due_at NOT BETWEEN ? AND ? ORDER BY due_at LIMIT ?')
    .bind(Date.now() + 1, Date.now() + 2 * DAY, limit)
    .all<{ service: string }>();
  return results.map(({ service }) => service);
}
