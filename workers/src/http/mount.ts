import type { Hono } from 'hono';
import { Problem, problemResponse } from '../platform/problem.ts';
import type { Route } from './route.ts';
import {
  type AppEnv,
  authorize,
  cacheHeaders,
  crossOriginHeaders,
  handle,
  PREFLIGHT,
  parseParams,
  parseQuery,
  receiveBody,
} from './steps.ts';

/** Hono matches whole segments, so `{frame}.{format}` is matched as one and split afterwards. */
function honoPath(path: string): string {
  return path.replace(/\{(\w+)\}\.(?:\{\w+\}|\w+)/g, ':$1{[^/]*\\.[^/]*}').replace(/\{(\w+)\}(?=\/|$)/g, ':$1');
}

export function mount(app: Hono<AppEnv>, routes: readonly Route[]): void {
  const methods = new Map<string, string[]>();
  for (const route of routes) {
    const path = honoPath(route.path);
    app.on(
      route.method,
      path,
      crossOriginHeaders(),
      cacheHeaders(route),
      parseParams(route),
      authorize(route),
      parseQuery(route),
      receiveBody(route),
      handle(route),
    );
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
