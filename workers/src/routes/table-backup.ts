// What a `backup` or `restore` calls that knows only version 1 of the file.
import * as z from 'zod';
import { readRows, TABLES, writeRows } from '../backup/tables.ts';
import { parseBody } from '../http/body.ts';
import { FILE, noContent, route } from '../http/route.ts';
import { unwrap } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';

const params = { table: z.enum(TABLES) };
const value = z.union([z.string(), z.number()]);
const rowsSchema = z
  .array(z.record(z.string(), value.nullable()).refine((row) => Object.keys(row).length > 0))
  .min(1)
  .max(1000);

export const tableBackupRoutes = [
  route({
    method: 'GET',
    path: '/v1/backup',
    summary: 'The tables that a backup of version 1 holds, in order, and the latest version',
    access: 'admin',
    returns: z.object({ tables: z.array(params.table), version: z.int().optional() }),
    handle: async () => ({ tables: TABLES, version: 3 }),
  }),
  route({
    method: 'GET',
    path: '/v1/backup/{table}',
    summary: 'Some rows of a table, for an older `edgefax backup`',
    access: 'admin',
    params,
    query: { cursor: z.string().max(2000).optional().describe('The `next` of the previous answer') },
    returns: z.object({ rows: z.array(z.unknown()), next: z.string().nullable() }),
    async handle({ env, params: { table }, query: { cursor } }) {
      const { rows, next } = await readRows(
        env.DB,
        table,
        cursor === undefined ? undefined : parseBody(z.array(value), cursor),
      );
      return { rows, next: next && JSON.stringify(next) };
    },
  }),
  route({
    method: 'POST',
    path: '/v1/backup/{table}',
    summary: 'Store a JSON array of rows as they are, for an older `edgefax restore`',
    access: 'admin',
    params,
    body: FILE,
    returns: 'Stored',
    async handle({ env, params: { table }, body }) {
      const rows = parseBody(rowsSchema, body);
      const ownerOf = (row: (typeof rows)[0]): unknown => row[table === 'services' ? 'name' : 'service'];
      for (const owner of new Set(rows.map(ownerOf))) {
        const own = rows.filter((row) => ownerOf(row) === owner);
        if (typeof owner === 'string') unwrap(await serviceObject(env, owner).writeRows(table, own));
        else await writeRows(env.DB, table, own);
      }
      return noContent();
    },
  }),
];
