import { decodeFrame, textOfCells } from '@edgefax/core/display';
import { indexedWords, searchWords, snippetOf, withLatinRestored } from '@edgefax/core/internal';
import { type FrameJson, frameFromJson } from '@edgefax/core/pages';
import { toHex } from '../platform/hash.ts';
import { insertRows } from './insert-rows.ts';
import { listPages, readPagesWhole } from './read-pages.ts';

export interface Hit {
  page: string;
  frame: number;
  snippet: string;
  marks: [number, number][];
}

const MAX_QUERY_WORDS = 12;
const FRAMES_PER_REBUILD = 200;

// Names may have hyphens, which would split a word.
const serviceWord = (service: string): string => `s${toHex(new TextEncoder().encode(service))}`;
const frameWord = (service: string, page: string, frame: number): string => `${serviceWord(service)}p${page}x${frame}`;

/** The header is left out: it is the same on every page. */
function textOf(frame: FrameJson): string {
  const rows = textOfCells(decodeFrame(frameFromJson(frame)), { reveal: true, mosaics: false });
  return withLatinRestored(rows.slice(1).join(' '))
    .replace(/([.\-_=*])\1{3,}/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

function unindex(db: D1Database, words: string[]): D1PreparedStatement {
  return db
    .prepare(
      'DELETE FROM search WHERE rowid IN (SELECT search.rowid FROM json_each(?) j CROSS JOIN search ON search MATCH j.value)',
    )
    .bind(JSON.stringify(words.map((word) => `scope: ${word}`)));
}

export function unindexService(db: D1Database, service: string): D1PreparedStatement {
  return unindex(db, [serviceWord(service)]);
}

export function moveIndex(db: D1Database, from: string, to: string): D1PreparedStatement {
  return db
    .prepare(
      'UPDATE search SET scope = replace(scope, ?1, ?2) WHERE rowid IN (SELECT rowid FROM search WHERE search MATCH ?3)',
    )
    .bind(serviceWord(from), serviceWord(to), `scope: ${serviceWord(from)}`);
}

/** Takes some frames out of the index, and puts others in. */
export function reindex(
  db: D1Database,
  service: string,
  gone: [page: string, number][],
  added: [page: string, FrameJson][],
): D1PreparedStatement[] {
  const rows = added.map(([page, frame]) => {
    const text = textOf(frame);
    return [
      indexedWords(text).join(' '),
      `${serviceWord(service)} ${frameWord(service, page, frame.number)}`,
      page,
      frame.number,
      text,
    ];
  });
  return [
    ...(gone.length > 0
      ? [
          unindex(
            db,
            gone.map(([page, number]) => frameWord(service, page, number)),
          ),
        ]
      : []),
    ...insertRows(db, 'INSERT INTO search (words, scope, page, frame, text)', rows),
  ];
}

/** Indexes the pages after `cursor`, as many as suit one request. Without a cursor it first empties the index. */
export async function rebuildIndex(
  db: D1Database,
  service: string,
  cursor: string | undefined,
): Promise<{ pages: number; next: string | null }> {
  let frames = 0;
  const listed = await listPages(db, service, cursor, FRAMES_PER_REBUILD);
  const ids = listed
    .filter((each) => {
      frames += each.frames;
      return frames - each.frames < FRAMES_PER_REBUILD;
    })
    .map(({ page }) => page);
  const added = [...(await readPagesWhole(db, service, ids))].flatMap(([page, each]) =>
    each.map((frame): [string, FrameJson] => [page, frame]),
  );
  const statements = [
    ...(cursor === undefined ? [unindexService(db, service)] : []),
    ...reindex(
      db,
      service,
      added.map(([page, { number }]) => [page, number]),
      added,
    ),
  ];
  if (statements.length > 0) await db.batch(statements);
  return { pages: ids.length, next: frames < FRAMES_PER_REBUILD ? null : ids[ids.length - 1] };
}

/** Frames that have every word of the query, best first. Only letters and digits reach FTS5, so none of it is syntax. */
export async function search(
  db: D1Database,
  service: string,
  query: string,
  limit: number,
  offset: number,
): Promise<Hit[]> {
  const words = searchWords(query).slice(0, MAX_QUERY_WORDS);
  if (words.length === 0) return [];
  const { results } = await db
    .prepare('SELECT page, frame, text FROM search WHERE search MATCH ? ORDER BY rank LIMIT ? OFFSET ?')
    .bind(`scope: ${serviceWord(service)} AND words: (${words.map((word) => `"${word}"`).join(' ')})`, limit, offset)
    .all<{ page: string; frame: number; text: string }>();
  return results.map(({ page, frame, text }) => ({ page, frame, ...snippetOf(text, words) }));
}
