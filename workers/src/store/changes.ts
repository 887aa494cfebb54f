import { toAirPage, toAirSettings, type Update } from '@edgefax/core/air';
import { isMagazinePage, UPDATE_EDITION } from '@edgefax/core/internal';
import { isTeletextPage, pageFromJson } from '@edgefax/core/pages';
import { type FrameRow, framesByPage, JOIN_FRAMES } from './frames.ts';
import { noSuchService, type ServiceRow, selectService, serviceOfRow } from './services.ts';

/** An update stops at the page that passes either figure, which bounds the work of one event and the size of one message. */
const PAGES_PER_UPDATE = 50;
const FRAMES_PER_UPDATE = 150;

// A client that cannot be where it says it is starts from 0.
const CHANGES = `
  WITH start AS (SELECT CASE WHEN epoch = ?2 AND revision >= ?3 THEN ?3 ELSE 0 END AS revision FROM services WHERE name = ?1),
  due AS (SELECT * FROM pages WHERE service = ?1 AND revision > (SELECT revision FROM start) ORDER BY revision LIMIT ${PAGES_PER_UPDATE}),
  counted AS (SELECT *, sum(frames) OVER (ORDER BY revision) - frames AS earlier, count(*) OVER () AS due FROM due)
  SELECT p.page, p.revision, p.due, m.key AS number, f.body FROM counted p ${JOIN_FRAMES}
  WHERE p.earlier < ${FRAMES_PER_UPDATE} ORDER BY p.revision`;

/** The next part of what a client at some revision lacks, as ready-made packets. */
export async function readChanges(db: D1Database, name: string, epoch: string, revision: number): Promise<Update> {
  const [services, changes] = await db.batch([
    selectService(db, name),
    db.prepare(CHANGES).bind(name, epoch, revision),
  ]);
  if (services.results.length === 0) throw noSuchService(name);
  const service = serviceOfRow(services.results[0] as ServiceRow);
  const rows = changes.results as (FrameRow & { revision: number; due: number })[];
  const pages = framesByPage(rows);
  const last = rows.at(-1);
  const more =
    last !== undefined && (pages.size < last.due || last.due === PAGES_PER_UPDATE) && last.revision < service.revision;
  return {
    epoch: service.epoch,
    from: epoch === service.epoch && revision <= service.revision ? revision : 0,
    to: more ? last.revision : service.revision,
    more,
    edition: UPDATE_EDITION,
    settings: toAirSettings(service.settings),
    notice: service.notice,
    pages: [...pages]
      .filter(([page]) => isTeletextPage(page) || isMagazinePage(page))
      .map(([page, frames]) => toAirPage(pageFromJson({ page, frames }), service.settings.sendBlankRows)),
  };
}
