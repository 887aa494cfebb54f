import { isMosaicCode, mosaicModeAfter } from './attributes.ts';
import { COLUMNS, type Frame, isBlank, rowOf, SPACE } from './frame.ts';
import { isMagazinePage, isNineHundreds, isTeletextPage, type Page } from './page.ts';

function hasMosaics(frame: Frame, row: number): boolean {
  let mosaic = false;
  return rowOf(frame.codes, row).some((code) => {
    mosaic = mosaicModeAfter(code, mosaic);
    return mosaic && code > SPACE && isMosaicCode(code);
  });
}

/** What an author should know before a page goes on air. */
export function adviceFor({ id, frames }: Page): string[] {
  if (isMagazinePage(id)) {
    const isSpare = frames.length > 1 || !isBlank(frames[0].codes.subarray(COLUMNS));
    return isSpare
      ? [`page ${id} is never broadcast: only its first header and M/29 are, for all of its magazine`]
      : [];
  }
  if (isNineHundreds(id) && frames.some((frame) => !frame.viewdata))
    return [`page ${id} is stored but not broadcast: screens show it, but a television’s pages stop at 8FE`];
  if (!isTeletextPage(id)) return [];
  const drawn = frames.filter((frame) => frame.function === 0 && !frame.viewdata && hasMosaics(frame, 0)).length;
  if (drawn === 0) return [];
  const where = frames.length > 1 ? ` of ${drawn} subpage${drawn > 1 ? 's' : ''}` : '';
  return [`page ${id} has artwork in row 0${where}; on screens and on air the service’s header takes that row`];
}
