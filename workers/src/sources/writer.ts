// A source's writes to its service.
import type { SourceJson } from '@edgefax/core/internal';
import type { Env } from '../platform/env.ts';
import { isOverrun } from '../platform/failures.ts';
import { Problem, unwrap } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';
import { NO_CONDITIONS } from '../store/conditions.ts';
import { toStored } from '../store/frames.ts';
import type { PageResult, PageWrite } from '../store/plan-page.ts';
import type { SourcePage } from './parts.ts';

/** Each may bring back a page that was displaced. */
const RELEASES_PER_WRITE = 50;

export class SourceWriter {
  private readonly write: (writes: PageWrite[]) => Promise<PageResult[]>;

  constructor(env: Env, service: string, { name, kind }: SourceJson, isUnlisted = false) {
    const claimant = { name, isFeed: kind === 'feed', isUnlisted };
    const options = { ...NO_CONDITIONS, author: { kind: 'source', name } as const, claimant };
    this.write = async (writes) =>
      unwrap<{ pages: PageResult[] }>(await serviceObject(env, service).writeForSource(writes, options)).pages;
  }

  /** A page that the store holds back is added to `held`, and does not stop the others. */
  async store(pages: SourcePage[], held: string[]): Promise<PageResult[]> {
    if (pages.length === 0) return [];
    try {
      return await this.write(pages.map(({ id, frames, mode }) => ({ page: id, frames: frames.map(toStored), mode })));
    } catch (error) {
      const isRefused = error instanceof Problem && error.status === 422;
      if (pages.length > 1 && (isRefused || isOverrun(error))) {
        const half = pages.length >> 1;
        return [...(await this.store(pages.slice(0, half), held)), ...(await this.store(pages.slice(half), held))];
      }
      if (!isRefused) throw error;
      // What follows the first sentence is advice for an editor.
      held.push(error.message.replace(/\. .*/, '.'));
      return [];
    }
  }

  async letGo(pages: string[], action: 'release' | 'leave'): Promise<void> {
    for (let from = 0; from < pages.length; from += RELEASES_PER_WRITE)
      await this.write(
        pages.slice(from, from + RELEASES_PER_WRITE).map((page) => ({ page, frames: [], mode: 'whole', action })),
      );
  }
}
