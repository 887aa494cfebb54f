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
      'INSERT INTO sources VALUES (?, ?, ?, ?, 0) ON CONFLICT DO UPDATE SET config = excluded.config, due_at = 0',
    )
    .bind(service, name, JSON.stringify(config), JSON.stringify(WAITING))
    .run();
}

export async function writeStatus(db: D1Database, { service, name }: SourceKey, status: SourceStatus): Promise<void> {
  await db
    .prepare(
      `UPDATE sources SET status = ?, due_at = ? + 60000 * (config ->> '$.everyMinutes') - 30000 WHERE service = ? AND name = ?`,
    )
    .bind(JSON.stringify(status), Date.now(), service, name)
    .run();
}

export async function deleteSource(db: D1Database, { service, name }: SourceKey): Promise<void> {
  await db.prepare('DELETE FROM sources WHERE service = ? AND name = ?').bind(service, name).run();
}

export async function dueSources(db: D1Database, limit: number): Promise<SourceKey[]> {
  return (
    await db
      .prepare('SELECT service, name FROM sources WHERE due_at <= ? ORDER BY due_at LIMIT ?')
      .bind(Date.now(), limit)
      .all<SourceKey>()
  ).results;
}
