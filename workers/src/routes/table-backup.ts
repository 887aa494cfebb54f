import { decodeText, describeIssues, parseJson } from '@edgefax/core';
import { z } from 'zod';
import { readRows, TABLES, writeRows } from '../backup/tables.ts';
import { Problem } from '../http/problem.ts';
import { FILE, noContent, route } from '../http/route.ts';

const params = { table: z.enum(TABLES) };
const value = z.union([z.string(), z.number()]);
const rowsSchema = z
  .array(z.record(z.string(), value.nullable()).refine((row) => Object.keys(row).length > 0))
  .min(1)
  .max(1000);

function parse<T>(schema: z.ZodType<T>, json: string | Uint8Array): T {
  const parsed = schema.safeParse(parseJson(decodeText(json)));
  if (!parsed.success) throw new Problem(422, describeIssues(parsed.error));
  return parsed.data;
}

export const backupRoutes = [
  route({
    method: 'GET',
    path: '/v1/backup',
    summary: 'The tables that a backup holds, in the order in which to read them',
    access: 'admin',
    returns: z.object({ tables: z.array(z.string()) }),
    handle: async () => ({ tables: TABLES }),
  }),
  route({
    method: 'GET',
    path: '/v1/backup/{table}',
    summary: 'Some rows of a table, for `edgefax backup`',
    access: 'admin',
    params,
    query: { cursor: z.string().max(2000).optional().describe('The `next` of the previous answer') },
    returns: z.object({ rows: z.array(z.unknown()), next: z.string().nullable() }),
    async handle({ env, params: { table }, query: { cursor } }) {
      const { rows, next } = await readRows(
        env.DB,
        table,
        cursor === undefined ? undefined : parse(z.array(value), cursor),
      );
      return { rows, next: next && JSON.stringify(next) };
    },
  }),
  route({
    method: 'POST',
    path: '/v1/backup/{table}',
    summary: 'Store a JSON array of rows as they are, for `edgefax restore`',
    access: 'admin',
    params,
    body: FILE,
    returns: 'Stored',
    async handle({ env, params: { table }, body }) {
      await writeRows(env.DB, table, parse(rowsSchema, body));
      return noContent();
    },
  }),
];
