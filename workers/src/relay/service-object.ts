import { DurableObject } from 'cloudflare:workers';
import type { Caption, Notice } from '@edgefax/core/air';
import type { BackupItem, BackupPart } from '@edgefax/core/internal';
import { CLOSE, type TransmitterStatus } from '@edgefax/core/protocols';
import { type Commit, commitRestore } from '../backup/commit.ts';
import { abandonRestore, beginRestore, stage } from '../backup/stage.ts';
import { type Row, type Table, writeRows } from '../backup/tables.ts';
import type { Env } from '../platform/env.ts';
import { Mutex } from '../platform/mutex.ts';
import { capture, failureResponse, type Outcome } from '../platform/problem.ts';
import { clearCaches } from '../reads/cache.ts';
import { KvCopier } from '../reads/kv-copier.ts';
import { Snapshot } from '../reads/snapshot.ts';
import type { Conditions } from '../store/conditions.ts';
import type { LiveSession } from '../store/live.ts';
import type { PageResult, PageWrite } from '../store/plan-page.ts';
import { sweep } from '../store/retention.ts';
import { rebuildIndex } from '../store/search.ts';
import {
  deleteService,
  requireService,
  type Service,
  type SettingsWrite,
  type SettingsWritten,
  type Written,
  writeNotice,
  writeSettings,
} from '../store/services.ts';
import { type WriteOptions, writePages } from '../store/write-pages.ts';
import { EpochKeeper } from './epoch-keeper.ts';
import { Relay, type RelayStatus, type Ticket } from './relay.ts';

export const TICKET_HEADER = 'X-Edgefax-Ticket';

/** One for each service. It puts the service's writes in order, and holds its sockets. D1 holds all that lasts. */
export class ServiceObject extends DurableObject<Env> {
  private readonly name = this.ctx.id.name ?? '';
  private readonly relay = new Relay(this.ctx, this.env, this.name);
  private readonly copier = new KvCopier(this.ctx.storage, this.env, this.name);
  private readonly snapshot = new Snapshot(this.ctx.storage.kv, this.env.DB, this.name);
  private readonly epochs = new EpochKeeper(this.ctx.storage.kv, this.env, this.name);
  private readonly mutex = new Mutex();

  private write<T>(work: () => Promise<T>): Promise<Outcome<T>> {
    return capture(this.mutex.run(work)).finally(clearCaches);
  }

  private async checkEpoch(purpose: 'read' | 'write'): Promise<void> {
    const renewed = await this.epochs.check(purpose);
    if (renewed) await this.restart(renewed);
  }

  /** A write that gives the service a new revision, if it changes anything. */
  private revise<T>(work: () => Promise<T>): Promise<Outcome<T>> {
    return this.write(() => this.checkEpoch('write').then(work));
  }

  private publish({ before, after }: Written, pages: string[] = [], frames = 0): Promise<void> {
    if (after !== before || after.revision === 1) this.epochs.record(after);
    return this.relay.publish(before, after, pages, frames);
  }

  /** An earlier release has no method of this name, and so cannot be made to store pages with no regard to their owners. */
  writeForSource(writes: PageWrite[], options: WriteOptions): ReturnType<ServiceObject['writePages']> {
    return this.writePages(writes, options);
  }

  writePages(writes: PageWrite[], options: WriteOptions): Promise<Outcome<{ revision: number; pages: PageResult[] }>> {
    return this[options.isDry ? 'write' : 'revise'](async () => {
      const { kv } = this.ctx.storage;
      // A version put into the past may share a frame that a live session takes to be its own.
      for (const { page, at } of writes) if (at !== undefined) kv.delete(`live ${page}`);
      const key = `live ${writes[0]?.page}`;
      const live = options.live && { ...options.live, session: kv.get<LiveSession>(key) };
      const written = await writePages(this.env.DB, this.name, writes, { ...options, ...(live && { live }) });
      const { after, results, published, session } = written;
      const frames = results.reduce((sum, page) => sum + (published.includes(page.page) ? page.frames : 0), 0);
      await this.publish(written, published, frames);
      if (session) kv.put(key, session);
      if (published.length > 0) await this.copySoon();
      return { revision: after.revision, pages: results };
    });
  }

