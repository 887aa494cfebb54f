import { randomHex } from '../platform/hash.ts';

/** Long enough for a slow device to open a page. */
export const INVITATION_SECONDS = 120;

/** Screens' keys, each waiting for the first browser to ask for it, in a Durable Object's own database. */
export class Invitations {
  private readonly sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.sql = sql;
    sql.exec(
      'CREATE TABLE IF NOT EXISTS invitations (invitation TEXT PRIMARY KEY, key TEXT NOT NULL, expires INTEGER NOT NULL) WITHOUT ROWID',
    );
  }

  issue(key: string): string {
    const invitation = randomHex(16);
    this.sql.exec('DELETE FROM invitations WHERE expires <= ?', Date.now());
    this.sql.exec('INSERT INTO invitations VALUES (?, ?, ?)', invitation, key, Date.now() + 1000 * INVITATION_SECONDS);
    return invitation;
  }

  take(invitation: string): string | undefined {
    return this.sql
      .exec<{ key: string }>(
        'DELETE FROM invitations WHERE invitation = ? AND expires > ? RETURNING key',
        invitation,
        Date.now(),
      )
      .toArray()[0]?.key;
  }
}
