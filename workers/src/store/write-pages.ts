import { pageSortKey } from '@edgefax/core/internal';
import type { FrameJson } from '@edgefax/core/pages';
import type { Conditions } from './conditions.ts';
import { fromStored, type Manifest, type StoredFrame } from './frames.ts';
import { insertRows } from './insert-rows.ts';
import { continues, type LiveSession, releaseFrames, replacing } from './live.ts';
import { NO_FRAMES, type Version } from './place-version.ts';
import {
  datePlan,
  frameToCompare,
  type PageResult,
  type PageRow,
  type PageWrite,
  type Plan,
  planPage,
} from './plan-page.ts';
import { trimVersions } from './retention.ts';
import { reindex } from './search.ts';
import {
  advance,
  noSuchService,
  type Service,
  type ServiceRow,
  selectService,
  serviceOfRow,
  type Written,
} from './services.ts';
import { deleteUnpublished, selectUnpublished, storeUnpublished, type UnpublishedFrame } from './unpublished.ts';
import { neighboursOf, selectNeighbours, storeVersions } from './versions.ts';
import { withdraw } from './withdrawals.ts';

export const PAGE_COLUMNS = 'service, position, page, revision, manifest, hash, frames, description, updated_at';

export interface WriteOptions extends Conditions {
  /** Works out the results, and stores nothing. */
  isDry?: boolean;
  /** For a live write of one page: the live session that its last was part of, if there has been one. */
  live?: { session?: LiveSession | undefined };
}

/** Each new version takes a revision of its own, which is what lets a client resume in the middle of a large write. */
function numberVersions(plans: Plan[], from: number): number {
  let revision = from;
  for (const version of plans.flatMap(({ put }) => put)) version.revision ??= ++revision;
  return revision;
}

function storeCurrent(db: D1Database, service: string, changes: Plan[]): D1PreparedStatement[] {
  const rows = changes.map(({ page, manifest, etag, frames, description, put }) => {
    const { revision = null, at } = put[put.length - 1];
    return [service, pageSortKey(page), page, revision, manifest, etag, frames, description ?? '', at];
  });
  const undescribed = changes.filter(({ description }) => description === null).map(({ page }) => pageSortKey(page));
  const describe = db
    .prepare(
      `UPDATE pages SET description = (
         SELECT body ->> '$.description' FROM frames f WHERE f.service = pages.service AND f.position = pages.position
         AND f.hash = (SELECT value FROM json_each(pages.manifest) LIMIT 1))
       WHERE service = ? AND position IN (SELECT value FROM json_each(?))`,
    )
    .bind(service, JSON.stringify(undescribed));
  const gone = changes.flatMap(({ page, outgoing }) => outgoing.map((number): [string, number] => [page, number]));
  const added = changes.flatMap(({ page, incoming }) =>
    incoming.map((frame): [string, FrameJson] => [page, fromStored(frame)]),
  );
  return [
    ...insertRows(db, `INSERT OR REPLACE INTO pages (${PAGE_COLUMNS})`, rows),
    ...(undescribed.length > 0 ? [describe] : []),
    ...reindex(db, service, gone, added),
  ];
}

/** For a live write, their results are the hashes of the frames that were not stored before. */
function statementsFor(
  db: D1Database,
  before: Service,
  after: Service,
  plans: Plan[],
  isLive: boolean,
): D1PreparedStatement[] {
  const { name } = before;
  const versioned = plans.filter(({ put }) => put.length > 0);
  const frames = versioned.flatMap(({ page, bodies }) =>
    [...bodies].map(([hash, body]) => [name, pageSortKey(page), hash, body]),
  );
  const versions = (key: 'put' | 'drop') =>
    plans.flatMap((plan) => plan[key].map((version): [string, Version] => [plan.page, version]));
  return [
    ...(after === before ? [] : [advance(db, before, after)]),
    ...insertRows(
      db,
      'INSERT OR IGNORE INTO frames (service, position, hash, body)',
      frames,
      isLive ? 'RETURNING hash' : '',
    ),
    ...storeVersions(db, name, versions('put'), versions('drop')),
    ...storeCurrent(
      db,
      name,
      plans.filter(({ isPublic }) => isPublic),
    ),
    ...trimVersions(
      db,
      after,
      versioned.map(({ page }) => pageSortKey(page)),
    ),
    ...withdraw(
      db,
      name,
      plans.flatMap(({ dropInvisible, at }) => dropInvisible.map(({ page, number }) => ({ page, number, until: at }))),
    ),
    ...deleteUnpublished(
      db,
      name,
      'invisible',
      plans.flatMap(({ dropInvisible }) => dropInvisible),
    ),
    ...storeUnpublished(
      db,
      name,
      'invisible',
      plans.flatMap(({ putInvisible }) => putInvisible),
    ),
  ];
}

