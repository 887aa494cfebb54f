// What an isolate remembers of a service. A write through this isolate clears it; one through another is waited out.
import type { Env } from '../platform/env.ts';
import { isForTelstar } from '../platform/problem.ts';
import { type Service, type ServiceRow, serviceOfRow } from '../store/services.ts';

export interface RecentService extends Service {
  /** Where its pages are in KV, and those whose copy cannot be trusted yet. */
  copy?: { id: string; unsettled: string[] };
}

const MEMORY_MS = { d1: 1000, kv: 10_000 };
const MAX_SERVICES = 500;
/** With more pages than this waiting to be copied, all are read from D1. */
const MAX_UNSETTLED = 100;

const PLAIN = 'SELECT *, NULL AS id FROM services WHERE name = ?';
const WITH_COPY = `SELECT s.*, c.id, (SELECT json_group_array(page) FROM (
    SELECT page FROM pages WHERE service = s.name AND revision > c.settled LIMIT ${MAX_UNSETTLED + 1})) AS unsettled
  FROM services s LEFT JOIN copies c ON c.service = s.name WHERE s.name = ?`;

let services = new Map<string, { service: RecentService; until: number }>();

export const usesKv = (env: Env): boolean => env.PAGE_READS?.toLowerCase() === 'kv';

export function forgetRecent(): void {
  services = new Map();
}

/** Some of Telstar's routes write on a GET. */
export const mayWrite = (request: Request): boolean => request.method !== 'GET' || isForTelstar(request);

/** An answer that is a moment old will not do for editors, nor for screens that have just heard of a change. */
export const mustBeFresh = ({ headers }: Request): boolean =>
  headers.has('Cache-Control') || headers.has('Authorization') || headers.has('Sec-WebSocket-Protocol');

/** The service whose page a request reads, if only a change to that service could change the answer. */
export function cacheableService({ method, url }: Request): string | undefined {
  const [, service, query = ''] =
    /^\w+:\/\/[^/]+\/v1\/services\/([\w-]+)\/pages\/\w+(?:\/\d+\.\w+)?(\?.*)?$/.exec(url) ?? [];
  // The past can change without the revision doing so, and a clock does.
  if (method !== 'GET' || !service || /[?&](at|revision|live)\b|%/.test(query)) return undefined;
  return service;
}

/** Undefined if D1 would have to be asked. */
export function rememberedService(name: string, now: number): RecentService | undefined {
  const known = services.get(name);
  return known && known.until > now ? known.service : undefined;
}

export async function findRecentService(env: Env, name: string): Promise<RecentService | undefined> {
  // If there is a write while D1 is being asked, the answer goes into a map that has been dropped.
  const memory = services;
  const now = Date.now();
  const known = rememberedService(name, now);
  if (known) return known;
  const row = await env.DB.prepare(usesKv(env) ? WITH_COPY : PLAIN)
    .bind(name)
    .first<ServiceRow & { id: string | null; unsettled: string }>();
  if (!row) return undefined;
  const copy = row.id === null ? undefined : { id: row.id, unsettled: JSON.parse(row.unsettled) as string[] };
  const service = { ...serviceOfRow(row), ...(copy && copy.unsettled.length <= MAX_UNSETTLED && { copy }) };
  if (memory.size >= MAX_SERVICES) memory.clear();
  memory.set(name, { service, until: now + MEMORY_MS[usesKv(env) ? 'kv' : 'd1'] });
  return service;
}
