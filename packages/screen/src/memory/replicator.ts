import { Client, hasStatus, isAway, type ServiceClient, sendOnce } from '@edgefax/client';
import type { Changes } from '@edgefax/core/internal';
import { comparePageIds, type Settings } from '@edgefax/core/pages';
import type { ServerMessage } from '@edgefax/core/protocols';
import type { LinkedPage, Memory, Service } from '../service.ts';
import * as disk from './disk.ts';
import { Nearby } from './nearby.ts';
import { orRemembered, savesData } from './network.ts';
import { Replica } from './replica.ts';

/** After the first page has come, so that it is drawn before the download starts. */
const START_MS = 100;
/** Between attempts to catch up. It doubles for as long as they fail or the socket is down, since each request counts against a plan. */
const GAP_MS = { least: 5000, most: 120_000 };
/** For one part of the changes, on a slow line. */
const PART_MS = 60_000;
const NETWORK_EVENTS = ['online', 'offline'];

/** Keeps a replica of a whole service current by its socket. Until it has come, and if it is too large, the nearby pages stand in. */
export class Replicator implements Memory {
  readonly query: string;
  isOffline = false;
  private readonly service: Service;
  private readonly url: string;
  private readonly downloader: ServiceClient;
  private readonly nearby: Nearby;
  private readonly onReady: () => void;
  private replica = new Replica();
  private known: Settings | undefined;
  /** Where the service was when the socket last came up. */
  private greeting: { epoch?: string; revision: number } | undefined;
  /** The last that was heard of it, which outlasts the socket. */
  private heard: { epoch?: string; revision: number } = { revision: 0 };
  /** Whether the replica has been found current since it was loaded, and since the socket last came up. */
  private isChecked = false;
  /** Pages whose change has been heard of but not had, each with a revision by which it will have been. None is shown. */
  private readonly stale = new Map<string, number>();
  private isReplicating = !savesData();
  private isStarted = false;
  private isDisposed = false;
  private isSyncing = false;
  private syncedAt = 0;
  private gap = GAP_MS.least;
  private timer: number | undefined;
  private loading: Promise<void> | undefined;
  private first: { id: string; page: Promise<LinkedPage | undefined> } | undefined;
  private readonly check = (): void => {
    this.gap = GAP_MS.least;
    this.syncIn(0);
  };

  /** `page` is asked for at once, beside the settings. `onReady` is called whenever all of the service is to hand. */
  constructor(service: Service, page: string, onReady: () => void) {
    const { url, token } = service.client;
    this.service = service;
    this.url = url;
    this.downloader = new Client(url, token, (request) => sendOnce(request, PART_MS));
    this.onReady = onReady;
    this.nearby = new Nearby(service);
    this.nearby.isLookingAhead = false;
    this.query = this.isReplicating ? '&pages=1' : '';
    this.first = { id: page, page: this.nearby.fetch(page) };
  }

  async settings(): Promise<Settings> {
    const asked = this.service.client.call('GET', '');
    asked.then(
      (settings) => this.learn(settings),
      (error) => hasStatus(error, 404) && this.erase(),
    );
    return orRemembered(asked, async () => ((await this.fallBack()) && this.known ? [this.known] : undefined));
  }

  async page(id: string): Promise<LinkedPage | undefined> {
    const first = this.first?.id === id ? this.first.page : undefined;
    this.first = undefined;
    try {
      const found = this.isChecked || this.isOffline ? this.fromReplica(id) : undefined;
      if (!found)
        return await orRemembered(first ?? this.nearby.page(id), async () =>
          (await this.fallBack()) ? this.fromReplica(id) : undefined,
        );
      return found[0];
    } finally {
      this.start();
    }
  }

  pageIds(): string[] | undefined {
    if (!this.replica.isWhole || !(this.isChecked || this.isOffline)) return undefined;
    return [...new Set([...this.replica.pages.keys(), ...this.stale.keys()])].sort(comparePageIds);
  }

  get isDownloading(): boolean {
    return this.isReplicating && !this.isChecked && !this.isOffline;
  }

