// Live typing writes a page several times a second. Each such write takes the place of the last in the page's history,
// until that live session has gone on long enough to keep.
import { pageSortKey } from '@edgefax/core/internal';
import type { Manifest } from './frames.ts';
import type { PageRow, Plan } from './plan-page.ts';

const SESSION_MS = 10 * 60_000;
const PAUSE_MS = 2 * 60_000;

/** When a session began, and the version that it has left so far. */
export interface LiveSession {
  since: number;
  at: number;
  revision: number;
}

/** Whether a write may replace the current version: that must be the session's own, and nothing have come since. */
export function continues(session: LiveSession | undefined, current: PageRow | undefined, now: number): boolean {
  if (!session || current?.revision !== session.revision || current.updated_at !== session.at) return false;
  return now < session.since + SESSION_MS && now < session.at + PAUSE_MS;
}

export function replacing(plan: Plan, { updated_at: at, revision, manifest }: PageRow): Plan {
  return plan.isPublic ? { ...plan, drop: [{ at, revision, manifest, seen: [] }] } : plan;
}

/** Deletes the frames that only a replaced version had. It must follow the statement that drops the version. */
export function dropFrames(db: D1Database, service: string, { page, drop, manifest }: Plan): D1PreparedStatement[] {
  const hashes = drop
    .flatMap((version) => Object.values(JSON.parse(version.manifest) as Manifest))
    .filter((hash) => !manifest.includes(hash));
  if (hashes.length === 0) return [];
  const statement = db.prepare(
    `DELETE FROM frames WHERE service = ?1 AND position = ?2 AND hash IN (SELECT value FROM json_each(?3))
     AND NOT EXISTS (SELECT 1 FROM page_versions v WHERE v.service = ?1 AND v.position = ?2 AND instr(v.manifest, frames.hash))`,
  );
  return [statement.bind(service, pageSortKey(page), JSON.stringify(hashes))];
}
