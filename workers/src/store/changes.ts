import { toAirPage, toAirSettings, type Update } from '@edgefax/core/air';
import { type Changes, isMagazinePage, toCompactFrame, UPDATE_EDITION } from '@edgefax/core/internal';
import { type FrameJson, isTeletextPage, pageFromJson } from '@edgefax/core/pages';
import { type FrameRow, framesByPage, JOIN_FRAMES, publicFrame } from './frames.ts';
import { noSuchService, type Service, type ServiceRow, selectService, serviceOfRow } from './services.ts';

/** A part stops at the page that passes either figure, which bounds the work of one event and the size of one message. */
const MOST_FOR_AIR = { pages: 50, frames: 150 };
export const MOST_FOR_SCREENS = { pages: 600, frames: 600 };

const CHANGES = `
  WITH due AS (SELECT * FROM pages WHERE service = ?1 AND revision > ?2 ORDER BY revision LIMIT ?3),
  counted AS (SELECT *, sum(frames) OVER (ORDER BY revision) - frames AS earlier, count(*) OVER () AS due FROM due)
  SELECT p.page, p.revision, p.due, m.key AS number, f.body FROM counted p ${JOIN_FRAMES}
  WHERE p.earlier < ?4 ORDER BY p.revision`;

interface Part extends Pick<Changes, 'epoch' | 'from' | 'to' | 'more'> {
  service: Service;
  pages: [string, FrameJson[]][];
}

/** Where a client that says it has a revision must start from: 0, if it cannot be where it says. */
export const startFor = (service: Service, epoch: string, revision: number): number =>
  epoch === service.epoch && revision <= service.revision ? revision : 0;

async function readPart(
  db: D1Database,
  name: string,
  epoch: string,
  revision: number,
  most: typeof MOST_FOR_AIR,
): Promise<Part> {
  const [services, changes] = await db.batch([
    selectService(db, name),
    db.prepare(CHANGES).bind(name, revision, most.pages, most.frames),
  ]);
  if (services.results.length === 0) throw noSuchService(name);
  const service = serviceOfRow(services.results[0] as ServiceRow);
  const from = startFor(service, epoch, revision);
  if (from !== revision) return readPart(db, name, service.epoch, from, most);
  const rows = changes.results as (FrameRow & { revision: number; due: number })[];
  const pages = [...framesByPage(rows)];
  const last = rows.at(-1);
  const more =
    last !== undefined && (pages.length < last.due || last.due === most.pages) && last.revision < service.revision;
  const to = more ? last.revision : service.revision;
  return { epoch: service.epoch, from, to, more, service, pages };
}

/** The next part of what a transmitter at some revision lacks, as ready-made packets. */
export async function readChanges(db: D1Database, name: string, epoch: string, revision: number): Promise<Update> {
  const { service, pages, ...span } = await readPart(db, name, epoch, revision, MOST_FOR_AIR);
  return {
    ...span,
    edition: UPDATE_EDITION,
    settings: toAirSettings(service.settings),
    notice: service.notice,
    pages: pages
      .filter(([page]) => isTeletextPage(page) || isMagazinePage(page))
      .map(([page, frames]) => toAirPage(pageFromJson({ page, frames }), service.settings.sendBlankRows)),
  };
}

/** The same for a screen, as frames. */
export async function readScreenChanges(
  db: D1Database,
  name: string,
  epoch: string,
  revision: number,
): Promise<Changes> {
  const { service, pages, ...span } = await readPart(db, name, epoch, revision, MOST_FOR_SCREENS);
  return {
    ...span,
    pages: pages.map(([page, frames]) => ({ page, frames: frames.map(publicFrame).map(toCompactFrame) })),
  };
}

export async function pagesChangedSince(db: D1Database, name: string, revision: number): Promise<Set<string>> {
  const { results } = await db
    .prepare('SELECT page FROM pages WHERE service = ? AND revision > ?')
    .bind(name, revision)
    .all<{ page: string }>();
  return new Set(results.map(({ page }) => page));
}

/** It stops counting at 10,000 pages. */
export async function countFrames(db: D1Database, name: string): Promise<number> {
  const row = await db
    .prepare(
      'SELECT total(frames) AS frames FROM (SELECT frames FROM pages WHERE service = ? AND frames > 0 LIMIT 10000)',
    )
    .bind(name)
    .first<{ frames: number }>();
  return row?.frames ?? 0;
}
