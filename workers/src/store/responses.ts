import * as z from 'zod';

/** Strangers write these, so there is a limit. It counts from the oldest that is still kept. */
const MAX_KEPT = 10_000;

export const responseSchema = z.object({
  id: z.int(),
  at: z.string(),
  page: z.string(),
  frame: z.int(),
  user: z.string().nullable(),
  values: z.array(z.string().nullable()).describe('A password field is null'),
});
type Stored = z.infer<typeof responseSchema>;

/** SQL for the highest id that the service `?1` has ever given out. A reader's cursor relies on none coming twice. */
export const LAST_RESPONSE = `max(coalesce((SELECT max(id) FROM responses WHERE service = ?1), 0),
  coalesce((SELECT last FROM response_counts WHERE service = ?1), 0))`;

/** Notes the highest id, or `least` if that is more, before the rows that show it are deleted. */
export function keepCount(db: D1Database, service: string, least = 0): D1PreparedStatement {
  return db
    .prepare(`INSERT OR REPLACE INTO response_counts VALUES (?1, max(?2, ${LAST_RESPONSE}))`)
    .bind(service, least);
}

/** Returns false if there is no room. */
export async function addResponse(db: D1Database, service: string, response: Omit<Stored, 'id'>): Promise<boolean> {
  const edge = (which: string): string => `coalesce((SELECT ${which}(id) FROM responses WHERE service = ?1), 0)`;
  const insert = `INSERT INTO responses SELECT ?1, ${LAST_RESPONSE} + 1, ?2 WHERE ${edge('max')} - ${edge('min')} < ${MAX_KEPT} RETURNING id`;
  return (await db.prepare(insert).bind(service, JSON.stringify(response)).first()) !== null;
}

export async function listResponses(db: D1Database, service: string, after: number, limit: number): Promise<Stored[]> {
  const { results } = await db
    .prepare('SELECT id, body FROM responses WHERE service = ? AND id > ? ORDER BY id LIMIT ?')
    .bind(service, after, limit)
    .all<{ id: number; body: string }>();
  return results.map(({ id, body }) => ({ id, ...JSON.parse(body) }));
}

export async function deleteResponses(db: D1Database, service: string, upTo: number): Promise<void> {
  await db.batch([
    keepCount(db, service),
    db.prepare('DELETE FROM responses WHERE service = ? AND id <= ?').bind(service, upTo),
  ]);
}
