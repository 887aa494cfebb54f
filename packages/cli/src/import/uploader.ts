import type { PageStatus, ServiceClient } from '@edgefax/client';
import { importSettings, uploadPages } from '@edgefax/client';
import type { Collection, MergedPage, Warning } from '@edgefax/core/formats';
import { Batcher, describeTaken, forced } from '@edgefax/core/internal';
import { count, progress } from '../terminal.ts';

export type Outgoing = Omit<MergedPage, 'isCutShort' | 'partial'>;

/** Sends pages to a service in small batches, and counts what became of them. */
export class Uploader {
  readonly totals = { added: 0, changed: 0, unchanged: 0, backdated: 0, deleted: 0, subpages: 0 };
  /** By page, why its latest version was refused; and why earlier ones were. */
  readonly refused = new Map<string, Warning>();
  readonly passedOver: Warning[] = [];
  /** Of pages that were a source's. */
  readonly taken: Warning[] = [];
  readonly refusedSettings = new Set<string>();
  readonly offered = new Set<string>();
  /** Pages that were not offered, and must stay all the same. */
  readonly keptFromPrune = new Set<string | undefined>();
  /** Pages that are different now. */
  readonly altered = new Set<string>();
  private readonly service: ServiceClient;
  private readonly isDry: boolean;
  private readonly isForced: boolean;
  private readonly batcher = new Batcher<Outgoing>();
  private sending: Promise<void> = Promise.resolve();
  private exists = false;

  constructor(service: ServiceClient, { dryRun = false, force = false } = {}) {
    this.service = service;
    this.isDry = dryRun;
    this.isForced = force;
  }

  /** Creates the service if need be. */
  async configure(settings: Collection['settings']): Promise<void> {
    if (!this.isDry) for (const name of await importSettings(this.service, settings)) this.refusedSettings.add(name);
    this.exists = !this.isDry || (await this.service.find('')) !== undefined;
  }

  /** The server stores one batch while the next is being read. */
  async add(page: Outgoing): Promise<void> {
    this.offered.add(page.id);
    const batch = this.batcher.add(this.isForced ? { ...page, mode: forced(page.mode) } : page);
    if (!batch) return;
    await this.sending;
    this.sending = this.send(batch);
    this.sending.catch(() => undefined);
  }

  async flush(): Promise<void> {
    await this.sending;
    const batch = this.batcher.take();
    if (batch) await this.send(batch);
  }

  /** Invisible frames stay: no list of pages shows them, so nobody has asked for them to go. */
  async delete(page: string, at?: number): Promise<void> {
    await this.flush();
    const when = at === undefined ? undefined : new Date(at).toISOString();
    if (!this.isDry) await this.service.call('DELETE', '/pages/{page}', { page, keep: 'invisible', at: when });
    this.supersede(page);
    this.offered.delete(page);
    this.totals.deleted++;
  }

  private async send(batch: Outgoing[]): Promise<void> {
    if (!this.exists) await this.configure({});
    // Only a dry run gets here with no service.
    if (!this.exists) for (const page of batch) this.tally(page, 'added');
    else
      await uploadPages(this.service, batch, {
        isDry: this.isDry,
        stored: (page, status, takenFrom) => this.tally(page, status, takenFrom),
        refused: (page, { message }) => this.refuse(page, message),
      });
    progress(`Sent ${count(this.totals.subpages, 'subpage')}`);
  }

  private tally({ id, frames }: Outgoing, status: PageStatus, takenFrom?: string): void {
    if (takenFrom) this.taken.push({ cause: describeTaken(id, takenFrom) });
    this.supersede(id);
    this.totals[status]++;
    this.totals.subpages += frames.length;
    if (status === 'added' || status === 'changed') this.altered.add(id);
  }

  private refuse({ id, files: [file] }: Outgoing, why: string): void {
    this.supersede(id);
    this.refused.set(id, { file, cause: why.startsWith(`page ${id} `) ? why : `page ${id} was refused: ${why}` });
  }

  private supersede(page: string): void {
    const earlier = this.refused.get(page);
    if (earlier) this.passedOver.push(earlier);
    this.refused.delete(page);
  }
}

export async function upload(
  service: ServiceClient,
  { pages, settings }: Pick<Collection, 'pages' | 'settings'>,
): Promise<void> {
  const uploader = new Uploader(service);
  await uploader.configure(settings);
  for (const page of pages) await uploader.add(page);
  await uploader.flush();
}
