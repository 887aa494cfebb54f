import type { Page } from '../model/page.ts';
import type { WriteMode } from '../model/write-mode.ts';

type Outgoing = Page & { mode?: WriteMode };

/** Small, in case the server has only the free plan's 10 ms of CPU for it. A longer page goes alone. */
const FRAMES_PER_BATCH = 50;

/** Gathers pages into requests. One request has a page once, and one mode for all. */
export class Batcher<T extends Outgoing> {
  private batch: T[] = [];

  /** Returns a batch if the page would not go into it. */
  add(page: T): T[] | undefined {
    const frames = this.batch.reduce((sum, each) => sum + Math.max(1, each.frames.length), page.frames.length);
    const fits =
      frames <= FRAMES_PER_BATCH &&
      this.batch.every(({ id, partial, mode }) => id !== page.id && partial === page.partial && mode === page.mode);
    const full = fits ? undefined : this.take();
    this.batch.push(page);
    return full;
  }

  take(): T[] | undefined {
    return this.batch.length > 0 ? this.batch.splice(0) : undefined;
  }
}

export function batchesOf<T extends Outgoing>(pages: readonly T[]): T[][] {
  const batcher = new Batcher<T>();
  return [...pages.map((page) => batcher.add(page)), batcher.take()].filter((batch) => batch !== undefined);
}
