import type { Frame } from '../model/frame.ts';
import type { Page } from '../model/page.ts';
import { blankViewdata, type Place, placeOf } from '../model/viewdata.ts';
import { viewdataFrame } from './draw.ts';
import type { Steps } from './effects.ts';

export interface Found {
  place: Place;
  page: Page;
  frame: Frame;
  /** Whether it is this visitor's own, and not one of the service's. */
  isPersonal: boolean;
}

const MAX_REDIRECTS = 10;

/** A frame of our own, for a service that has no error page. Hash leads to `back`. */
export function messageFrame(place: Place, message: string, back: string): Found {
  const content = { data: `${'\r\n'.repeat(8)}[Y]${message}\r\n\r\n[C]Key _ to go on`, type: 'markup' };
  const frame = viewdataFrame(place, blankViewdata({ content, 'routing-table': new Array(11).fill(Number(back)) }));
  return { place, page: { id: place.page, frames: [frame] }, frame, isPersonal: true };
}

/** Finds frames: a visitor's own first, visible or not, and then the service's. */
export class Library {
  personal: Page[] = [];

  /** With `orFirst`, a page of teletext whose subpages do not start at 1 is still found. */
  *find(place: Place, orFirst = false): Steps<Found | undefined> {
    const own = this.personal.find(
      ({ id, frames }) => id === place.page && frames.some(({ number }) => number === place.frame),
    );
    const page =
      own ?? (place.page.length > 9 ? undefined : ((yield { type: 'load', page: place.page }) as Page | undefined));
    const frame = page?.frames.find(
      ({ number, viewdata }) => number === place.frame || (orFirst && !viewdata && number > place.frame),
    );
    if (!page || !frame || (!own && frame.viewdata?.visible === false)) return undefined;
    return { place: { page: place.page, frame: frame.number }, page, frame, isPersonal: own !== undefined };
  }

  *follow(place: Place): Steps<Found | 'loop' | undefined> {
    const seen: string[] = [];
    for (let at = place; seen.length <= MAX_REDIRECTS && !seen.includes(`${at.page} ${at.frame}`); ) {
      seen.push(`${at.page} ${at.frame}`);
      const found = yield* this.find(at, true);
      const redirect = found?.frame.viewdata?.redirect;
      if (!redirect?.['frame-id']) return found;
      at = placeOf(redirect);
    }
    return 'loop';
  }
}
