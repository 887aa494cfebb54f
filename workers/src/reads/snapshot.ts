// The parts in which a screen is filled with a service. Each new visitor asks for the same ones, and reading them costs
// thousands of D1's rows, so the service's object keeps them, compressed, for as long as their pages are unchanged.
// They go by revision, and so pages that change often gather in the last and leave the others alone.
import { Mutex } from '../platform/mutex.ts';
import { countFrames, isStillSo, readScreenChanges, startFor } from '../store/changes.ts';
import { requireService, type Service } from '../store/services.ts';

/** A value in the object's storage may have 2 MB. */
const MAX_KEPT_BYTES = 1_500_000;
/** No screen holds a service that needs more. */
const MAX_KEPT_PARTS = 16;

const INDEX = 'fills';
const keyOf = (index: number): string => `fill ${index}`;

interface Kept {
  epoch: string;
  from: number;
  to: number;
  pages: number;
  /** The service's revision when it was made. */
  madeAt: number;
  more: boolean;
}

function gzip(text: string): Promise<ArrayBuffer> {
  return new Response(new Blob([text]).stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer();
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
      const kept = this.kept();
      // Only the run of parts that starts from nothing is kept. Any other is one visitor's alone.
      const index = from === 0 ? 0 : kept.findIndex((part) => part.more && part.to === from) + 1 || undefined;
      const bytes =
        index !== undefined &&
        (await this.isGood(kept[index], service, from)) &&
        this.storage.get<ArrayBuffer>(keyOf(index));
      return bytes || this.make(service, from, index);
    });
  }

  clear(): Promise<void> {
    return this.mutex.run(async () => this.keepOnly([]));
  }

  private kept(): Kept[] {
    return this.storage.get<Kept[]>(INDEX) ?? [];
  }

  private async isGood(part: Kept | undefined, { epoch, revision }: Service, from: number): Promise<boolean> {
    if (part?.epoch !== epoch || part.from !== from) return false;
    return part.madeAt === revision || (part.more && isStillSo(this.db, this.name, from, part.to, part.pages));
  }

  private async make({ epoch, revision }: Service, from: number, index: number | undefined): Promise<ArrayBuffer> {
    const changes = await readScreenChanges(this.db, this.name, epoch, from);
    const { to, more, pages } = changes;
    if (changes.from === 0) {
      changes.size = await countFrames(this.db, this.name);
      changes.pages = pages.filter(({ frames }) => frames.length > 0);
    }
    const bytes = await gzip(JSON.stringify(changes));
    if (index === undefined || index >= MAX_KEPT_PARTS || bytes.byteLength > MAX_KEPT_BYTES || changes.epoch !== epoch)
      return bytes;
    const parts = this.kept();
    const part = { epoch, from, to, more, pages: pages.length, madeAt: revision };
    this.storage.put(keyOf(index), bytes);
    this.keepOnly([...parts.slice(0, index), part, ...(parts[index]?.to === to ? parts.slice(index + 1) : [])]);
    return bytes;
  }

  private keepOnly(parts: Kept[]): void {
    for (let index = this.kept().length - 1; index >= parts.length; index--) this.storage.delete(keyOf(index));
    if (parts.length > 0) this.storage.put(INDEX, parts);
    else this.storage.delete(INDEX);
  }
}
