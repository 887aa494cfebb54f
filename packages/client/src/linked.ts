import { loadLinkedPages } from '@edgefax/core/internal';
import { type Page, pageFromJson } from '@edgefax/core/pages';
import type { ServiceClient } from './client.ts';

/** A `findPage` for a page that may not be stored yet. `known` are pages that take the place of the service's, and `listed` its list of pages, if that is to hand. */
export async function fetchLinked(
  client: ServiceClient,
  page: Page,
  known: readonly Page[] = [],
  listed?: ReadonlySet<string>,
): Promise<(id: string) => Page | undefined> {
  async function fetchPage(id: string): Promise<Page[]> {
    const given = known.find((each) => each.id === id);
    if (given) return [given];
    if (listed?.has(id) === false) return [];
    const stored = await client.find('/pages/{page}', { page: id });
    return stored ? [pageFromJson(stored)] : [];
  }
  const linked = await loadLinkedPages(page, async (ids) => (await Promise.all(ids.map(fetchPage))).flat());
  return (id) => linked.get(id);
}
