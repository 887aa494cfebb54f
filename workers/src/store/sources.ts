import type { SourceConfig, SourceJson, SourceStatus } from '@edgefax/core/internal';
import { Problem } from '../platform/problem.ts';

export interface SourceKey {
  service: string;
  name: string;
}

const WAITING: SourceStatus = { state: 'waiting', checked: null, succeeded: null, error: null, pages: 0, warnings: [] };

export async function listSources(db: D1Database, service: string): Promise<SourceJson[]> {
  const { results } = await db
    .prepare('SELECT * FROM sources WHERE service = ? ORDER BY name')
    .bind(service)
    .all<{ name: string; config: string; status: string }>();
  return results.map(({ name, config, status }) => ({ name, ...JSON.parse(config), status: JSON.parse(status) }));
}

export async function findSource(db: D1Database, { service, name }: SourceKey): Promise<SourceJson | undefined> {
  return (await listSources(db, service)).find((source) => source.name === name);
}

export async function requireSource(db: D1Database, key: SourceKey): Promise<SourceJson> {
  const source = await findSource(db, key);
  if (!source) throw new Problem(404, `Service ${key.service} has no source "${key.name}".`);
  return source;
}

export async function writeSource(db: D1Database, { service, name }: SourceKey, config: SourceConfig): Promise<void> {
  await db
    .prepare(
      `INSERT INTO sources VALUES (?, ?, ?, ?, 0) ON CONFLICT DO UPDATE SET config = excluded.config, due_at = 0,
       status = iif(config = excluded.config, status, json_set(status, '$.state', 'waiting', '$.error', NULL))`,
    )
    .bind(service, name, JSON.stringify(config), JSON.stringify(WAITING))
    .run();
}

/** A source that has been changed meanwhile is left as it is, and so stays due. */
export async function writeStatus(
  db: D1Database,
  service: string,
  { name, status, ...config }: SourceJson,
  seconds: number,
): Promise<void> {
  const due = Math.min(Date.now() + 1000 * seconds, Number.MAX_SAFE_INTEGER);
  await db
    .prepare('UPDATE sources SET status = ?, due_at = ? WHERE service = ? AND name = ? AND config = ?')
    .bind(JSON.stringify(status), due, service, name, JSON.stringify(config))
    .run();
}

export async function deleteSource(db: D1Database, { service, name }: SourceKey): Promise<void> {
  await db.prepare('DELETE FROM sources WHERE service = ? AND name = ?').bind(service, name).run();
}

/** One that was last checked in the future had its next time set by a clock that has since been put right. */
export async function dueSources(db: D1Database, limit: number): Promise<SourceKey[]> {
  const { results } = await db
    .prepare(
      "SELECT service, name FROM sources WHERE due_at <= ? OR status ->> '$.checked' > ? ORDER BY due_at LIMIT ?",
    )
    .bind(Date.now(), new Date(Date.now() + 60_000).toISOString(), limit)
    .all<SourceKey>();
  return results;
}
