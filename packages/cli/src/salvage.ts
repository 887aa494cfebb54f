// Finding the pages of a service whose database is damaged.
import { hasStatus, type ServiceClient } from '@edgefax/client';
import { comparePageIds } from '@edgefax/core/pages';

export const isDamage = (error: unknown): boolean => hasStatus(error, 503) && /database is damaged/.test(error.message);

export const unlessDamaged = (error: unknown): undefined => {
  if (!isDamage(error)) throw error;
};

/** For when the list of pages cannot be read whole: what can be of it, and every number that teletext has. */
export async function possiblePages(service: ServiceClient): Promise<string[]> {
  const ids = Array.from({ length: 0x800 }, (_, index) => (0x100 + index).toString(16).toUpperCase());
  const reached = new Set<string>();
  for (const start of [undefined, '8FF', ...[4, 5, 6, 7, 8].map((digits) => '9'.repeat(digits))]) {
    let cursor = start;
    do {
      const answer = await service.call('GET', '/pages', { cursor, limit: 1 }).catch(unlessDamaged);
      const page = answer?.pages[0]?.page;
      cursor = page === undefined || reached.has(page) ? undefined : page;
      if (cursor) reached.add(cursor);
    } while (cursor);
  }
  return [...new Set([...ids, ...reached])].sort(comparePageIds);
}
