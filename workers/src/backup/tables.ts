// Version 1 of the backup: tables row by row. The search index and the KV copy are left out, since both are made again from the pages.
import { Problem } from '../platform/problem.ts';
import { insertRows } from '../store/insert-rows.ts';
import { dropRevoked } from './tokens.ts';

/** By table, its key. No table or column may be added, or a dump would not go back into an older server. A row's parts come after it, so that they are there unless they have expired meanwhile. */
const KEYS = {
  pages: ['service', 'position'],
  page_versions: ['service', 'position', 'at', 'revision'],
  frames: ['service', 'position', 'hash'],
  unpublished_frames: ['service', 'shelf', 'position', 'number'],
  users: ['service', 'id'],
  outbound: ['service'],
  responses: ['service', 'id'],
  sources: ['service', 'name'],
  sweeps: ['service'],
  tokens: ['hash'],
  services: ['name'],
};

export type Table = keyof typeof KEYS;
export type Row = Record<string, string | number | null>;
export const TABLES = Object.keys(KEYS) as Table[];

const COLUMNS: Partial<Record<Table, string>> = { page_versions: 'service, position, at, revision, manifest, seen' };

const ROWS_PER_READ = 200;

export async function readRows(
  db: D1Database,
  table: Table,
  after: unknown[] | undefined,
): Promise<{ rows: Row[]; next: unknown[] | null }> {
  const key = KEYS[table];
  if (after && after.length !== key.length) throw new Problem(400, 'cursor must be the `next` of the previous answer.');
  const isLive = key[0] === 'service' ? "service NOT LIKE '%~'" : 'true';
  const where = `WHERE ${isLive}${after ? ` AND (${key}) > (${key.map(() => '?')})` : ''}`;
  const { results: rows } = await db
    .prepare(`SELECT ${COLUMNS[table] ?? '*'} FROM ${table} ${where} ORDER BY ${key} LIMIT ${ROWS_PER_READ}`)
    .bind(...(after ?? []))
    .all<Row>();
  return { rows, next: rows.length < ROWS_PER_READ ? null : key.map((column) => rows[rows.length - 1][column]) };
}

/** Columns go by name, so that one added since the backup takes its default. */
export async function writeRows(db: D1Database, table: Table, rows: Row[]): Promise<void> {
  const { results } = await db.prepare(`SELECT name FROM pragma_table_info('${table}')`).all<{ name: string }>();
  const columns = Object.keys(rows[0]);
  const unknown = columns.find((column) => !results.some(({ name }) => name === column));
  if (unknown !== undefined)
    throw new Problem(422, `The table ${table} has no column "${unknown}". The backup may be from a later Edgefax.`);
  // A copy in KV that was begun while the service was half restored must be begun again.
  const recopy = db
    .prepare('DELETE FROM copies WHERE service IN (SELECT value FROM json_each(?))')
    .bind(JSON.stringify(rows.map(({ name }) => name)));
  const values = rows.map((row) => columns.map((column) => row[column] ?? null));
  await db.batch([
    ...insertRows(db, `INSERT OR REPLACE INTO ${table} (${columns})`, values),
    ...(table === 'services' ? [recopy] : []),
    ...(table === 'tokens' ? [dropRevoked(db)] : []),
  ]);
}
