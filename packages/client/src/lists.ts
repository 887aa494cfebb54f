// The long lists of a service, whole.
import type { ServiceClient } from './client.ts';
import type { Answer, ServiceRoutes } from './routes.ts';

export type PageVersion = Answer<'GET', '/pages/{page}/history', ServiceRoutes>['versions'][number];

/** In order. */
export async function listPageIds(service: ServiceClient): Promise<string[]> {
  const ids: string[] = [];
  for await (const { pages } of service.paged('GET', '/pages', { limit: 1000 }))
    ids.push(...pages.map(({ page }) => page));
  return ids;
}

/** Newest first. */
export async function listVersions(service: ServiceClient, page: string): Promise<PageVersion[]> {
  const all: PageVersion[] = [];
  for await (const { versions } of service.paged('GET', '/pages/{page}/history', { page, limit: 1000 }))
    all.push(...versions);
  return all;
}
