// A read that must be fresh needs its token, its service and its page. One query gets all three.
import { type Service, type ServiceRow, serviceOfRow } from './services.ts';
import { type Token, tokenOfRow } from './tokens.ts';

/** A read that can be a query by itself, or a part of another. Its `values` are numbered from ?2. */
export interface Rider<T> {
  columns: string;
  /** Given SQL for the service's name. They are all left joins, so there is always a row. */
  joins(service: string): string;
  values: unknown[];
  resultOf(rows: unknown[]): T;
}

const NO_RIDER: Rider<undefined> = { columns: 'NULL', joins: () => '', values: [], resultOf: () => undefined };

const SERVICE = 's.name, s.epoch, s.revision, s.settings, s.notice, s.updated_at';
const TOKEN = `json_object(${['id', 'role', 'service', 'name', 'output', 'created_at'].map((name) => `'${name}', t.${name}`)})`;
const IS_PUBLIC = "s.settings ->> 'private' IS NOT 1";

export async function readAlone<T>(db: D1Database, service: string, rider: Rider<T>): Promise<T> {
  const query = db
    .prepare(`SELECT ${rider.columns} FROM (SELECT 1) ${rider.joins('?1')}`)
    .bind(service, ...rider.values);
  return rider.resultOf((await query.all()).results);
}

/** The admin's own token, or the hash of one that should be stored, or neither. */
export interface Claim {
  root?: Token;
  hash?: string;
}

export interface Joint {
  service: Service | undefined;
  token: Token | undefined;
  /** For the rider's `resultOf`. */
  rows: unknown[];
}

/** The rider finds nothing for one whom `mayRead` will refuse, so that the time taken says nothing of a private page. */
export async function readJointly(
  db: D1Database,
  name: string,
  { root, hash }: Claim,
  { columns, joins, values }: Rider<unknown> = NO_RIDER,
): Promise<Joint> {
  const isAllowed = hash ? `t.role = 'admin' OR t.service = s.name OR (t.role NOT NULL AND ${IS_PUBLIC})` : IS_PUBLIC;
  const { results: rows } = await db
    .prepare(
      `SELECT ${SERVICE}, ${hash ? `iif(t.id NOT NULL, ${TOKEN}, NULL)` : 'NULL'} AS token, ${columns}
       FROM (SELECT 1) LEFT JOIN services s ON s.name = ?1
       ${hash ? `LEFT JOIN tokens t ON t.hash = ?${values.length + 2}` : ''} ${joins(root ? '?1' : `iif(${isAllowed}, s.name, NULL)`)}`,
    )
    .bind(name, ...values, ...(hash ? [hash] : []))
    .all<ServiceRow & { token: string | null }>();
  const [row] = rows;
  return {
    service: row.name === null ? undefined : serviceOfRow(row),
    token: row.token === null ? undefined : tokenOfRow(JSON.parse(row.token)),
    rows,
  };
}
