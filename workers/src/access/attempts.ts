/** At most `most` attempts under `key` in any one window of so many seconds. */
export interface Limit {
  key: string;
  most: number;
  seconds: number;
}

/** Counts attempts in storage, since the object's memory is lost whenever it is left alone for a few seconds. */
export class Attempts {
  private readonly sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.sql = sql;
    sql.exec(
      'CREATE TABLE IF NOT EXISTS attempts (key TEXT PRIMARY KEY, count INTEGER NOT NULL, resets INTEGER NOT NULL) WITHOUT ROWID',
    );
  }

  /** Seconds until all the limits allow another attempt: 0 if they do now. */
  wait(limits: Limit[]): number {
    const waits = limits.map(({ key, most, seconds }) => {
      // A window that would last longer than it should was opened by a fast clock.
      this.sql.exec('DELETE FROM attempts WHERE key = ? AND resets > ?', key, Date.now() + 1000 * seconds);
      const [row] = this.sql
        .exec<{ resets: number }>('SELECT resets FROM attempts WHERE key = ? AND count >= ?', key, most)
        .toArray();
      return row ? Math.ceil((row.resets - Date.now()) / 1000) : 0;
    });
    return Math.max(0, ...waits);
  }

  count(limits: Limit[], step = 1): void {
    this.sql.exec('DELETE FROM attempts WHERE resets <= ?', Date.now());
    for (const { key, seconds } of limits) {
      this.sql.exec(
        'INSERT INTO attempts VALUES (?1, max(0, ?2), ?3) ON CONFLICT DO UPDATE SET count = count + ?2',
        key,
        step,
        Date.now() + 1000 * seconds,
      );
    }
  }
}
