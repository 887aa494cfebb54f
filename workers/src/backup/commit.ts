import type { BackupHead } from '@edgefax/core/internal';
import { defaultSettings, type Settings } from '@edgefax/core/pages';
import { Problem } from '../platform/problem.ts';
import { adoptPages } from '../store/claims.ts';
import { insertRows } from '../store/insert-rows.ts';
import { keepCount } from '../store/responses.ts';
import { restartSweep } from '../store/retention.ts';
import { moveIndex } from '../store/search.ts';
import { CONTENT_TABLES, deleteContent, deleteFrom, findService, keepEpoch, type Service } from '../store/services.ts';
import { requireRestore, stagedName } from './stage.ts';
import { restoreTokens } from './tokens.ts';

export interface Commit {
  head: BackupHead;
  /** How many pages were sent that have ever been published. */
  pages: number;
  replace: boolean;
}

export function alreadyThere(service: string): Problem {
  return new Problem(409, `There is already a service "${service}". Ask for it to be replaced, or delete it.`);
}

async function countStaged(db: D1Database, staged: string): Promise<{ pages: number; revision: number }> {
  const counts = await db
    .prepare(
      `SELECT (SELECT count(*) FROM pages WHERE service = ?1) AS pages,
         max((SELECT coalesce(max(revision), 0) FROM pages WHERE service = ?1),
           (SELECT coalesce(max(revision), 0) FROM page_versions WHERE service = ?1)) AS revision`,
    )
    .bind(staged)
    .first<{ pages: number; revision: number }>();
  return counts ?? { pages: 0, revision: 0 };
}

function storeHead(db: D1Database, service: Service, { outbound, sources }: BackupHead): D1PreparedStatement[] {
  const { name, epoch, revision, settings, notice, updatedAt } = service;
  const { secret, ...config } = outbound ?? { secret: '' };
  return [
    ...deleteFrom(db, ['outbound', 'sources', 'copies', 'restores'], name),
    db
      .prepare('INSERT OR REPLACE INTO services VALUES (?, ?, ?, ?, ?, ?)')
      .bind(name, epoch, revision, JSON.stringify(settings), notice && JSON.stringify(notice), updatedAt),
    restartSweep(db, name),
    ...insertRows(db, 'INSERT INTO outbound', outbound ? [[name, JSON.stringify(config), secret]] : []),
    ...insertRows(
      db,
      'INSERT OR REPLACE INTO sources',
      sources.map((source) => [name, source.name, JSON.stringify(source.config), JSON.stringify(source.status), 0]),
    ),
  ];
}

/** Whether a backup with some epoch was made of a service that is serving. */
export async function isOwnBackup(db: D1Database, live: Service | undefined, epoch: string): Promise<boolean> {
  if (!live || live.epoch === epoch) return live !== undefined;
  return (
    (await db.prepare('SELECT 1 FROM former_epochs WHERE service = ? AND epoch = ?').bind(live.name, epoch).first()) !==
    null
  );
}

function mergeWithdrawals(db: D1Database, from: string, to: string): D1PreparedStatement[] {
  const merge = `INSERT INTO withdrawals SELECT ?2, position, number, until FROM withdrawals WHERE service = ?1
    ON CONFLICT DO UPDATE SET until = max(until, excluded.until)`;
  return [db.prepare(merge).bind(from, to), ...deleteFrom(db, ['withdrawals'], from)];
}

/**
 * Puts what has been staged in the service's place, in one atomic batch. What guards the service outlasts it: its
 * present tokens, its withdrawals, and being private.
 */
export async function commitRestore(
  db: D1Database,
  name: string,
  id: string,
  { head, pages, replace }: Commit,
): Promise<Service> {
  const live = await findService(db, name);
  const staged = stagedName(name);
  // The restore's id becomes the epoch, which tells transmitters to start afresh, and us that this has been done before.
  if (live?.epoch === id) return live;
  await requireRestore(db, name, id);
  if (live && !replace) throw alreadyThere(name);
  const counts = await countStaged(db, staged);
  if (counts.pages !== pages)
    throw new Problem(
      422,
      `${pages} pages of ${name} were meant to be restored, and ${counts.pages} have been. The service is as it was.`,
    );
  const service = {
    name,
    epoch: id,
    // Pages may have been edited while the backup was being made, and a service's revision never falls.
    revision: Math.max(head.revision, counts.revision, (live?.revision ?? 0) + 1),
    settings: {
      ...defaultSettings(name),
      ...head.settings,
      ...(live?.settings.private && { private: true }),
    } as Settings,
    notice: head.notice,
    updatedAt: head.updated,
  };
  await db.batch([
    keepCount(db, name, head.lastResponse),
    ...deleteContent(db, name),
    ...CONTENT_TABLES.map((table) =>
      db.prepare(`UPDATE ${table} SET service = ? WHERE service = ?`).bind(name, staged),
    ),
    moveIndex(db, staged, name),
    ...mergeWithdrawals(db, staged, name),
    ...(live ? [keepEpoch(db, live)] : []),
    ...storeHead(db, service, head),
    ...adoptPages(db, name, head.sources),
    ...restoreTokens(db, name, head.tokens, await isOwnBackup(db, live, head.epoch)),
  ]);
  return service;
}
