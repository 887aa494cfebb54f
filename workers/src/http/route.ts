import * as z from 'zod';
import type { Access, Admitted } from '../access/rules.ts';
import type { Env } from '../platform/env.ts';

type Shape = Record<string, z.ZodType>;
type Parsed<S extends Shape> = z.output<z.ZodObject<S>>;

export type RouteContext<A extends Access, P extends Shape, Q extends Shape, B> = Admitted[A] & {
  request: Request;
  env: Env;
  params: Parsed<P>;
  query: Parsed<Q>;
  body: B;
};

/** A route, described once: the same schemas validate its requests and make its OpenAPI entry. */
export interface RouteDefinition<A extends Access, P extends Shape, Q extends Shape, B, R> {
  method: 'GET' | 'PUT' | 'POST' | 'PATCH' | 'DELETE';
  /** As OpenAPI writes it: `/v1/services/{service}`. A segment may join two parameters with a dot. */
  path: string;
  summary: string;
  access: A;
  params?: P;
  query?: Q;
  /** A schema for a JSON body, or `FILE` for bytes in any readable format. */
  body?: z.ZodType<B>;
  /** A schema for a JSON answer, or a description of any other. */
  returns: z.ZodType<R> | string;
  /** Where `returns` is a description, the answer's shape when it is JSON. Only the client's types are made from it. */
  returnsJson?: z.ZodType;
  /** Whether the route honours `If-Match` or `If-None-Match`. */
  conditional?: boolean;
  /** Whether an anonymous read may be a moment old: from the response cache, or from KV. */
  cacheable?: boolean;
  handle(context: RouteContext<A, P, Q, B>): Promise<NoInfer<R> | Response>;
}

export type Route = RouteDefinition<Access, Shape, Shape, unknown, unknown>;

export const FILE = z.instanceof(Uint8Array);

export function route<A extends Access, P extends Shape, Q extends Shape, B = undefined, R = never>(
  definition: RouteDefinition<A, P, Q, B, R>,
): Route {
  return definition as unknown as Route;
}

/** A query parameter such as `?smooth=1`. */
export const switchSchema = z.stringbool({ truthy: ['1', 'true', ''], falsy: ['0', 'false'] });

export function json(value: unknown, init: ResponseInit = {}): Response {
  return Response.json(value, init);
}

export function noContent(): Response {
  return new Response(null, { status: 204 });
}
