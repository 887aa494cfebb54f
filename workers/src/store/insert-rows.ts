/** D1 allows 2 MB in a value. A character can be three bytes, but all except descriptions are one. */
const CHUNK_CHARACTERS = 600_000;

/** Inserts many rows in few statements: D1 allows 100 parameters in a statement and 50 statements in a request. */
export function insertRows(
  db: D1Database,
  insert: string,
  rows: readonly (string | number | null)[][],
  returning = '',
): D1PreparedStatement[] {
  if (rows.length === 0) return [];
  const statement = db.prepare(
    `${insert} SELECT ${rows[0].map((_, column) => `value ->> ${column}`).join(', ')} FROM json_each(?) ${returning}`,
  );
  const chunks: string[][] = [[]];
  let size = 0;
  for (const row of rows) {
    const text = JSON.stringify(row);
    if (size > 0 && size + text.length > CHUNK_CHARACTERS) {
      chunks.push([]);
      size = 0;
    }
    chunks[chunks.length - 1].push(text);
    size += text.length;
  }
  return chunks.map((chunk) => statement.bind(`[${chunk.join()}]`));
}
