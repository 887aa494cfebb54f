// A read that must be fresh needs its token, its service and its page. One query gets all three.
import { type Service, serviceOfRow } from './services.ts';
import { type Token, tokenOfRow } from './tokens.ts';

/** A read that can be a query by itself, or a part of another. In its SQL, ?1 is the service's name and `values` follow. */
export interface Rider<T> {
  columns: string;
  /** They are all left joins, so there is always a row. */
  joins: string;
  values: unknown[];
  resultOf(rows: unknown[]): T;
}

const NO_RIDER: Rider<undefined> = { columns: 'NULL', joins: '', values: [], resultOf: () => undefined };

const objectOf = (...names: string[]): string => `json_object(${names.map((name) => `'${name}', ${name}`).join()})`;
const SERVICE = objectOf('name', 'epoch', 'revision', 'settings', 'notice', 'updated_at');
const TOKEN = objectOf('id', 'role', 'service', 'name', 'output', 'created_at');

export async function readAlone<T>(db: D1Database, service: string, rider: Rider<T>): Promise<T> {
  const query = db.prepare(`SELECT ${rider.columns} FROM (SELECT 1) ${rider.joins}`).bind(service, ...rider.values);
  return rider.resultOf((await query.all()).results);
}

export interface Joint {
  service: Service | undefined;
  token: Token | undefined;
  /** For the rider's `resultOf`. */
  rows: unknown[];
}

export async function readJointly(
  db: D1Database,
  name: string,
  tokenHash: string | undefined,
  { columns, joins, values }: Rider<unknown> = NO_RIDER,
): Promise<Joint> {
  const token = tokenHash ? `(SELECT ${TOKEN} FROM tokens WHERE hash = ?${values.length + 2})` : 'NULL';
  const { results: rows } = await db
    .prepare(
      `SELECT (SELECT ${SERVICE} FROM services WHERE name = ?1) AS service_row, ${token} AS token_row, ${columns} FROM (SELECT 1) ${joins}`,
    )
    .bind(name, ...values, ...(tokenHash ? [tokenHash] : []))
    .all<{ service_row: string | null; token_row: string | null }>();
  const [{ service_row, token_row }] = rows;
  return {
    service: service_row ? serviceOfRow(JSON.parse(service_row)) : undefined,
    token: token_row ? tokenOfRow(JSON.parse(token_row)) : undefined,
    rows,
  };
}