  writeSettings(write: SettingsWrite): Promise<Outcome<SettingsWritten>> {
    return this.revise(async () => {
      const written = await writeSettings(this.env.DB, this.name, write);
      await this.publish(written);
      return written;
    });
  }

  writeNotice(notice: Notice | null): Promise<Outcome<null>> {
    return this.revise(async () => {
      await this.publish(await writeNotice(this.env.DB, this.name, notice));
      return null;
    });
  }

  deleteService(conditions: Conditions): Promise<Outcome<null>> {
    return this.write(async () => {
      await deleteService(this.env.DB, this.name, conditions);
      this.relay.disconnect(undefined, CLOSE.gone, 'the service was deleted');
      await this.snapshot.clear();
      await this.copySoon();
      return null;
    });
  }

  beginRestore(): Promise<Outcome<string>> {
    return this.write(() => beginRestore(this.env.DB, this.name));
  }

  stage(id: string, part: BackupPart, items: BackupItem[]): Promise<Outcome<void>> {
    return this.write(() => stage(this.env.DB, this.name, id, part, items));
  }

  commitRestore(id: string, commit: Commit): Promise<Outcome<void>> {
    return this.write(async () => this.restart(await commitRestore(this.env.DB, this.name, id, commit)));
  }

  abandonRestore(id: string): Promise<Outcome<void>> {
    return this.write(() => abandonRestore(this.env.DB, this.name, id));
  }

  /** An older command stores the service's own row last of its content. */
  writeRows(table: Table, rows: Row[]): Promise<Outcome<void>> {
    return this.write(async () => {
      await writeRows(this.env.DB, table, rows);
      if (table === 'services') await this.restart(await requireService(this.env.DB, this.name));
    });
  }

  private async restart(service: Service): Promise<void> {
    this.epochs.record(service);
    await this.snapshot.clear();
    await this.relay.restart(service);
    await this.copySoon();
  }

  rebuildIndex(cursor: string | undefined): Promise<Outcome<{ pages: number; next: string | null }>> {
    return this.write(() => rebuildIndex(this.env.DB, this.name, cursor));
  }

  sweep(): Promise<Outcome<boolean>> {
    return this.write(async () => sweep(this.env.DB, await requireService(this.env.DB, this.name)));
  }

  /** The write stands even if this fails: the cron trigger finds a copy that has been left behind. */
  copySoon(): Promise<void> {
    return this.copier.schedule().catch(console.error);
  }

  /** The live stream sets it too, only to be sent an event. A pass that comes early does nothing but set it again. */
  override alarm(): Promise<void> {
    return this.copier.pass();
  }

  readChanges(epoch: string, revision: number): Promise<Outcome<ArrayBuffer>> {
    return capture(this.mutex.run(() => this.checkEpoch('read')).then(() => this.snapshot.read(epoch, revision)));
  }

  showCaption(caption: Caption): void {
    this.relay.showCaption(caption);
  }

  disconnect(token: string, code: number, reason: string): Promise<void> {
    return this.mutex.run(async () => this.relay.disconnect(token, code, reason));
  }

  async reports(tokens: string[]): Promise<(TransmitterStatus | null)[]> {
    return Promise.all(tokens.map(async (token) => (await this.relay.report(token)) ?? null));
  }

  status(): RelayStatus {
    return this.relay.status();
  }

  override fetch(request: Request): Promise<Response> {
    const ticket = JSON.parse(request.headers.get(TICKET_HEADER) ?? '') as Ticket;
    return this.mutex
      .run(() => this.checkEpoch('read').then(() => this.relay.connect(request, ticket)))
      .catch((error) => failureResponse(error, request, this.env));
  }

  override webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): Promise<void> {
    return this.relay.receive(socket, message);
  }

  override webSocketClose(socket: WebSocket): void {
    this.relay.closed(socket);
  }
}
