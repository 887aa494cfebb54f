import { isMosaicCode, mosaicModeAfter } from './attributes.ts';
import { type Frame, rowOf, SPACE } from './frame.ts';
import { isNineHundreds, isTeletextPage, type Page } from './page.ts';

function hasMosaics(frame: Frame, row: number): boolean {
  let mosaic = false;
  return rowOf(frame.codes, row).some((code) => {
    mosaic = mosaicModeAfter(code, mosaic);
    return mosaic && code > SPACE && isMosaicCode(code);
  });
}

/** What an author should know before a page goes on air. */
export function adviceFor({ id, frames }: Page): string[] {
  if (/^[1-8]FF$/.test(id)) return [`page ${id} is stored but never broadcast: teletext uses number FF as a filler`];
  if (isNineHundreds(id) && frames.some((frame) => !frame.viewdata))
    return [`page ${id} is stored but not broadcast: screens show it, but a television’s pages stop at 8FE`];
  if (!isTeletextPage(id)) return [];
  const drawn = frames.filter((frame) => frame.function === 0 && !frame.viewdata && hasMosaics(frame, 0)).length;
  if (drawn === 0) return [];
  const where = frames.length > 1 ? ` of ${drawn} subpage${drawn > 1 ? 's' : ''}` : '';
  return [`page ${id} has artwork in row 0${where}; on screens and on air the service’s header takes that row`];
}
