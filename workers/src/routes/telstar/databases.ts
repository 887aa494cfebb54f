// Telstar's two databases. Primary is the service's pages, with its invisible frames; secondary is its drafts.

import { type Author, LAST_FRAME } from '@edgefax/core/internal';
import { comparePageIds, type Frame, type FrameJson, frameFromJson } from '@edgefax/core/pages';
import type { Place } from '@edgefax/core/viewdata';
import type { Env } from '../../platform/env.ts';
import { unwrap } from '../../platform/problem.ts';
import { serviceObject } from '../../relay/stub.ts';
import { NO_CONDITIONS } from '../../store/conditions.ts';
import { toStored } from '../../store/frames.ts';
import type { PageWrite } from '../../store/plan-page.ts';
import { readPagesWhole } from '../../store/read-pages.ts';
import { deleteUnpublished, readUnpublished, storeUnpublished } from '../../store/unpublished.ts';

export interface PlacedFrame {
  page: string;
  frame: Frame;
}

export interface Database {
  /** The frames of some pages, or of all, in order. */
  read(pages?: string[]): Promise<PlacedFrame[]>;
  put(held: PlacedFrame): Promise<void>;
  remove(places: Place[]): Promise<void>;
}

/** Hex pages and subpages after the 26th have no Telstar address. */
function listOf(...sets: Map<string, FrameJson[]>[]): PlacedFrame[] {
  const held = sets.flatMap((pages) =>
    [...pages].flatMap(([page, frames]) => frames.map((frame) => ({ page, frame: frameFromJson(frame) }))),
  );
  return held
    .filter(({ page, frame }) => /^\d+$/.test(page) && frame.number <= LAST_FRAME)
    .sort((a, b) => comparePageIds(a.page, b.page) || a.frame.number - b.frame.number);
}

export function secondary({ DB }: Env, service: string): Database {
  return {
    read: async (pages) => listOf(await readUnpublished(DB, service, 'draft', pages)),
    put: async ({ page, frame }) =>
      void (await DB.batch(storeUnpublished(DB, service, 'draft', [{ page, ...toStored(frame) }]))),
    remove: async (places) =>
      void (await DB.batch(
        deleteUnpublished(
          DB,
          service,
          'draft',
          places.map(({ page, frame }) => ({ page, number: frame })),
        ),
      )),
  };
}

export function primary(env: Env, service: string, author: Author): Database {
  const write = async (writes: PageWrite[]): Promise<void> =>
    void unwrap(await serviceObject(env, service).writePages(writes, { ...NO_CONDITIONS, author }));
  return {
    read: async (pages) =>
      listOf(
        ...(await Promise.all([
          readPagesWhole(env.DB, service, pages),
          readUnpublished(env.DB, service, 'invisible', pages),
        ])),
      ),
    put: ({ page, frame }) => write([{ page, frames: [toStored(frame)], mode: 'chosen' }]),
    remove(places) {
      const numbersOf = (id: string): number[] => places.filter(({ page }) => page === id).map(({ frame }) => frame);
      return write(
        [...new Set(places.map(({ page }) => page))].map((page) => ({
          page,
          frames: [],
          mode: 'chosen',
          remove: numbersOf(page),
        })),
      );
    },
  };
}
