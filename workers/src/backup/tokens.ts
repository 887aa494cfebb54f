// Tokens in a backup. A restore adds those that are missing, and never one that has been revoked.
import type { BackupToken, Keyring } from '@edgefax/core/internal';
import { insertRows } from '../store/insert-rows.ts';
import { type Token, type TokenRow, tokenOfRow } from '../store/tokens.ts';

export async function readTokens(db: D1Database, service: string | null): Promise<BackupToken[]> {
  const { results } = await db
    .prepare('SELECT hash, id, role, name, output, created_at AS created FROM tokens WHERE service IS ? ORDER BY hash')
    .bind(service)
    .all<Omit<BackupToken, 'output'> & { output: string }>();
  return results.map((row) => ({ ...row, output: JSON.parse(row.output) }));
}

export async function readKeyring(db: D1Database): Promise<Keyring> {
  const { results } = await db.prepare('SELECT hash FROM revoked_tokens').all<{ hash: string }>();
  return { admins: (await readTokens(db, null)) as Keyring['admins'], revoked: results.map(({ hash }) => hash) };
}

/** It must be in the same batch as whatever adds tokens. */
export function dropRevoked(db: D1Database): D1PreparedStatement {
  return db.prepare(
    'DELETE FROM tokens WHERE EXISTS (SELECT 1 FROM revoked_tokens r WHERE r.hash = tokens.hash) RETURNING *',
  );
}

/**
 * `isOwn` says that the backup was made of this very service. A token that has gone since must then have been revoked,
 * even if that was before revocations were recorded.
 */
export function restoreTokens(
  db: D1Database,
  service: string | null,
  tokens: BackupToken[],
  isOwn: boolean,
): D1PreparedStatement[] {
  const revokeMissing = db
    .prepare(
      'INSERT OR IGNORE INTO revoked_tokens SELECT value FROM json_each(?) WHERE value NOT IN (SELECT hash FROM tokens)',
    )
    .bind(JSON.stringify(tokens.map(({ hash }) => hash)));
  const rows = tokens.map(({ hash, id, role, name, output, created }) => [
    hash,
    id,
    role,
    service,
    name,
    JSON.stringify(output),
    created,
  ]);
  return [
    ...(isOwn ? [revokeMissing] : []),
    ...insertRows(db, 'INSERT OR IGNORE INTO tokens (hash, id, role, service, name, output, created_at)', rows),
    dropRevoked(db),
  ];
}

/** Returns the tokens that turned out to be revoked. */
export async function restoreKeyring(db: D1Database, { admins, revoked }: Keyring, isOwn: boolean): Promise<Token[]> {
  const results = await db.batch<TokenRow>([
    ...insertRows(
      db,
      'INSERT OR IGNORE INTO revoked_tokens (hash)',
      revoked.map((hash) => [hash]),
    ),
    ...restoreTokens(db, null, admins, isOwn),
  ]);
  return results[results.length - 1].results.map(tokenOfRow);
}
