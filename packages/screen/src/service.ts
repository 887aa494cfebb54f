import type { ServiceClient } from '@edgefax/client';
import { Client, type Closing, listPageIds, openSocket, type ReconnectingSocket, sendOnce } from '@edgefax/client';
import { comparePageIds, type LinkedJson, type Page, pageFromJson, type Settings } from '@edgefax/core/pages';
import { CLOSE, RELAY_PROTOCOL, type ServerMessage, TOKEN_SUBPROTOCOL } from '@edgefax/core/protocols';

/** `resumed` means that changes may have been missed. `lost` means that the service has been deleted or closed to us. */
export type ServiceEvent =
  Extract<ServerMessage, { type: 'changed' | 'caption' }> | { type: 'resumed' } | { type: 'lost' };
type Listener = (event: ServiceEvent) => void;

export type LinkedPage = Page & { linked: LinkedJson };

/** Pages kept in the browser, which answer in the server's place where they can. */
export interface Memory {
  /** Added to the socket's address. */
  readonly query?: string;
  readonly isOffline?: boolean;
  /** Whether the list of pages is on its way, with the pages. */
  readonly isDownloading?: boolean;
  settings?(): Promise<Settings>;
  page(id: string): Promise<LinkedPage | undefined>;
  pageIds?(): string[] | undefined;
  /** It hears before any listener does. */
  hear(news: ServerMessage | { type: 'down' | 'lost' }): void;
  dispose(): void;
}

const shared = new Map<string, Service>();

/** A service as a browser sees it. All who watch one share a single socket. */
export class Service {
  readonly client: ServiceClient;
  memory: Memory | undefined;
  /** Whether the socket is up, so that any change would be heard of. */
  isLive = false;
  private readonly listeners = new Set<Listener>();
  private socket: ReconnectingSocket | undefined;
  private hasBeenLive = false;
  private listing: Promise<string[]> | undefined;

  private constructor(url: string, token: string | undefined) {
    // The browser's cache would keep pages on its disk after they had been withdrawn.
    this.client = new Client(url, token, (request) => sendOnce({ ...request, cache: 'no-store' }));
  }

  /** `service` is an address such as `https://example.org/v1/services/demo`, or the name of one on this page's server. */
  static at(service: string, token?: string): Service {
    const url = new URL(service.includes('/') ? service : `/v1/services/${service}`, location.href).href.replace(
      /\/+$/,
      '',
    );
    return new Service(url, token).shared;
  }

  /** Itself, unless another for the same address has come to be watched, whose socket is there to be shared. */
  get shared(): Service {
    return shared.get(this.key) ?? this;
  }

  private get key(): string {
    return `${this.client.url} ${this.client.token}`;
  }

  settings(): Promise<Settings> {
    return this.memory?.settings?.() ?? this.client.call('GET', '');
  }

  /** Undefined if there is no such page. `at` asks for the page as it was at a time. */
  page(id: string, at?: string): Promise<LinkedPage | undefined> {
    return this.memory && !at ? this.memory.page(id) : this.fetchPage(id, at);
  }

  async fetchPage(id: string, at?: string): Promise<LinkedPage | undefined> {
    const found = await this.client.find('/pages/{page}', { page: id, at: at || undefined, linked: true });
    return found && { ...pageFromJson(found), linked: found.linked ?? {} };
  }

  /** In order. */
  async pageIds(): Promise<string[]> {
    const held = this.memory?.pageIds?.();
    if (held) return held;
    this.listing ??= listPageIds(this.client).catch((error) => {
      this.listing = undefined;
      throw error;
    });
    return this.listing;
  }

  /** The next page up or down, going round. Hex pages are passed over, as on a television: they hold the answers to quizzes. */
  async neighbour(page: string, step: 1 | -1): Promise<string> {
    const ids = (await this.pageIds()).filter((id) => /^\d+$/.test(id));
    if (step < 0) ids.reverse();
    return ids.find((id) => comparePageIds(id, page) === step) ?? ids[0] ?? page;
  }

  /** Returns a function that stops watching. */
  watch(listener: Listener): () => void {
    const { url, token } = this.client;
    this.listeners.add(listener);
    shared.set(this.key, this);
    const events = {
      message: (data: string) => this.receive(JSON.parse(data)),
      down: (closing?: Closing) => this.goDown(closing),
    };
    this.socket ??= openSocket(
      `${url}/stream?mode=watch&protocol=${RELAY_PROTOCOL}${this.memory?.query ?? ''}`,
      events,
      token ? [TOKEN_SUBPROTOCOL, token] : undefined,
    );
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size > 0) return;
      this.socket?.close();
      this.socket = undefined;
      this.isLive = false;
      this.memory?.dispose();
      this.memory = undefined;
      shared.delete(this.key);
    };
  }

  private goDown(closing?: Closing): void {
    const type = closing?.code === CLOSE.refused || closing?.code === CLOSE.gone ? 'lost' : 'down';
    this.isLive = false;
    this.memory?.hear({ type });
    if (type === 'lost') this.tell({ type });
  }

  private receive(message: ServerMessage): void {
    if (message.type === 'closing') {
      this.socket?.reconnect();
      this.goDown(message);
      return;
    }
    this.isLive = true;
    this.memory?.hear(message);
    if (message.type === 'hello') {
      if (this.hasBeenLive) this.listing = undefined;
      this.hasBeenLive = true;
      this.tell({ type: 'resumed' });
    } else if (message.type === 'changed') {
      if (message.pages.length > 0) this.listing = undefined;
      this.tell(message);
    } else if (message.type === 'caption') this.tell(message);
  }

  tell(event: ServiceEvent): void {
    for (const listener of [...this.listeners]) listener(event);
  }
}
