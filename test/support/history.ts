/** Gives each page of a service earlier versions, a quarter of an hour apart, each with a frame of its own. */
export function addHistory(db, service, versions) {
  const each = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?2)`;
  const inserts = [
    `page_versions (service, position, at, revision, manifest)
     SELECT service, position, updated_at - i * 900000, 0, json_object('1', 'old' || i)`,
    `frames SELECT service, position, 'old' || i, '{}'`,
  ];
  return db.batch(
    inserts.map((insert) =>
      db.prepare(`${each} INSERT INTO ${insert} FROM pages, n WHERE service = ?1`).bind(service, versions),
    ),
  );
}
