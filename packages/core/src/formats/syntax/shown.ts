// For the formats that hold what a frame looks like.
import { decodeDisplay, type PageDisplay } from '../../display/page-display.ts';
import type { Page } from '../../model/page.ts';
import type { WriteOptions } from '../format.ts';

export function displayOf({ id, frames: [frame] }: Page, { level = '1.5', findPage }: WriteOptions): PageDisplay {
  return decodeDisplay(frame, { level, page: id, findPage });
}

/** For a picture, which has no video behind it: black stands in for that. */
export function withoutVideo(display: PageDisplay): PageDisplay {
  return { ...display, palette: display.palette.map((colour) => (colour === 'transparent' ? '#000000' : colour)) };
}

/** `#rgb`, which loses nothing of a teletext colour. */
export const shortColour = (colour: string): string => colour.replace(/(\w)\w/g, '$1');
