// A restore builds the service beside the one that is serving, under a name that no request can give.

import type { BackupItem, BackupPart } from '@edgefax/core/internal';
import { pageSortKey } from '@edgefax/core/internal';
import { type FrameJson, frameFromJson } from '@edgefax/core/pages';
import { contentHash, randomHex } from '../platform/hash.ts';
import { Problem } from '../platform/problem.ts';
import { storedAuthor } from '../store/authors.ts';
import { storeClaims } from '../store/claims.ts';
import { type Manifest, type StoredFrame, toStored } from '../store/frames.ts';
import { insertRows } from '../store/insert-rows.ts';
import type { Version } from '../store/place-version.ts';
import { reindex } from '../store/search.ts';
import { deleteContent, deleteFrom } from '../store/services.ts';
import { PAGE_COLUMNS } from '../store/store-plans.ts';
import { storeUnpublished, type UnpublishedFrame } from '../store/unpublished.ts';
import { storeVersions } from '../store/versions.ts';
import { withdraw } from '../store/withdrawals.ts';

/** How long a restore may be left alone before it is cleared away. */
const PATIENCE_MS = 86_400_000;

export const stagedName = (service: string): string => `${service}~`;

function clear(db: D1Database, service: string): D1PreparedStatement[] {
  return [...deleteContent(db, stagedName(service)), ...deleteFrom(db, ['withdrawals'], stagedName(service))];
}

/** Any earlier restore of the service is given up. Returns the new one's id. */
export async function beginRestore(db: D1Database, service: string): Promise<string> {
  const id = randomHex(8);
  await db.batch([
    ...clear(db, service),
    db.prepare('INSERT OR REPLACE INTO restores VALUES (?, ?, ?)').bind(service, id, Date.now() + PATIENCE_MS),
  ]);
  return id;
}

export async function requireRestore(db: D1Database, service: string, id: string): Promise<void> {
  if (!(await db.prepare('SELECT 1 FROM restores WHERE service = ? AND id = ?').bind(service, id).first()))
    throw new Problem(404, `That restore of ${service} is over, or another has begun since. The service is as it was.`);
}

export async function abandonRestore(db: D1Database, service: string, id: string): Promise<void> {
  await requireRestore(db, service, id);
  await db.batch([...clear(db, service), db.prepare('DELETE FROM restores WHERE service = ?').bind(service)]);
}

export async function abandonedRestores(db: D1Database, limit: number): Promise<{ service: string; id: string }[]> {
  return (
    await db
      .prepare('SELECT service, id FROM restores WHERE due_at <= ? LIMIT ?')
      .bind(Date.now(), limit)
      .all<{ service: string; id: string }>()
  ).results;
}

/** Written again, so that a frame has the hash that it would get from any other write. */
const store = (frame: object): StoredFrame => toStored(frameFromJson(frame as FrameJson));

function unpublishedOf(page: string, frames: object[]): UnpublishedFrame[] {
  return frames.map((frame) => ({ page, ...store(frame) }));
}

/** Gathers frames' rows, each once. */
class Bodies {
  private readonly rows = new Map<string, string[]>();
  private readonly service: string;

  constructor(service: string) {
    this.service = service;
  }

  async manifestOf(page: string, frames: StoredFrame[]): Promise<string> {
    const manifest: Manifest = {};
    for (const { number, body } of frames) {
      const key = `${page} ${body}`;
      const row = this.rows.get(key) ?? [this.service, pageSortKey(page), await contentHash(body), body];
      this.rows.set(key, row);
      manifest[number] = row[2];
    }
    return JSON.stringify(manifest);
  }

  statements(db: D1Database): D1PreparedStatement[] {
    return insertRows(db, 'INSERT OR IGNORE INTO frames (service, position, hash, body)', [...this.rows.values()]);
  }
}

type Stager<P extends BackupPart> = (
  db: D1Database,
  service: string,
  items: BackupItem<P>[],
) => Promise<D1PreparedStatement[]>;

const STAGERS: { [P in BackupPart]: Stager<P> } = {
  async pages(db, service, items) {
    const bodies = new Bodies(service);
    const rows: (string | number)[][] = [];
    const versions: [string, Version][] = [];
    const indexed: [string, FrameJson][] = [];
    for (const { page, current } of items) {
      if (!current) continue;
      const frames = current.frames.toSorted((a, b) => a.number - b.number) as FrameJson[];
      const manifest = await bodies.manifestOf(page, frames.map(store));
      const hash = await contentHash(manifest);
      const description = frames[0]?.description ?? '';
      rows.push([
        service,
        pageSortKey(page),
        page,
        current.revision,
        manifest,
        hash,
        frames.length,
        description,
        current.updated,
      ]);
      versions.push([page, { ...current.version, manifest, author: storedAuthor(current.version.author) }]);
      for (const frame of frames) indexed.push([page, frame]);
    }
    const withdrawals = items.flatMap(({ page, withdrawn }) =>
      Object.entries(withdrawn).map(([number, until]) => ({ page, number: Number(number), until })),
    );
    const claims = items.map(({ page, claims = [] }) => ({
      page,
      before: [],
      after: claims.map(({ waiting, ...claim }) => ({
        ...claim,
        waiting: waiting && { frames: waiting.frames.map(store), author: storedAuthor(waiting.author) },
      })),
    }));
    return [
      ...bodies.statements(db),
      ...storeClaims(db, service, claims),
      ...insertRows(db, `INSERT OR REPLACE INTO pages (${PAGE_COLUMNS})`, rows),
      ...storeVersions(db, service, versions, []),
      // Taken out first, in case this request has been made before.
      ...reindex(
        db,
        service,
        indexed.map(([page, { number }]) => [page, number]),
        indexed,
      ),
      ...storeUnpublished(
        db,
        service,
        'invisible',
        items.flatMap(({ page, invisible }) => unpublishedOf(page, invisible)),
      ),
      ...withdraw(db, service, withdrawals),
    ];
  },
  async history(db, service, items) {
    const bodies: Bodies = new Bodies(service);
    const versions: [string, Version][] = [];
    for (const item of items) {
      const stored = item.frames.map(store);
      for (const { frames, ...version } of item.versions) {
        const own = Object.entries(frames).map(([number, place]) => ({ ...stored[place], number: Number(number) }));
        versions.push([
          item.page,
          { ...version, author: storedAuthor(version.author), manifest: await bodies.manifestOf(item.page, own) },
        ]);
      }
    }
    return [...bodies.statements(db), ...storeVersions(db, service, versions, [])];
  },
  drafts: async (db, service, items) =>
    storeUnpublished(
      db,
      service,
      'draft',
      items.flatMap(({ page, frames }) => unpublishedOf(page, frames)),
    ),
  users: async (db, service, items) =>
    insertRows(
      db,
      'INSERT OR REPLACE INTO users (service, id, password, profile)',
      items.map(({ user, password }) => [service, user['user-id'], password, JSON.stringify(user)]),
    ),
  responses: async (db, service, items) =>
    insertRows(
      db,
      'INSERT OR REPLACE INTO responses (service, id, body)',
      items.map(({ id, ...body }) => [service, id, JSON.stringify(body)]),
    ),
};

/** Staging the same items again changes nothing. */
export async function stage<P extends BackupPart>(
  db: D1Database,
  service: string,
  id: string,
  part: P,
  items: BackupItem<P>[],
): Promise<void> {
  await requireRestore(db, service, id);
  await db.batch([
    db.prepare('UPDATE restores SET due_at = ? WHERE service = ?').bind(Date.now() + PATIENCE_MS, service),
    ...(await STAGERS[part](db, stagedName(service), items)),
  ]);
}