  hear(news: Parameters<Memory['hear']>[0]): void {
    const wasLive = this.greeting !== undefined;
    this.nearby.hear(news);
    if (news.type === 'changed') this.hearOfChange(news);
    else if (news.type === 'hello') {
      this.first = undefined;
      if (news.epoch !== this.heard.epoch) this.stale.clear();
      this.greeting = this.heard = news;
      this.isOffline = false;
      this.isChecked = this.isAtGreeting;
      this.check();
    } else if (news.type === 'lost' || news.type === 'down') {
      this.greeting = undefined;
      if (news.type === 'lost') this.erase();
      else if (wasLive) this.syncIn(0);
      // A socket that is refused looks like one that cannot get through, so only a request can tell that the service has gone.
      else this.syncSoon();
    }
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.timer);
    for (const type of NETWORK_EVENTS) removeEventListener(type, this.check);
    this.nearby.dispose();
  }

  private get isAtGreeting(): boolean {
    const { replica, greeting } = this;
    return replica.isWhole && replica.epoch === greeting?.epoch && replica.revision >= greeting.revision;
  }

  /** Undefined if the replica cannot say. */
  private fromReplica(id: string): [LinkedPage | undefined] | undefined {
    if (!this.replica.isWhole || this.stale.has(id)) return undefined;
    const page = this.replica.page(id);
    return !this.isOffline && Object.keys(page?.linked ?? {}).some((other) => this.stale.has(other))
      ? undefined
      : [page];
  }

  private start(): void {
    if (this.isStarted || this.isDisposed) return;
    this.isStarted = true;
    for (const type of NETWORK_EVENTS) addEventListener(type, this.check);
    if (this.greeting || this.isOffline) this.syncIn(START_MS);
  }

  private load(): Promise<void> {
    this.loading ??= disk.load(this.url).then((saved) => {
      if (!saved || this.known?.private || (this.known && !this.isReplicating)) return;
      this.replica = saved.replica;
      this.known ??= saved.settings;
      this.isChecked = this.isAtGreeting;
      if (this.isChecked) this.onReady();
    });
    return this.loading;
  }

  /** For when the server has not answered. Returns whether there is a whole service to go on with. */
  private async fallBack(): Promise<boolean> {
    await this.load();
    if (!this.replica.isWhole) return false;
    this.isOffline = true;
    this.syncSoon();
    return true;
  }

  private learn(settings: Settings): void {
    this.known = settings;
    // A copy from before Save-Data was turned on would never hear of a withdrawn page.
    if (!this.isReplicating) this.replica = new Replica();
    if (settings.private || !this.isReplicating) disk.erase((url) => url === this.url);
  }

  private erase(): void {
    this.loading = Promise.resolve();
    this.replica = new Replica();
    this.stale.clear();
    this.nearby.dispose();
    disk.erase((url) => url === this.url);
  }

  private hearOfChange({ revision, pages, settings, changes }: Extract<ServerMessage, { type: 'changed' }>): void {
    const { replica } = this;
    this.learn(settings);
    if (
      changes &&
      replica.isWhole &&
      !this.isSyncing &&
      changes.from === replica.revision &&
      changes.epoch === replica.epoch
    )
      this.apply(changes);
    const before = this.heard;
    this.heard = { epoch: before.epoch, revision };
    const isHad = replica.epoch === before.epoch && revision <= replica.revision;
    if (isHad || revision === before.revision || !this.isReplicating) return;
    for (const id of pages) this.stale.set(id, revision);
    disk.withdraw(this.url, before.revision, pages);
    this.syncSoon();
  }

  private apply(changes: Changes): void {
    const { replica, known } = this;
    const from = replica.isWhole ? changes.from : 0;
    if (!replica.apply(changes)) {
      this.giveUp();
      return;
    }
    for (const [id, revision] of this.stale) if (revision <= replica.revision) this.stale.delete(id);
    if (changes.from === 0 && changes.more) disk.erase((url) => url === this.url);
    if (replica.isWhole && known && !known.private && changes.to !== from)
      disk.save(
        this.url,
        replica,
        known,
        from,
        changes.pages.map(({ page }) => page),
      );
  }

  private giveUp(): void {
    this.erase();
    this.isReplicating = false;
    this.nearby.isLookingAhead = !savesData();
    this.service.tell({ type: 'resumed' });
  }

  private syncSoon(): void {
    if (this.timer === undefined) this.syncIn(this.syncedAt + this.gap - Date.now());
  }

  private syncIn(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = this.isStarted && !this.isDisposed ? window.setTimeout(() => this.sync(), milliseconds) : undefined;
  }

  private async sync(): Promise<void> {
    this.timer = undefined;
    if (this.isSyncing) return;
    this.isSyncing = true;
    const wasOffline = this.isOffline;
    let isBehind: boolean;
    try {
      await this.catchUp();
      this.isOffline = false;
      isBehind = this.stale.size > 0 || (this.isReplicating && this.greeting !== undefined && !this.isAtGreeting);
    } catch (error) {
      isBehind = isAway(error);
      this.isOffline = isBehind;
      if (!isBehind) {
        this.erase();
        this.service.tell({ type: 'lost' });
      }
    }
    this.isSyncing = false;
    this.gap = this.greeting && !this.isOffline ? GAP_MS.least : Math.min(2 * this.gap, GAP_MS.most);
    if (this.isOffline !== wasOffline) this.service.tell({ type: 'resumed' });
    if (isBehind) this.syncSoon();
  }

  private async catchUp(): Promise<void> {
    const { client, isLive } = this.service;
    // A server that gives no epoch is too old to send a snapshot.
    if (this.isReplicating && this.greeting && !this.greeting.epoch) this.giveUp();
    await this.load();
    const isSettled = isLive && navigator.onLine && !this.isOffline;
    if (isSettled && (!this.isReplicating || (this.isAtGreeting && this.stale.size === 0))) return;
    this.syncedAt = Date.now();
    // The socket would have brought the settings. Without it, they say whether the service may still be kept.
    if (!isLive || !this.isReplicating) this.learn(await client.call('GET', ''));
    let hasChanged = false;
    for (let more = this.isReplicating; more && !this.isDisposed; ) {
      const { replica } = this;
      const { epoch, revision, isWhole } = replica;
      const changes = await this.downloader.call('GET', '/changes', { epoch, revision });
      if (replica !== this.replica || this.isDisposed) return;
      hasChanged ||= isWhole && (changes.pages.length > 0 || changes.from === 0);
      this.apply(changes);
      more = changes.more && this.isReplicating;
    }
    this.isChecked = this.greeting ? this.isAtGreeting : this.replica.isWhole;
    if (this.isChecked) this.onReady();
    if (hasChanged) this.service.tell({ type: 'resumed' });
  }
}
