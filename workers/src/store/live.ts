// Live typing writes a page several times a second. Each such write takes the place of the last in the page's history,
// until that live session has gone on long enough to keep.
import { pageSortKey } from '@edgefax/core/internal';
import type { PageRow, Plan } from './plan-page.ts';

const SESSION_MS = 10 * 60_000;
const PAUSE_MS = 2 * 60_000;

/** When a session began, and the version that it has left so far. */
export interface LiveSession {
  /** The id of the token that is typing. */
  token?: string | undefined;
  since: number;
  at: number;
  revision: number;
  /** The frames of that version which no other has. */
  hashes?: string[];
}

/** A live write of one page, and the session that the page's last was part of, if there has been one. */
export interface LiveWrite {
  token?: string;
  session?: LiveSession | undefined;
}

/** Whether a write may replace the current version: that must be its own author's, and nothing have come since. */
export function continues({ session, token }: LiveWrite, current: PageRow | undefined, now: number): boolean {
  if (
    !session ||
    session.token !== token ||
    current?.revision !== session.revision ||
    current.updated_at !== session.at
  )
    return false;
  return now < session.since + SESSION_MS && now < session.at + PAUSE_MS;
}

export function replacing(plan: Plan, { updated_at: at, revision, manifest }: PageRow): Plan {
  return plan.isPublic ? { ...plan, drop: [{ at, revision, manifest, seen: [] }] } : plan;
}

/** Parts a session's own frames into those that its next version keeps, and a statement that deletes the rest. */
export function releaseFrames(
  db: D1Database,
  service: string,
  { hashes = [] }: LiveSession,
  { page, manifest }: Plan,
): [kept: string[], statements: D1PreparedStatement[]] {
  const kept = hashes.filter((hash) => manifest.includes(hash));
  const unused = hashes.filter((hash) => !kept.includes(hash));
  const statement = db
    .prepare('DELETE FROM frames WHERE service = ? AND position = ? AND hash IN (SELECT value FROM json_each(?))')
    .bind(service, pageSortKey(page), JSON.stringify(unused));
  return [kept, unused.length > 0 ? [statement] : []];
}
