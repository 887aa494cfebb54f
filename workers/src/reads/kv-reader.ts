import type { Env } from '../platform/env.ts';
import type { PageRead } from '../store/read-pages.ts';
import type { RecentService } from './recent.ts';

/** Undefined if D1 must be asked. D1 has said which copies can be trusted, so one that is late is never served. */
export async function readCopy(env: Env, { copy }: RecentService, page: string): Promise<PageRead | undefined> {
  if (!copy || copy.unsettled.includes(page)) return undefined;
  return (await env.PAGES.get<PageRead>(`${copy.id}/${page}`, 'json').catch(console.error)) ?? undefined;
}
