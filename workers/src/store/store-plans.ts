// The statements that carry out a write's plans.
import { pageSortKey } from '@edgefax/core/internal';
import type { FrameJson } from '@edgefax/core/pages';
import { fromStored } from './frames.ts';
import { insertRows } from './insert-rows.ts';
import type { Version } from './place-version.ts';
import type { Plan } from './plan-page.ts';
import { trimVersions } from './retention.ts';
import { reindex } from './search.ts';
import { advance, type Service } from './services.ts';
import { deleteUnpublished, storeUnpublished } from './unpublished.ts';
import { storeVersions } from './versions.ts';
import { withdraw } from './withdrawals.ts';

export const PAGE_COLUMNS = 'service, position, page, revision, manifest, hash, frames, description, updated_at';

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
export function statementsFor(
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
