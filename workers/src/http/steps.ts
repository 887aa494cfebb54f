// The steps of a request, in the order that `mount` runs them. Each throws a `Problem` to refuse it.
import { FormatError } from '@edgefax/core/formats';
import { LIMITS } from '@edgefax/core/pages';
import type { MiddlewareHandler } from 'hono';
import * as z from 'zod';
import { type Access, type Admitted, admit } from '../access/rules.ts';
import type { Env } from '../platform/env.ts';
import { Problem } from '../platform/problem.ts';
import { readBody } from '../platform/read-body.ts';
import { acceptsCached } from '../reads/cache.ts';
import { check, JSON_BODY_BYTES, jsonOf } from './body.ts';
import { CACHEABLE_HEADER } from './response-cache.ts';
import { FILE, json, type Route } from './route.ts';

type Values = Record<string, unknown>;

export interface AppEnv {
  Bindings: Env;
  Variables: { params: Values; admitted: Admitted[Access]; query: Values; body: unknown };
}

type Step = MiddlewareHandler<AppEnv>;

/** Tokens travel in a header and never in a cookie, so letting any site call the API lends it no authority. */
export const PREFLIGHT = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Allow-Methods': 'GET, HEAD',
  'Access-Control-Allow-Headers': 'Authorization, If-None-Match, Content-Type',
  'Access-Control-Max-Age': '86400',
};

/** A refusal brings its own headers. */
export function crossOriginHeaders(): Step {
  return async (c, next) => {
    await next();
    if (c.error) return;
    c.res.headers.set('Access-Control-Allow-Origin', '*');
    c.res.headers.set('Access-Control-Expose-Headers', 'ETag');
    c.res.headers.set('X-Content-Type-Options', 'nosniff');
  };
}

export function cacheHeaders({ cacheable }: Route): Step {
  return async (c, next) => {
    await next();
    if (c.error) return;
    const { headers, status } = c.res;
    const { admitted } = c.var;
    // `no-cache` makes a cache ask every time, so an edit shows at once, as does making the service private.
    if (!headers.has('Cache-Control'))
      headers.set('Cache-Control', admitted.token || 'rights' in admitted ? 'private, no-store' : 'no-cache');
    headers.set('Vary', 'Authorization');
    if (cacheable && status === 200 && acceptsCached(c.req.raw)) headers.set(CACHEABLE_HEADER, '1');
  };
}

export function parseParams({ path, params }: Route): Step {
  const schema = z.object(params);
  // Hono matches whole segments, so `{frame}.{format}` has been matched as one.
  const [, stem, extensionName, extension] = /\{(\w+)\}\.(?:\{(\w+)\}|(\w+))/.exec(path) ?? [];
  return (c, next) => {
    const raw: Record<string, string> = { ...c.req.param() };
    if (stem) {
      const [before, ...after] = raw[stem].split('.');
      if (extension && after.join('.') !== extension) throw new Problem(404, `This address ends in .${extension}.`);
      Object.assign(raw, { [stem]: before }, extensionName && { [extensionName]: after.join('.') });
    }
    c.set('params', check(schema, raw, 400));
    return next();
  };
}

export function authorize(route: Route): Step {
  return async (c, next) => {
    c.set('admitted', await admit(route, c.req.raw, c.env, c.var.params.service as string | undefined));
    await next();
  };
}

export function parseQuery({ query }: Route): Step {
  const schema = z.object(query);
  return (c, next) => {
    c.set('query', check(schema, c.req.query(), 400));
    return next();
  };
}

async function readJson(schema: z.ZodType, request: Request): Promise<unknown> {
  const bytes = await readBody(request, JSON_BODY_BYTES);
  try {
    return check(schema, bytes.length === 0 ? {} : jsonOf(request, bytes), 422);
  } catch (error) {
    throw error instanceof FormatError ? new Problem(400, `line ${error.line ?? 1}: ${error.message}`) : error;
  }
}

export function receiveBody({ body }: Route): Step {
  return async (c, next) => {
    if (body) c.set('body', await (body === FILE ? readBody(c.req.raw, LIMITS.bodyBytes) : readJson(body, c.req.raw)));
    await next();
  };
}

export function handle(route: Route): Step {
  return async (c) => {
    const { admitted, params, query, body } = c.var;
    const result = await route.handle({ ...admitted, request: c.req.raw, env: c.env, params, query, body });
    return result instanceof Response ? result : json(result);
  };
}
