import type { Page } from '@edgefax/core/pages';
import type { LinkedPage, Memory, Service } from '../service.ts';
import { orRemembered, savesData } from './network.ts';

/** About 3 MB. */
const MAX_FRAMES = 1500;
const MOST_LINKS = 6;

/** The pages that have been seen lately, and those that are one key away from the last. */
export class Nearby implements Memory {
  isLookingAhead = !savesData();
  private readonly service: Service;
  /** The least lately used come first. They are current while the socket is up. Undefined is a page that is not there. */
  private readonly pages = new Map<string, LinkedPage | undefined>();
  /** A request leaves this when news makes its answer unfit to keep. */
  private readonly asked = new Map<string, Promise<LinkedPage | undefined>>();

  constructor(service: Service) {
    this.service = service;
  }

  async page(id: string): Promise<LinkedPage | undefined> {
    const { pages } = this;
    const known = async (): Promise<[LinkedPage | undefined] | undefined> =>
      pages.has(id) ? [pages.get(id)] : undefined;
    const page = this.service.isLive && pages.has(id) ? pages.get(id) : await orRemembered(this.fetch(id), known);
    if (pages.has(id)) this.keep(id, pages.get(id));
    if (page) this.lookAhead(page);
    return page;
  }

  private async lookAhead({ id, frames }: Page): Promise<void> {
    const { service } = this;
    if (!this.isLookingAhead || !service.isLive) return;
    const linked = [...new Set(frames.flatMap(({ links }) => links))].filter((link) => link !== null);
    const fetchMissing = (other: string): unknown => this.pages.has(other) || this.fetch(other);
    await Promise.all([
      ...linked.slice(0, MOST_LINKS).map(fetchMissing),
      ...([1, -1] as const).map((step) => service.neighbour(id, step).then(fetchMissing)),
    ]).catch(() => undefined);
  }

  hear(news: Parameters<Memory['hear']>[0]): void {
    if (news.type === 'hello' || news.type === 'lost') this.dispose();
    if (news.type !== 'changed' || news.pages.length === 0) return;
    this.asked.clear();
    for (const [id, page] of this.pages)
      if ([id, ...Object.keys(page?.linked ?? {})].some((each) => news.pages.includes(each))) this.pages.delete(id);
  }

  dispose(): void {
    this.pages.clear();
    this.asked.clear();
  }

  /** Joins a request that is under way. */
  fetch(id: string): Promise<LinkedPage | undefined> {
    const earlier = this.asked.get(id);
    if (earlier) return earlier;
    const isLatest = (): boolean => this.asked.get(id) === asking && this.asked.delete(id);
    const asking = this.service.fetchPage(id);
    this.asked.set(id, asking);
    asking.then((page) => isLatest() && this.keep(id, page), isLatest);
    return asking;
  }

  private keep(id: string, page: LinkedPage | undefined): void {
    const { pages } = this;
    pages.delete(id);
    pages.set(id, page);
    const sizeOf = (each: LinkedPage | undefined): number =>
      Object.values(each?.linked ?? {}).reduce((sum, frames) => sum + (frames?.length ?? 0), each?.frames.length ?? 1);
    let size = [...pages.values()].reduce((sum, each) => sum + sizeOf(each), 0);
    for (const [oldest, each] of pages) {
      if (size <= MAX_FRAMES) return;
      pages.delete(oldest);
      size -= sizeOf(each);
    }
  }
}
