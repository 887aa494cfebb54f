// The rows of a version 1 backup. Their columns are a file format, and so stay as they are whatever the tables become.
import * as z from 'zod';

const text = z.string();
const whole = z.int();
const json = z.string().transform((value, context) => {
  try {
    return JSON.parse(value);
  } catch {
    context.addIssue('is not JSON');
    return z.NEVER;
  }
});
const ofPage = { service: text, position: text };

export const TABLE_ROWS = {
  services: z.strictObject({
    name: text,
    epoch: text,
    revision: whole,
    settings: json,
    notice: json.nullable(),
    updated_at: whole,
  }),
  pages: z.strictObject({
    ...ofPage,
    page: text,
    revision: whole,
    manifest: text,
    hash: text,
    frames: whole,
    description: text,
    updated_at: whole,
  }),
  page_versions: z.strictObject({ ...ofPage, at: whole, revision: whole, manifest: text, seen: json }),
  frames: z.strictObject({ ...ofPage, hash: text, body: json }),
  unpublished_frames: z.strictObject({
    ...ofPage,
    shelf: z.enum(['invisible', 'draft']),
    number: whole,
    page: text,
    body: json,
  }),
  users: z.strictObject({ service: text, id: text, password: text, profile: json }),
  outbound: z.strictObject({ service: text, config: json, secret: text }),
  responses: z.strictObject({ service: text, id: whole, body: json }),
  sources: z.strictObject({ service: text, name: text, config: json, status: json, due_at: whole }),
  sweeps: z.strictObject({ service: text, position: text, due_at: whole }),
  tokens: z.strictObject({
    hash: text,
    id: text,
    role: text,
    service: text.nullable(),
    name: text,
    output: json,
    created_at: whole,
  }),
};

export type Table = keyof typeof TABLE_ROWS;
export type Row<T extends Table> = z.infer<(typeof TABLE_ROWS)[T]>;
export type Tables = { [T in Table]: Row<T>[] };

const lineSchema = z.strictObject({ table: z.enum(Object.keys(TABLE_ROWS) as Table[]), rows: z.array(z.unknown()) });

export function rowsOf(line: unknown): { table: Table; rows: unknown[] } {
  const { table, rows } = lineSchema.parse(line);
  return { table, rows: z.object({ [table]: z.array(TABLE_ROWS[table]) }).parse({ [table]: rows })[table] };
}
