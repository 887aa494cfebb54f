import type { WriteMode } from '@edgefax/core/internal';
import { batchesOf } from '@edgefax/core/internal';
import { type Page, pageToJson } from '@edgefax/core/pages';
import type { ServiceClient } from './client.ts';
import { hasStatus, type Refusal } from './errors.ts';
import { inHalves, isTooMuch } from './retries.ts';
import type { Answer, ServiceRoutes } from './routes.ts';
import type { CallOptions } from './send.ts';

export type PageStatus = Answer<'POST', '/pages', ServiceRoutes>['pages'][number]['status'];

export interface UploadOptions<T> {
  /** Has the server say what would change, and store nothing. */
  isDry?: boolean;
  stored(page: T, status: PageStatus, takenFrom?: string): void;
  /** With this, a page that the server refuses does not stop the others. */
  refused?(page: T, refusal: Refusal): void;
}

/** Sends pages in order, in batches small enough for the free plan, and in smaller ones if that proves too much. */
export async function uploadPages<T extends Page & { mode: WriteMode }>(
  service: ServiceClient,
  pages: readonly T[],
  { isDry, stored, refused }: UploadOptions<T>,
): Promise<void> {
  async function post(batch: T[], options: CallOptions): Promise<void> {
    const [{ mode }] = batch;
    // A server that knows nothing of modes is told to merge, so that it too removes nothing.
    const query = { format: 'json', mode, merge: mode !== 'whole', dry: isDry } as const;
    try {
      const answer = await service.call('POST', '/pages', { ...query, body: batch.map(pageToJson) }, options);
      for (const [index, { status, takenFrom }] of answer.pages.entries()) stored(batch[index], status, takenFrom);
    } catch (error) {
      const isAlone = batch.length === 1;
      const isPagesFault = hasStatus(error, 413) || hasStatus(error, 422) || (isAlone && isTooMuch(error));
      if (!refused || !isPagesFault) throw error;
      if (isAlone) refused(batch[0], error as Refusal);
      else for (const page of batch) await post([page], {});
    }
  }
  for (const batch of batchesOf(pages)) await inHalves(batch, post);
}
