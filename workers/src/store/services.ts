import type { Notice } from '@edgefax/core/air';
import { shortenedLimits } from '@edgefax/core/internal';
import { defaultSettings, type Settings } from '@edgefax/core/pages';
import { contentHash, randomHex } from '../platform/hash.ts';
import { Problem } from '../platform/problem.ts';
import { type Conditions, checkConditions } from './conditions.ts';
import { restartSweep } from './retention.ts';
import { unindexService } from './search.ts';

export interface Service {
  name: string;
  epoch: string;
  revision: number;
  settings: Settings;
  notice: Notice | null;
  updatedAt: number;
}

export interface ServiceRow {
  name: string;
  epoch: string;
  revision: number;
  settings: string;
  notice: string | null;
  updated_at: number;
}

/** A service on either side of a write. They are the same if nothing changed. */
export interface Written {
  before: Service;
  after: Service;
}

export type Change = 'added' | 'changed' | 'unchanged';

export function serviceOfRow({ name, epoch, revision, settings, notice, updated_at }: ServiceRow): Service {
  // A setting added after the service was stored takes its default.
  const stored = JSON.parse(settings) as Partial<Settings>;
  return {
    name,
    epoch,
    revision,
    settings: { ...defaultSettings(name), ...stored },
    notice: JSON.parse(notice ?? 'null'),
    updatedAt: updated_at,
  };
}

export function noSuchService(name: string): Problem {
  return new Problem(404, `There is no service "${name}", or it is private and needs a token.`);
}

export function selectService(db: D1Database, name: string): D1PreparedStatement {
  return db.prepare('SELECT * FROM services WHERE name = ?').bind(name);
}

export async function findService(db: D1Database, name: string): Promise<Service | undefined> {
  const row = await selectService(db, name).first<ServiceRow>();
  return row ? serviceOfRow(row) : undefined;
}

export async function requireService(db: D1Database, name: string): Promise<Service> {
  const service = await findService(db, name);
  if (!service) throw noSuchService(name);
  return service;
}

export async function listServices(db: D1Database): Promise<Service[]> {
  const { results } = await db.prepare('SELECT * FROM services ORDER BY name').all<ServiceRow>();
  return results.map(serviceOfRow);
}

/** The first statement of every write. If another has got in since the service was read, it fails the whole batch. */
export function advance(db: D1Database, from: Service, to: Service): D1PreparedStatement {
  return db
    .prepare(
      `UPDATE services SET revision = CASE WHEN revision = ?2 AND epoch = ?3 THEN ?4 END, epoch = ?5, settings = ?6, notice = ?7, updated_at = ?8
       WHERE name = ?1`,
    )
    .bind(
      from.name,
      from.revision,
      from.epoch,
      to.revision,
      to.epoch,
      JSON.stringify(to.settings),
      to.notice && JSON.stringify(to.notice),
      to.updatedAt,
    );
}

/** So that a backup with the old epoch is still known to be this service's. */
export const keepEpoch = (db: D1Database, { name, epoch }: Service): D1PreparedStatement =>
  db.prepare('INSERT OR IGNORE INTO former_epochs VALUES (?, ?)').bind(name, epoch);

/** Makes every client start afresh. KV may be ahead of data that `hasGoneBack`, so its copy is then begun again too. */
export async function renewEpoch(db: D1Database, before: Service, hasGoneBack: boolean): Promise<Service> {
  const service = { ...before, epoch: randomHex(8) };
  await db.batch([
    advance(db, before, service),
    keepEpoch(db, before),
    ...deleteFrom(db, hasGoneBack ? ['copies'] : [], before.name),
  ]);
  return service;
}

export function settingsTag(service: Service): Promise<string> {
  return contentHash(JSON.stringify(service.settings));
}

export interface SettingsWrite {
  settings: Partial<Settings>;
  isAdmin: boolean;
  conditions: Conditions;
}

export interface SettingsWritten extends Written {
  change: Change;
  /** Whether the limits on history have changed, which makes a sweep due. */
  isSweepDue: boolean;
}

export async function writeSettings(db: D1Database, name: string, write: SettingsWrite): Promise<SettingsWritten> {
  const before = await findService(db, name);
  checkConditions(write.conditions, before && (await settingsTag(before)), `Service ${name}`);
  const old = before?.settings ?? defaultSettings(name);
  const settings = { ...old, ...write.settings };
  if (!write.isAdmin && settings.private !== before?.settings.private) {
    throw new Problem(403, 'Only an admin can create a service, or change whether it is private.');
  }
  const [shortened] = write.isAdmin ? [] : shortenedLimits(old, settings);
  if (shortened)
    throw new Problem(403, `Only an admin can shorten ${shortened}, since that erases everyone’s history.`);
  const isSweepDue = settings.historyDays !== old.historyDays || settings.historyVersions !== old.historyVersions;
  const sweep = isSweepDue ? [restartSweep(db, name)] : [];
  if (!before) {
    const service = { name, epoch: randomHex(8), revision: 1, settings, notice: null, updatedAt: Date.now() };
    const insert = db.prepare('INSERT INTO services VALUES (?, ?, 1, ?, NULL, ?)');
    await db.batch([insert.bind(name, service.epoch, JSON.stringify(settings), service.updatedAt), ...sweep]);
    return { before: service, after: service, change: 'added', isSweepDue };
  }
  if (JSON.stringify(settings) === JSON.stringify(before.settings))
    return { before, after: before, change: 'unchanged', isSweepDue };
  // This setting changes every page's packets, so transmitters must fetch them all again.
  const epoch = settings.sendBlankRows === before.settings.sendBlankRows ? before.epoch : randomHex(8);
  const service = { ...before, epoch, revision: before.revision + 1, settings, updatedAt: Date.now() };
  await db.batch([advance(db, before, service), ...sweep, ...(epoch === before.epoch ? [] : [keepEpoch(db, before)])]);
  return { before, after: service, change: 'changed', isSweepDue };
}

export async function writeNotice(db: D1Database, name: string, notice: Notice | null): Promise<Written> {
  const before = await requireService(db, name);
  if (JSON.stringify(notice) === JSON.stringify(before.notice)) return { before, after: before };
  const service = { ...before, revision: before.revision + 1, notice, updatedAt: Date.now() };
  await advance(db, before, service).run();
  return { before, after: service };
}

/** The tables that hold the bulk of a service, and do nothing by themselves. */
export const CONTENT_TABLES = [
  'pages',
  'page_versions',
  'frames',
  'unpublished_frames',
  'claims',
  'users',
  'responses',
];

export function deleteFrom(db: D1Database, tables: string[], name: string): D1PreparedStatement[] {
  return tables.map((table) => db.prepare(`DELETE FROM ${table} WHERE service = ?`).bind(name));
}

export function deleteContent(db: D1Database, name: string): D1PreparedStatement[] {
  return [...deleteFrom(db, CONTENT_TABLES, name), unindexService(db, name)];
}

/**
 * Tokens go too, or they would open a later service of the same name. Withdrawals and the count of responses stay, since
 * an older `restore` deletes the service first, and its dump has neither.
 */
export async function deleteService(db: D1Database, name: string, conditions: Conditions): Promise<void> {
  checkConditions(conditions, await settingsTag(await requireService(db, name)), `Service ${name}`);
  await db.batch([
    ...deleteContent(db, name),
    ...deleteFrom(db, ['tokens', 'outbound', 'former_epochs', 'sources', 'sweeps', 'copies'], name),
    db.prepare('DELETE FROM services WHERE name = ?').bind(name),
  ]);
}
