import { hasStatus } from './errors.ts';
import type { Answer, Args, Method, PagedPath, Routes, RouteTable, ServiceRoutes } from './routes.ts';
import { type CallOptions, type Send, sendOnce } from './send.ts';

/** `args` may be left out where a route needs none. */
type Given<A> = Record<never, never> extends A ? [args?: A, options?: CallOptions] : [args: A, options?: CallOptions];
type Values = Record<string, unknown>;

/** Fills in a path's parameters. The values that are left over become its query. */
function addressOf(path: string, values: Values): string {
  const encoded = (name: string): string => encodeURIComponent(values[name] as string);
  const query = Object.keys(values)
    .filter((name) => values[name] !== undefined && !path.includes(`{${name}}`))
    .map((name) => `${name}=${encoded(name)}`)
    .join('&');
  return path.replace(/\{(\w+)\}/g, (_, name: string) => encoded(name)) + (query && `?${query}`);
}

/** The HTTP API. Paths are written as the routes write them, and choose the types of the arguments and the answer. */
export class Client<R extends RouteTable = Routes> {
  /** Absolute, and with no slash at the end. */
  readonly url: string;
  readonly token: string | undefined;
  private readonly send: Send;

  constructor(url: string, token?: string, send: Send = sendOnce) {
    this.url = url;
    this.token = token;
    this.send = send;
  }

  service(this: Client, name: string): ServiceClient {
    return new Client(`${this.url}/v1/services/${encodeURIComponent(name)}`, this.token, this.send);
  }

  call<M extends Method, P extends keyof R[M]>(
    method: M,
    path: P,
    ...given: Given<Args<M, P, R>>
  ): Promise<Answer<M, P, R>> {
    return this.request(method, path, ...given);
  }

  /** A GET that gives undefined for a 404. */
  find<P extends keyof R['GET']>(
    path: P,
    ...given: Given<Args<'GET', P, R>>
  ): Promise<Answer<'GET', P, R> | undefined> {
    return this.call('GET', path, ...given).catch((error) =>
      hasStatus(error, 404) ? undefined : Promise.reject(error),
    );
  }

  /** A GET whose answer is not JSON, or has no end. */
  open<P extends keyof R['GET']>(path: P, args: Args<'GET', P, R>, signal: AbortSignal): Promise<Response> {
    return this.request('GET', path, args, { signal, isRaw: true });
  }

  /** Each answer of a route that gives its results some at a time. */
  async *paged<M extends Method, P extends PagedPath<M, R>>(
    method: M,
    path: P,
    ...[args]: Given<Args<M, P, R>>
  ): AsyncGenerator<Answer<M, P, R>> {
    let cursor: unknown;
    do {
      const answer = await this.request<Answer<M, P, R>>(method, path, {
        ...(args as Values),
        cursor,
      });
      yield answer;
      cursor = (answer as Values).next;
    } while (cursor !== null);
  }

  private request<T>(method: Method, path: PropertyKey, args: unknown = {}, options?: CallOptions): Promise<T> {
    const { body, ...values } = args as Values;
    const url = this.url + addressOf(path as string, values);
    return this.send({ ...options, method, url, token: this.token, body: JSON.stringify(body) }) as Promise<T>;
  }
}

export type ServiceClient = Client<ServiceRoutes>;
