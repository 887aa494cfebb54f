import type { ServiceClient } from '@edgefax/client';
import { Client, type Closing, listPageIds, openSocket, type ReconnectingSocket } from '@edgefax/client';
import { comparePageIds, type LinkedJson, type Page, pageFromJson, type Settings } from '@edgefax/core/pages';
import { RELAY_PROTOCOL, type ServerMessage, TOKEN_SUBPROTOCOL } from '@edgefax/core/protocols';

/** `resumed` means that changes may have been missed. `lost` means that the service has been deleted or closed to us. */
export type ServiceEvent =
  Extract<ServerMessage, { type: 'changed' | 'caption' }> | { type: 'resumed' } | { type: 'lost' };
type Listener = (event: ServiceEvent) => void;

const shared = new Map<string, Service>();

/** A service as a browser sees it. All who watch one share a single socket. */
export class Service {
  readonly client: ServiceClient;
  private readonly listeners = new Set<Listener>();
  private socket: ReconnectingSocket | undefined;
  private revision: number | undefined;
  private listing: Promise<string[]> | undefined;

  private constructor(url: string, token: string | undefined) {
    this.client = new Client(url, token);
  }

  /** `service` is an address such as `https://example.org/v1/services/demo`, or the name of one on this page's server. */
  static at(service: string, token?: string): Service {
    const url = new URL(service.includes('/') ? service : `/v1/services/${service}`, location.href).href.replace(
      /\/+$/,
      '',
    );
    return shared.get(`${url} ${token}`) ?? new Service(url, token);
  }

  settings(): Promise<Settings> {
    return this.client.call('GET', '');
  }

  /** Undefined if there is no such page. `at` asks for the page as it was at a time. */
  async page(id: string, at?: string): Promise<(Page & { linked: LinkedJson }) | undefined> {
    const found = await this.client.find('/pages/{page}', { page: id, at: at || undefined, linked: true });
    return found && { ...pageFromJson(found), linked: found.linked ?? {} };
  }

  /** In order. */
  pageIds(): Promise<string[]> {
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
    const key = `${url} ${token}`;
    this.listeners.add(listener);
    shared.set(key, this);
    const events = {
      message: (data: string) => this.receive(JSON.parse(data)),
      down: (closing?: Closing) => closing && closing.code > 4000 && this.tell({ type: 'lost' }),
    };
    this.socket ??= openSocket(
      `${url}/stream?mode=watch&protocol=${RELAY_PROTOCOL}`,
      events,
      token ? [TOKEN_SUBPROTOCOL, token] : undefined,
    );
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size > 0) return;
      this.socket?.close();
      this.socket = undefined;
      shared.delete(key);
    };
  }

  private receive(message: ServerMessage): void {
    if (message.type === 'hello') {
      if (this.revision !== undefined) this.listing = undefined;
      this.revision = message.revision;
      this.tell({ type: 'resumed' });
    } else if (message.type === 'changed') {
      if (message.pages.length > 0) this.listing = undefined;
      this.tell(message);
    } else if (message.type === 'caption') this.tell(message);
  }

  private tell(event: ServiceEvent): void {
    for (const listener of [...this.listeners]) listener(event);
  }
}
