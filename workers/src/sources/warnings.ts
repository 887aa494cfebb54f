// What a source says of pages that others want too, or that no television can show.
import { type SourceConfig, someOf } from '@edgefax/core/internal';
import type { Settings } from '@edgefax/core/pages';
import type { ClaimedPage } from '../store/claims.ts';
import { PEOPLE } from '../store/ownership.ts';

const MOST_NAMED = 20;
const LAST_ON_AIR = 899;

export const listed = (pages: string[]): string => someOf(pages, MOST_NAMED);

/** Of the pages that a source wants, and does not have. */
export function describeOthers(others: Pick<ClaimedPage, 'page' | 'owner'>[]): string[] {
  return [...new Set(others.map(({ owner }) => owner))].map((owner) => {
    const pages = listed(others.filter((other) => other.owner === owner).map(({ page }) => page));
    return owner === PEOPLE
      ? `it leaves alone what people have edited, until that is handed back: ${pages}`
      : `the source "${owner}" is shown in its place on ${pages}`;
  });
}

export function describeRange(config: SourceConfig, { viewdata }: Settings): string[] {
  if (config.kind !== 'feed' || viewdata || config.last <= LAST_ON_AIR) return [];
  const from = Math.max(config.first, LAST_ON_AIR + 1);
  return [
    `pages ${from}-${config.last} are not broadcast, and no remote control can select them: keep the range within 100-${LAST_ON_AIR}`,
  ];
}
