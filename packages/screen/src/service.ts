import {
  comparePageIds,
  type Page,
  type PageJson,
  pageFromJson,
  RELAY_PROTOCOL,
  type ServerMessage,
  type Settings,
  TOKEN_SUBPROTOCOL,
} from '@edgefax/core';
import { LastingSocket } from './socket.ts';

/** `resumed` means that changes may have been missed. `lost` means that the service has been deleted or closed to us. */
export type ServiceEvent =
  Extract<ServerMessage, { type: 'changed' | 'caption' }> | { type: 'resumed' } | { type: 'lost' };
type Listener = (event: ServiceEvent) => void;

/** A read gives up before a sender that is waiting on it does. */
const READ_MS = 8000;
const WRITE_MS = 60_000;

/** The server answered, and said no. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, detail: string) {
    super(detail);
    this.status = status;
  }
}

export async function requestJson<T>(url: string, token?: string, init: RequestInit = {}): Promise<T> {
  const headers = { ...(token && { Authorization: `Bearer ${token}` }), ...init.headers };
  // `no-cache` makes the browser send Cache-Control, which takes a request past the Worker's own brief memory.
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), init.method ? WRITE_MS : READ_MS);
  const [response, body] = await fetch(url, { cache: 'no-cache', ...init, headers, signal: patience.signal })
    .then(async (answer) => [
      answer,
      answer.ok && answer.status !== 204 ? await answer.json() : await answer.json().catch(() => undefined),
    ])
    .catch(() => {
      throw new Error(`Cannot reach ${new URL(url, location.href).host}.`);
    })
    .finally(() => clearTimeout(timer));
  if (!response.ok) throw new Refusal(response.status, body?.detail ?? `The server answered HTTP ${response.status}.`);
  return body;
}

const shared = new Map<string, Service>();

/** A service as a browser sees it. All who watch one share a single socket. */
export class Service {
  readonly url: string;
  readonly token: string | undefined;
  private readonly listeners = new Set<Listener>();
  private socket: LastingSocket | undefined;
  private revision: number | undefined;
  private listing: Promise<string[]> | undefined;

  private constructor(url: string, token: string | undefined) {
    this.url = url;
    this.token = token;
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
    return requestJson(this.url, this.token);
  }

  /** Undefined if there is no such page. `at` asks for the page as it was at a time. */
  async page(id: string, at?: string): Promise<Page | undefined> {
    try {
      return pageFromJson(
        await requestJson<PageJson>(`${this.url}/pages/${id}${at ? `?at=${encodeURIComponent(at)}` : ''}`, this.token),
      );
    } catch (error) {
      if (error instanceof Refusal && error.status === 404) return undefined;
      throw error;
    }
  }

  /** In order. */
  pageIds(): Promise<string[]> {
    this.listing ??= this.list().catch((error) => {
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
    const key = `${this.url} ${this.token}`;
    this.listeners.add(listener);
    shared.set(key, this);
    const events = {
      message: (data: string) => this.receive(JSON.parse(data)),
      down: (code: number) => code > 4000 && this.tell({ type: 'lost' }),
    };
    this.socket ??= new LastingSocket(
      `${this.url}/stream?mode=watch&protocol=${RELAY_PROTOCOL}`,
      events,
      this.token ? [TOKEN_SUBPROTOCOL, this.token] : undefined,
    );
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size > 0) return;
      this.socket?.close();
      this.socket = undefined;
      shared.delete(key);
    };
  }

  private async list(): Promise<string[]> {
    const ids: string[] = [];
    for (let cursor: string | null = ''; cursor !== null; ) {
      const list: { pages: { page: string }[]; next: string | null } = await requestJson(
        `${this.url}/pages?limit=1000${cursor && `&cursor=${cursor}`}`,
        this.token,
      );
      ids.push(...list.pages.map(({ page }) => page));
      cursor = list.next;
    }
    return ids;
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
