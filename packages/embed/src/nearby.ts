// An interactive embed keeps the pages that are one key away. It fetches this once its first page is up.
import type { Screen } from '@edgefax/screen';
import { Nearby } from '@edgefax/screen/memory';

export function keepNearby({ tuned }: Screen): void {
  if (!tuned || tuned.service.memory) return;
  const nearby = new Nearby(tuned.service);
  tuned.service.memory = nearby;
  if (tuned.navigator.page) nearby.page(tuned.navigator.pageId).catch(() => undefined);
}
