import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';

/** Miniflare derives the name from the binding's, so it is the same in every data folder. */
const databaseFile = (state: string): string =>
  join(state, 'd1/miniflare-D1DatabaseObject/e7352547963de7050bd7d94658afc4fe78b61811b7815da12d90be8e863abf4d.sqlite');

/**
 * Has SQLite give freed space back to the disk, from now on. D1 does not allow that, so it is done before workerd opens the
 * file. One from an earlier release is rewritten for it, once, which needs room for a copy of what it holds.
 */
export function enableShrinking(state: string): void {
  const path = databaseFile(state);
  mkdirSync(dirname(path), { recursive: true });
  const db = new DatabaseSync(path);
  try {
    if (db.prepare('PRAGMA auto_vacuum').get()?.auto_vacuum === 0) db.exec('PRAGMA auto_vacuum = FULL; VACUUM');
  } finally {
    db.close();
  }
}
