import { Problem } from '../platform/problem.ts';

/** The files in `workers/migrations`, put here by the build. */
declare const MIGRATIONS: { name: string; statements: string[] }[];

/**
 * A release refuses data that has an unknown migration in Wrangler's table. So those that earlier releases can run
 * beside, as they must for some minutes of an upgrade, are in `compatible/` and have a table of their own.
 */
const tableOf = (migration: string): string =>
  migration.startsWith('compatible/') ? 'compatible_migrations' : 'd1_migrations';
const create = (table: string): string =>
  `CREATE TABLE IF NOT EXISTS ${table} (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL)`;

let isCurrent = false;

async function pending(db: D1Database): Promise<typeof MIGRATIONS> {
  const [, , { results }] = await db.batch<{ name: string }>([
    db.prepare(create('d1_migrations')),
    db.prepare(create('compatible_migrations')),
    db.prepare('SELECT name FROM d1_migrations UNION ALL SELECT name FROM compatible_migrations'),
  ]);
  const unknown = results.find(
    ({ name }) => tableOf(name) === 'd1_migrations' && !MIGRATIONS.some((migration) => migration.name === name),
  );
  if (unknown)
    throw new Problem(
      503,
      `The data was written by a later Edgefax (it has migration ${unknown.name}). Upgrade to open it.`,
    );
  return MIGRATIONS.filter((migration) => !results.some(({ name }) => name === migration.name));
}

/** Brings the tables up to date, the first time that an isolate needs them. So `wrangler deploy` needs no second step. */
export async function ensureSchema(db: D1Database): Promise<void> {
  if (isCurrent) return;
  const statements = (await pending(db)).flatMap(({ name, statements }) => [
    db.prepare(`INSERT INTO ${tableOf(name)} (name) VALUES (?)`).bind(name),
    ...statements.map((sql) => db.prepare(sql)),
  ]);
  // If another request got there first, the batch fails whole and there is nothing left to do.
  if (statements.length > 0)
    await db.batch(statements).catch(async (error) => (await pending(db)).length === 0 || Promise.reject(error));
  isCurrent = true;
}