/** By page, the stored frame that a write is compared with, to tell whether it is cut short. */
async function readCompared(
  db: D1Database,
  service: string,
  placed: { write: PageWrite; base: Manifest }[],
): Promise<Map<string, StoredFrame>> {
  const wanted = placed.flatMap(({ write, base }) => {
    const number = frameToCompare(write, base);
    return number !== undefined && base[number] ? [[write.page, number, pageSortKey(write.page), base[number]]] : [];
  });
  if (wanted.length === 0) return new Map();
  const { results } = await db
    .prepare(
      `SELECT j.value ->> 0 AS page, j.value ->> 1 AS number, f.body FROM json_each(?2) j
       CROSS JOIN frames f ON f.service = ?1 AND f.position = j.value ->> 2 AND f.hash = j.value ->> 3`,
    )
    .bind(service, JSON.stringify(wanted))
    .all<UnpublishedFrame>();
  return new Map(results.map((frame) => [frame.page, frame]));
}

/** Writes pages in one atomic batch, or nothing if none has changed. Callers must not overlap for one service. */
export async function writePages(
  db: D1Database,
  name: string,
  writes: PageWrite[],
  options: WriteOptions,
): Promise<Written & { results: PageResult[]; published: string[]; session?: LiveSession | undefined }> {
  const now = Date.now();
  const ids = writes.map(({ page }) => page);
  // A version in the future would stand in front of every edit until then.
  const dated = writes.flatMap(({ page, at }) => (at === undefined ? [] : [{ page, at: Math.min(at, now) }]));
  const [services, pages, invisible, anyPage, neighbours] = await db.batch([
    selectService(db, name),
    db
      .prepare('SELECT * FROM pages WHERE service = ? AND position IN (SELECT value FROM json_each(?))')
      .bind(name, JSON.stringify(ids.map(pageSortKey))),
    selectUnpublished(db, name, 'invisible', ids),
    db.prepare('SELECT 1 FROM pages WHERE service = ? LIMIT 1').bind(name),
    ...(dated.length > 0 ? [selectNeighbours(db, name, dated)] : []),
  ]);
  if (services.results.length === 0) throw noSuchService(name);
  const before = serviceOfRow(services.results[0] as ServiceRow);
  const current = new Map((pages.results as PageRow[]).map((row) => [row.page, row]));
  const invisibleOf = (id: string): UnpublishedFrame[] =>
    (invisible.results as UnpublishedFrame[]).filter(({ page }) => page === id);
  const placed = writes.map((write) => {
    const at = dated.find(({ page }) => page === write.page)?.at;
    const [earlier, next] = at === undefined ? [] : neighboursOf(neighbours.results, write.page, at);
    const base = JSON.parse((earlier ? earlier.at(-1) : current.get(write.page))?.manifest ?? NO_FRAMES) as Manifest;
    return { write, at, earlier, next, base };
  });
  const compared = await readCompared(db, name, placed);
  const [latest] = current.values();
  const session = continues(options.live?.session, latest, now) ? options.live?.session : undefined;
  const plans = await Promise.all(
    placed.map(async ({ write, at, earlier = [], next, base }) => {
      const { page } = write;
      const storedPage = {
        current: current.get(page),
        invisible: invisibleOf(page),
        base,
        compared: compared.get(page),
      };
      const plan = await planPage(write, storedPage, options, now);
      if (session) return replacing(plan, latest);
      return at === undefined ? plan : datePlan(plan, at, earlier, next);
    }),
  );
  const results = plans.map(({ page, status, frames, etag }) => ({ page, status, frames, etag }));
  if (options.isDry) return { before, after: before, results, published: [] };

  // A service whose first frames are Telstar's is browsed as viewdata.
  const becomesViewdata =
    anyPage.results.length === 0 && writes.every(({ frames }) => frames.every(({ visible }) => visible !== undefined));
  const settings = becomesViewdata ? { ...before.settings, viewdata: true } : before.settings;
  const revision = numberVersions(plans, before.revision);
  const after = revision === before.revision ? before : { ...before, settings, revision, updatedAt: now };
  const [kept, deletions] = session ? releaseFrames(db, name, session, plans[0]) : [[], []];
  const statements = [...statementsFor(db, before, after, plans, options.live !== undefined), ...deletions];
  const stored = statements.length > 0 ? await db.batch<{ hash: string }>(statements) : [];
  const published = plans.filter(({ isPublic }) => isPublic).map(({ page }) => page);
  if (!options.live || published.length === 0) return { before, after, results, published };
  const hashes = [...kept, ...stored.flatMap(({ results }) => results.map(({ hash }) => hash))];
  return {
    before,
    after,
    results,
    published,
    session: { since: session?.since ?? now, at: plans[0].at, revision, hashes },
  };
}
