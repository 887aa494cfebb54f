// The viewer's address is its state: `/?service=teefax&page=100`, with `&frame=2` while a subpage is held
// and `&at=` in the past.

import { parseTime } from '@edgefax/core/internal';
import { parsePageId } from '@edgefax/core/pages';

export interface Place {
  service?: string | undefined;
  page?: string | undefined;
  frame?: number | undefined;
  at?: string | undefined;
}

export function currentPlace(): Place {
  const query = new URLSearchParams(location.search);
  const at = parseTime(query.get('at') ?? '');
  return {
    service: query.get('service') ?? undefined,
    page: parsePageId(query.get('page') ?? ''),
    frame: Number(query.get('frame')) || undefined,
    at: at === undefined ? undefined : new Date(at).toISOString(),
  };
}

export function addressOf(place: Place): string {
  const given = Object.entries(place).filter(([, value]) => value !== undefined);
  return `/?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/** A new page is a step that Back undoes; a new subpage is not. */
export function recordPlace(place: Place): void {
  const address = addressOf(place);
  const before = currentPlace();
  if (address === location.pathname + location.search) return;
  const isStep =
    before.page !== undefined &&
    before.service !== undefined &&
    (before.page !== place.page || before.service !== place.service);
  history[isStep ? 'pushState' : 'replaceState'](null, '', address);
}
