import type { Settings } from '@edgefax/core';
import { Failure } from '@edgefax/core/internal';
import type { ServerFlags } from './flags.ts';
import { isRepeatable, Refusal, type RetryOptions, refusalOf, retrying, Unreachable } from './retry.ts';
import { findLocalServer } from './server/registry.ts';

const DEFAULT_URL = 'http://127.0.0.1:8787';
const TIMEOUT_MS = 120_000;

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

  socketAddress(path: string): string {
    return this.url.replace(/^http/, 'ws') + path;
  }

  /** For a body that is not JSON, or has no end. */
  fetch(method: string, path: string, body?: string | Uint8Array, signal?: AbortSignal): Promise<Response> {
    const attempt = (): Promise<Response> => this.fetchOnce(method, path, body, signal);
    return isRepeatable(method, path) ? retrying(attempt, { signal }) : attempt();
  }

  json<T>(method: string, path: string, body?: unknown, options: RetryOptions = {}): Promise<T> {
    const text = body === undefined ? undefined : JSON.stringify(body);
    const attempt = (isAgain: boolean): Promise<T> =>
      this.jsonOnce<T>(method, path, text).catch((error) => {
        // The try that seemed to fail has done the deleting.
        if (isAgain && method === 'DELETE' && error instanceof Refusal && error.status === 404) return undefined as T;
        throw error;
      });
    return isRepeatable(method, path) ? retrying(attempt, options) : attempt(false);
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

  private async fetchOnce(
    method: string,
    path: string,
    body: string | Uint8Array | undefined,
    signal = AbortSignal.timeout(TIMEOUT_MS),
  ): Promise<Response> {
    const headers: Record<string, string> = this.token ? { Authorization: `Bearer ${this.token}` } : {};
    const response = await fetch(this.url + path, { method, headers, body: body as RequestInit['body'], signal }).catch(
      (error) => {
        throw new Unreachable(this.url, error);
      },
    );
    if (response.ok) return response;
    const text = await response.text().catch(() => '');
    if (response.status === 401 && !this.token) throw new Refusal(401, 'Give a token with --token or EDGEFAX_TOKEN.');
    throw refusalOf(this.url, response.status, text);
  }

  private async jsonOnce<T>(method: string, path: string, body: string | undefined): Promise<T> {
    const response = await this.fetchOnce(method, path, body);
    if (response.status === 204) return undefined as T;
    return (await response.json().catch((error) => {
      throw error instanceof SyntaxError
        ? new Failure(`${this.url} did not answer in JSON. Is it an Edgefax server?`)
        : new Unreachable(this.url, error);
    })) as T;
  }
}
