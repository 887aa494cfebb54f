import { Batcher, type Collection, type MergedPage, pageToJson, type Warning } from '@edgefax/core';
import { forced, modeQuery } from '@edgefax/core/internal';
import type { Client } from '../client.ts';
import { inHalves, isTooMuch, Refusal, type RetryOptions } from '../retry.ts';
import { count, progress } from '../terminal.ts';

type Status = 'added' | 'changed' | 'unchanged' | 'backdated';
export type Outgoing = Omit<MergedPage, 'isCutShort' | 'partial'>;

/** Sends pages to a service in small batches, and counts what became of them. */
export class Uploader {
  readonly totals = { added: 0, changed: 0, unchanged: 0, backdated: 0, deleted: 0, subpages: 0 };
  /** By page, why its latest version was refused; and why earlier ones were. */
  readonly refused = new Map<string, Warning>();
  readonly passedOver: Warning[] = [];
  /** Every page that has been offered, others that must not be pruned, and those that are different now. */
  readonly offered = new Set<string>();
  readonly keptFromPrune = new Set<string | undefined>();
  readonly altered = new Set<string>();
  private readonly client: Client;
  private readonly path: string;
  private readonly isDry: boolean;
  private readonly isForced: boolean;
  private readonly batcher = new Batcher<Outgoing>();
  private sending: Promise<void> = Promise.resolve();
  private exists = false;

  constructor(client: Client, service: string, { dryRun = false, force = false } = {}) {
    this.client = client;
    this.path = `/v1/services/${service}`;
    this.isDry = dryRun;
    this.isForced = force;
  }

  /** Creates the service if need be. */
  async configure(settings: Collection['settings']): Promise<void> {
    this.exists =
      (await (this.isDry ? this.client.find(this.path) : this.client.json('PUT', this.path, settings))) !== undefined;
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
    const when = at === undefined ? '' : `&at=${new Date(at).toISOString()}`;
    if (!this.isDry) await this.client.json('DELETE', `${this.path}/pages/${page}?keep=invisible${when}`);
    this.supersede(page);
    this.offered.delete(page);
    this.totals.deleted++;
  }

  private send(batch: Outgoing[]): Promise<void> {
    return inHalves(batch, (part, options) => this.post(part, options));
  }

  private async post(batch: Outgoing[], options: RetryOptions): Promise<void> {
    if (!this.exists) await this.configure({});
    try {
      const path = `${this.path}/pages?format=json&${modeQuery(batch[0].mode)}${this.isDry ? '&dry=1' : ''}`;
      const { pages } = this.exists
        ? await this.client.json<{ pages: { page: string; status: Status }[] }>(
            'POST',
            path,
            batch.map(pageToJson),
            options,
          )
        : { pages: batch.map(({ id }) => ({ page: id, status: 'added' as const })) };
      for (const { page, status } of pages) {
        this.supersede(page);
        this.totals[status]++;
        if (status === 'added' || status === 'changed') this.altered.add(page);
      }
      for (const { frames } of batch) this.totals.subpages += frames.length;
      progress(`Sent ${count(this.totals.subpages, 'subpage')}`);
    } catch (error) {
      // A page that is too much by itself does not stop the others.
      const isOwnFault =
        error instanceof Refusal && ([413, 422].includes(error.status) || (batch.length === 1 && isTooMuch(error)));
      if (!isOwnFault) throw error;
      if (batch.length > 1) for (const page of batch) await this.send([page]);
      else this.refuse(batch[0], error.message);
    }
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
  client: Client,
  service: string,
  { pages, settings }: Pick<Collection, 'pages' | 'settings'>,
): Promise<void> {
  const uploader = new Uploader(client, service);
  await uploader.configure(settings);
  for (const page of pages) await uploader.add(page);
  await uploader.flush();
}
