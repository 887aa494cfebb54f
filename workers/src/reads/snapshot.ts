// The whole service, in the parts that a new screen downloads. Reading it costs thousands of D1's rows, so the service's
// object stores the parts, compressed. They go by revision: a page that changes leaves its part and joins the last.
import type { Changes } from '@edgefax/core/internal';
import { Mutex } from '../platform/mutex.ts';
import { countFrames, MOST_FOR_SCREENS, pagesChangedSince, readScreenChanges, startFor } from '../store/changes.ts';
import { requireService, type Service } from '../store/services.ts';

/** A value in the object's storage may have 2 MB. */
const MAX_PART_BYTES = 1_500_000;
/** No screen replicates a service that needs more. */
const MAX_PARTS = 16;

// Released objects have these keys in their storage.
const INDEX_KEY = 'fills';
const partKey = (index: number): string => `fill ${index}`;

interface PartInfo extends Pick<Changes, 'epoch' | 'from' | 'to' | 'more'> {
  /** The most pages that it has had. */
  pages: number;
  /** The service's revision when it was last brought up to date. */
  madeAt: number;
}

function gzip(changes: Changes): Promise<ArrayBuffer> {
  const stream = new Blob([JSON.stringify(changes)]).stream();
  return new Response(stream.pipeThrough(new CompressionStream('gzip'))).arrayBuffer();
}

function gunzip(bytes: ArrayBuffer): Promise<Changes> {
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

export class Snapshot {
  private readonly storage: SyncKvStorage;
  private readonly db: D1Database;
  private readonly name: string;
  private readonly mutex = new Mutex();

  constructor(storage: SyncKvStorage, db: D1Database, name: string) {
    this.storage = storage;
    this.db = db;
    this.name = name;
  }

  /** `Changes` as gzipped JSON. */
  read(epoch: string, revision: number): Promise<ArrayBuffer> {
    return this.mutex.run(async () => {
      const service = await requireService(this.db, this.name);
      const from = startFor(service, epoch, revision);
      const parts = this.parts().filter((part) => part.epoch === service.epoch);
      // Only the run of parts that starts from nothing is stored. Any other is one visitor's alone.
      const index = from === 0 ? 0 : parts.findIndex((part) => part.more && part.to === from) + 1 || undefined;
      const info = index !== undefined && parts[index]?.from === from ? parts[index] : undefined;
      const bytes = info && this.storage.get<ArrayBuffer>(partKey(parts.indexOf(info)));
      if (bytes && info.madeAt === service.revision) return bytes;
      const updated = bytes && (await this.update(info, await gunzip(bytes)));
      const changes = updated ?? (await readScreenChanges(this.db, this.name, service.epoch, from));
      return this.store(service, index, changes, updated ? info.pages : 0);
    });
  }

  clear(): Promise<void> {
    return this.mutex.run(async () => this.keepOnly([]));
  }

  private parts(): PartInfo[] {
    return this.storage.get<PartInfo[]>(INDEX_KEY) ?? [];
  }

  /** Reads only what has changed. Undefined if the part has lost half its pages, and is better made again. */
  private async update(info: PartInfo, part: Changes): Promise<Changes | undefined> {
    // A write may have come while the part was being read.
    const changed = await pagesChangedSince(this.db, this.name, Math.max(info.madeAt, info.to));
    const pages = part.pages.filter(({ page }) => !changed.has(page));
    if (2 * pages.length < info.pages) return undefined;
    const isFull = pages.reduce((sum, { frames }) => sum + frames.length, 0) >= MOST_FOR_SCREENS.frames;
    if (part.more || isFull) return { ...part, pages, more: true };
    const later = await readScreenChanges(this.db, this.name, part.epoch, part.to);
    if (later.from !== part.to) return undefined;
    const replaced = new Set(later.pages.map(({ page }) => page));
    return { ...later, from: part.from, pages: [...pages.filter(({ page }) => !replaced.has(page)), ...later.pages] };
  }

  private async store(
    service: Service,
    index: number | undefined,
    changes: Changes,
    hadPages: number,
  ): Promise<ArrayBuffer> {
    if (changes.from === 0) {
      changes.size = await countFrames(this.db, this.name);
      changes.pages = changes.pages.filter(({ frames }) => frames.length > 0);
    }
    const bytes = await gzip(changes);
    const { epoch, from, to, more, pages } = changes;
    if (index === undefined || index >= MAX_PARTS || bytes.byteLength > MAX_PART_BYTES || epoch !== service.epoch)
      return bytes;
    const parts = this.parts();
    const info = { epoch, from, to, more, pages: Math.max(hadPages, pages.length), madeAt: service.revision };
    this.storage.put(partKey(index), bytes);
    this.keepOnly([...parts.slice(0, index), info, ...(parts[index]?.to === to ? parts.slice(index + 1) : [])]);
    return bytes;
  }

  private keepOnly(parts: PartInfo[]): void {
    for (let index = this.parts().length - 1; index >= parts.length; index--) this.storage.delete(partKey(index));
    if (parts.length > 0) this.storage.put(INDEX_KEY, parts);
    else this.storage.delete(INDEX_KEY);
  }
}
