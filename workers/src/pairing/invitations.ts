import { randomHex } from '../platform/hash.ts';

/** Long enough for a slow device to open a page. */
export const INVITATION_SECONDS = 120;

/** Secrets, such as screens' keys, each waiting for the first browser to ask for it, in a Durable Object's own database. */
export class Invitations {
  private readonly sql: SqlStorage;
  private readonly table: string;

  constructor(sql: SqlStorage, table: 'invitations' | 'sign_ins') {
    this.sql = sql;
    this.table = table;
    sql.exec(
      `CREATE TABLE IF NOT EXISTS ${table} (invitation TEXT PRIMARY KEY, key TEXT NOT NULL, expires INTEGER NOT NULL) WITHOUT ROWID`,
    );
  }

  issue(key: string, seconds = INVITATION_SECONDS): string {
    const invitation = randomHex(16);
    this.sql.exec(`DELETE FROM ${this.table} WHERE expires <= ?`, Date.now());
    this.sql.exec(`INSERT INTO ${this.table} VALUES (?, ?, ?)`, invitation, key, Date.now() + 1000 * seconds);
    return invitation;
  }

  take(invitation: string): string | undefined {
    return this.sql
      .exec<{ key: string }>(
        `DELETE FROM ${this.table} WHERE invitation = ? AND expires > ? RETURNING key`,
        invitation,
        Date.now(),
      )
      .toArray()[0]?.key;
  }
}
