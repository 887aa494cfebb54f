// With PAGE_READS=kv, an anonymous read needs no query: its page is in KV, and its service is cached here.
import type { Env } from '../platform/env.ts';
import type { PageRead } from '../store/read-pages.ts';
import { type Service, type ServiceRow, serviceOfRow } from '../store/services.ts';
import { expiring } from './cache.ts';

export interface ServiceWithCopy extends Service {
  /** Where its pages are in KV, and those whose copy cannot be trusted yet. */
  copy?: { id: string; unsettled: string[] };
}

/** With more pages than this waiting to be copied, all are read from D1. */
const MAX_UNSETTLED = 100;

const WITH_COPY = `SELECT s.*, c.id, (SELECT json_group_array(page) FROM (
    SELECT page FROM pages WHERE service = s.name AND revision > c.settled LIMIT ${MAX_UNSETTLED + 1})) AS unsettled
  FROM services s LEFT JOIN copies c ON c.service = s.name WHERE s.name = ?`;

/** The response cache's periods fit inside these, so it adds nothing to an answer's age. */
const currentServices = expiring(10_000, () => new Map<string, ServiceWithCopy>());

export const usesKv = (env: Env): boolean => env.PAGE_READS?.toLowerCase() === 'kv';

export async function findServiceWithCopy(db: D1Database, name: string): Promise<ServiceWithCopy | undefined> {
  const services = currentServices();
  if (services.has(name)) return services.get(name);
  const row = await db.prepare(WITH_COPY).bind(name).first<ServiceRow & { id: string | null; unsettled: string }>();
  if (!row) return undefined;
  const copy = row.id === null ? undefined : { id: row.id, unsettled: JSON.parse(row.unsettled) as string[] };
  const service = { ...serviceOfRow(row), ...(copy && copy.unsettled.length <= MAX_UNSETTLED && { copy }) };
  services.set(name, service);
  return service;
}

/** Undefined if D1 must be asked. D1 has said which copies can be trusted, so one that is late is never served. */
export async function readCopy(env: Env, { copy }: ServiceWithCopy, page: string): Promise<PageRead | undefined> {
  if (!copy || copy.unsettled.includes(page)) return undefined;
  return (await env.PAGES.get<PageRead>(`${copy.id}/${page}`, 'json').catch(console.error)) ?? undefined;
}
