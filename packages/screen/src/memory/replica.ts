import { type Changes, type CompactFrame, fromCompactFrame, linkedPagesOf, linkedToJson } from '@edgefax/core/internal';
import type { Page } from '@edgefax/core/pages';
import type { LinkedPage } from '../service.ts';

/** For a Chromecast with 512 MB. Teefax has 2,135 frames, in 2.6 million characters. */
const MOST = { frames: 6000, characters: 10_000_000 };

/** A whole service as it was at a revision. Each page is JSON, which takes less room than its frames would. */
export class Replica {
  epoch: string;
  revision: number;
  readonly pages: Map<string, string>;
  /** False until the last part of a snapshot has come. */
  isWhole: boolean;

  constructor(epoch = '', revision = 0, pages = new Map<string, string>()) {
    this.epoch = epoch;
    this.revision = revision;
    this.pages = pages;
    this.isWhole = revision > 0;
  }

  /** Returns false if the service is too large to keep. */
  apply({ epoch, from, to, more, size = 0, pages }: Changes): boolean {
    if (from === 0) this.pages.clear();
    for (const { page, frames } of pages) {
      if (frames.length > 0) this.pages.set(page, JSON.stringify(frames));
      else this.pages.delete(page);
    }
    this.epoch = epoch;
    this.revision = to;
    this.isWhole = (this.isWhole && from > 0) || !more;
    return (
      size <= MOST.frames && [...this.pages.values()].reduce((sum, text) => sum + text.length, 0) <= MOST.characters
    );
  }

  page(id: string): LinkedPage | undefined {
    const page = this.find(id);
    return page && { ...page, linked: linkedToJson(linkedPagesOf(page, (other) => this.find(other))) };
  }

  private find(id: string): Page | undefined {
    const text = this.pages.get(id);
    if (text === undefined) return undefined;
    return { id, frames: (JSON.parse(text) as CompactFrame[]).map(fromCompactFrame) };
  }
}
