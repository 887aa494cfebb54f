import type { Settings } from '@edgefax/core';
import { causeOf, Failure } from '@edgefax/transmitter';
import type { ServerFlags } from './flags.ts';
import { findLocalServer } from './server/registry.ts';

const DEFAULT_URL = 'http://127.0.0.1:8787';
const TIMEOUT_MS = 120_000;

/** The server said no. */
export class Refusal extends Failure {
  readonly status: number;

  constructor(status: number, detail: string) {
    super(detail);
    this.status = status;
  }
}

export interface PageSummary {
  page: string;
  frames: number;
}

export interface VersionSummary {
  revision: number;
  at: string;
  /** 0 for a deletion. */
  frames: number;
}

export class Client {
  readonly url: string;
  readonly token: string | undefined;

  /** A local server's token is used only for that server, so `--url` cannot leak it to another. */
  constructor(flags: ServerFlags) {
    const given = flags.url?.replace(/\/+$/, '') || undefined;
    if (given !== undefined && !(/^https?:\/\//.test(given) && URL.canParse(given))) {
      throw new Failure(`The server’s address must be a URL starting with http:// or https://, not "${given}".`);
    }
    const local = findLocalServer(given);
    this.url = given ?? local?.url ?? DEFAULT_URL;
    this.token = flags.token?.trim() || local?.token;
    if (this.token && /[^\x21-\x7e]/.test(this.token))
      throw new Failure('The token has a space or an unusual character in it.');
  }

  /** With no token, even on the server's own computer. */
  static anonymous(url: string): Client {
    return Object.assign(new Client({ url }), { token: undefined });
  }

  async fetch(
    method: string,
    path: string,
    body?: string | Uint8Array,
    signal = AbortSignal.timeout(TIMEOUT_MS),
  ): Promise<Response> {
    const headers: Record<string, string> = this.token ? { Authorization: `Bearer ${this.token}` } : {};
    const response = await fetch(this.url + path, { method, headers, body: body as RequestInit['body'], signal }).catch(
      (error) => {
        throw this.unreachable(error);
      },
    );
    if (response.ok) return response;
    const problem = (await response.json().catch(() => undefined)) as { detail?: string; error?: string } | undefined;
    const hint = response.status === 401 && !this.token ? 'Give a token with --token or EDGEFAX_TOKEN.' : undefined;
    throw new Refusal(
      response.status,
      hint ??
        problem?.detail ??
        problem?.error ??
        `${this.url} answered HTTP ${response.status}. Is it an Edgefax server?`,
    );
  }

  async json<T>(method: string, path: string, body?: unknown): Promise<T> {
    const response = await this.fetch(method, path, body === undefined ? undefined : JSON.stringify(body));
    if (response.status === 204) return undefined as T;
    return (await response.json().catch((error) => {
      throw error instanceof SyntaxError
        ? new Failure(`${this.url} did not answer in JSON. Is it an Edgefax server?`)
        : this.unreachable(error);
    })) as T;
  }

  /** Undefined for a 404. */
  async find<T>(path: string): Promise<T | undefined> {
    return this.json<T>('GET', path).catch((error) => {
      if (error instanceof Refusal && error.status === 404) return undefined;
      throw error;
    });
  }

  settings(service: string): Promise<Settings> {
    return this.json('GET', `/v1/services/${service}`);
  }

  /** Each answer of a route that gives its results a part at a time. */
  async *parts<T>(method: string, path: string): AsyncGenerator<T & { next: string | null }> {
    for (let cursor: string | null = ''; cursor !== null; ) {
      const query: string = cursor && `${path.includes('?') ? '&' : '?'}cursor=${encodeURIComponent(cursor)}`;
      const part = await this.json<T & { next: string | null }>(method, path + query);
      yield part;
      cursor = part.next;
    }
  }

  async *pages(service: string): AsyncGenerator<PageSummary> {
    for await (const { pages } of this.parts<{ pages: PageSummary[] }>('GET', `/v1/services/${service}/pages`))
      yield* pages;
  }

  /** Newest first. */
  async versions(service: string, page: string): Promise<VersionSummary[]> {
    const path = `/v1/services/${service}/pages/${page}/history?limit=1000`;
    const versions: VersionSummary[] = [];
    for await (const part of this.parts<{ versions: VersionSummary[] }>('GET', path)) versions.push(...part.versions);
    return versions;
  }

  private unreachable(error: unknown): Failure {
    return new Failure(
      `Cannot reach ${this.url}: ${causeOf(error)}. Start a server with "edgefax serve", or give --url.`,
    );
  }
}
