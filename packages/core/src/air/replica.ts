import type { Notice } from '../model/announcements.ts';
import { type AirPage, type AirSettings, isOnAir } from './page.ts';
import type { Update } from './update.ts';

/** A client's copy of a service, kept by applying updates in order. */
export class Replica {
  epoch = '';
  revision = 0;
  /** That of the oldest update that it is made of. */
  edition = 1;
  settings: AirSettings | undefined;
  notice: Notice | null = null;
  readonly pages = new Map<string, AirPage>();
  /** While starting afresh, the old pages not yet sent again. They stay on air until it is known that they are gone. */
  private leftOver: Set<string> | undefined;

  /** Whether the copy is the whole of the service at its revision. */
  get isWhole(): boolean {
    return this.settings !== undefined && this.leftOver === undefined;
  }

  follows({ epoch, from }: Update): boolean {
    return from === 0 || (epoch === this.epoch && from === this.revision);
  }

  /** Takes an update that `follows`. Returns the pages that it changes; those that are gone have no frames. */
  apply(update: Update): AirPage[] {
    if (update.from === 0) this.leftOver = new Set(this.pages.keys());
    const changes = [...update.pages];
    for (const { page } of changes) this.leftOver?.delete(page);
    if (!update.more && this.leftOver) {
      for (const page of this.leftOver) changes.push({ page, data: false, frames: [] });
      this.leftOver = undefined;
    }
    for (const change of changes) {
      if (isOnAir(change)) this.pages.set(change.page, change);
      else this.pages.delete(change.page);
    }
    this.edition = Math.min(update.edition ?? 1, update.from === 0 ? Number.POSITIVE_INFINITY : this.edition);
    this.epoch = update.epoch;
    this.revision = update.to;
    this.settings = update.settings;
    this.notice = update.notice;
    return changes;
  }

  /** The whole copy as one update, once it `isWhole`. */
  snapshot(): Update | undefined {
    if (!this.settings || !this.isWhole) return undefined;
    const { epoch, revision, edition, settings, notice } = this;
    return { epoch, from: 0, to: revision, more: false, edition, settings, notice, pages: [...this.pages.values()] };
  }
}
