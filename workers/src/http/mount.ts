import { FormatError } from '@edgefax/core/formats';
import { LIMITS } from '@edgefax/core/pages';
import type { Hono } from 'hono';
import * as z from 'zod';
import { admit } from '../access/rules.ts';
import type { Env } from '../platform/env.ts';
import { Problem, problemResponse } from '../platform/problem.ts';
import { readBody } from '../platform/read-body.ts';
import { cacheableService } from '../reads/recent.ts';
import { readAlone } from '../store/joint.ts';
import { check, JSON_BODY_BYTES, jsonOf } from './body.ts';
import { VERSION_HEADER, versionOf } from './recent-answers.ts';
import { FILE, json, type Route } from './route.ts';

type App = Hono<{ Bindings: Env }>;

/** Tokens travel in a header and never in a cookie, so letting any site call the API lends it no authority. */
const PREFLIGHT = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Allow-Methods': 'GET, HEAD',
  'Access-Control-Allow-Headers': 'Authorization, If-None-Match, Content-Type',
  'Access-Control-Max-Age': '86400',
};

async function bodyOf(route: Route, request: Request): Promise<unknown> {
  if (!route.body) return undefined;
  if (route.body === FILE) return readBody(request, LIMITS.bodyBytes);
  const bytes = await readBody(request, JSON_BODY_BYTES);
  try {
    return check(route.body, bytes.length === 0 ? {} : jsonOf(request, bytes), 422);
  } catch (error) {
    throw error instanceof FormatError ? new Problem(400, `line ${error.line ?? 1}: ${error.message}`) : error;
  }
}

/** Hono matches whole segments, so `{frame}.{format}` is matched as one and split afterwards. */
function honoPath(path: string): string {
  return path.replace(/\{(\w+)\}\.(?:\{\w+\}|\w+)/g, ':$1{[^/]*\\.[^/]*}').replace(/\{(\w+)\}(?=\/|$)/g, ':$1');
}

function handlerOf(
  route: Route,
): (request: Request, env: Env, params: Record<string, string>, query: unknown) => Promise<Response> {
  const paramsSchema = z.object(route.params);
  const querySchema = z.object(route.query);
  const [, stem, extensionName, extension] = /\{(\w+)\}\.(?:\{(\w+)\}|(\w+))/.exec(route.path) ?? [];
  return async (request, env, rawParams, rawQuery) => {
    if (stem) {
      const [before, ...after] = rawParams[stem].split('.');
      if (extension && after.join('.') !== extension) throw new Problem(404, `This address ends in .${extension}.`);
      Object.assign(rawParams, { [stem]: before }, extensionName && { [extensionName]: after.join('.') });
    }
    const params = check(paramsSchema, rawParams, 400);
    // A fault in the query is told only to those who are admitted.
    const sound = querySchema.safeParse(rawQuery).data;
    const rider = sound && route.rider?.({ params, query: sound });
    const admitted = await admit(route.access, request, env, params.service as string | undefined, rider);
    const query = sound ?? check(querySchema, rawQuery, 400);
    const rows = 'ridden' in admitted ? admitted.ridden : undefined;
    const ride = async (): Promise<unknown> =>
      rider && (rows ? rider.resultOf(rows) : readAlone(env.DB, params.service as string, rider));
    const body = await bodyOf(route, request);
    const result = await route.handle({ ...admitted, request, env, params, query, body, ride });
    const response = result instanceof Response ? result : json(result);
    if (admitted.service && cacheableService(request))
      response.headers.set(VERSION_HEADER, versionOf(admitted.service, admitted.token));
    // `no-cache` makes a cache ask every time, so an edit shows at once, as does making the service private.
    if (!response.headers.has('Cache-Control'))
      response.headers.set('Cache-Control', admitted.token || 'rights' in admitted ? 'private, no-store' : 'no-cache');
    response.headers.set('Vary', 'Authorization');
    response.headers.set('X-Content-Type-Options', 'nosniff');
    response.headers.set('Access-Control-Allow-Origin', '*');
    response.headers.set('Access-Control-Expose-Headers', 'ETag');
    return response;
  };
}

export function mount(app: App, routes: readonly Route[]): void {
  const methods = new Map<string, string[]>();
  for (const route of routes) {
    const path = honoPath(route.path);
    const handle = handlerOf(route);
    app.on(route.method, path, ({ req, env }) => handle(req.raw, env, { ...req.param() }, req.query()));
    methods.set(path, [...(methods.get(path) ?? []), route.method]);
  }
  for (const [path, allowed] of methods) {
    app.all(path, ({ req }) => {
      if (req.method === 'OPTIONS') return new Response(null, { status: 204, headers: PREFLIGHT });
      throw new Problem(405, `This address takes ${allowed.join(', ')}.`, { Allow: allowed.join(', ') });
    });
  }
  app.notFound(() =>
    problemResponse(new Problem(404, 'There is nothing at this address. /openapi.json lists the routes.')),
  );
}
