// From edited codes back to a Telstar frame's fields, which are what terminals and screens draw it from.
import { textOfCodes } from '../model/codes.ts';
import { COLUMNS, type Frame } from '../model/frame.ts';
import { blankViewdata, type MergedSection, type Viewdata } from '../model/viewdata.ts';
import { CONTENT_ROWS, drawMerged, viewdataFrame } from './draw.ts';
import { Videotex } from './videotex.ts';

const rowsTakenBy = (section: MergedSection): number =>
  Math.ceil(new Videotex().write(drawMerged(section)).position / COLUMNS);

/**
 * The frame with `content` that draws its codes. Its title and footer are kept unless they have been drawn over, and all
 * its other fields in any case. The header and the message at the foot are the service's, and go back to what it draws.
 */
export function withCodesKept(frame: Frame, page: string): Frame {
  const { viewdata } = frame;
  if (!viewdata) return frame;
  const isTest = viewdata['frame-type'] === 'test';
  const first = isTest ? 0 : 1;
  const end = CONTENT_ROWS + 1;
  const rowsOf = (codes: Uint8Array, from = first, to = end): string =>
    textOfCodes(codes.subarray(from * COLUMNS, to * COLUMNS));
  const drawn = (fields: Viewdata): Frame => ({
    ...frame,
    viewdata: fields,
    codes: viewdataFrame({ page, frame: frame.number }, fields).codes,
  });
  function between(title: MergedSection, footer: MergedSection): Frame {
    const data = rowsOf(frame.codes, isTest ? first : first + rowsTakenBy(title), end - rowsTakenBy(footer));
    return drawn({ ...(viewdata as Viewdata), title, footer, content: { data, type: 'rawT' } });
  }
  const { title, footer } = viewdata;
  const none = blankViewdata().title;
  const ways = [
    () => drawn(viewdata),
    () => between(title, footer),
    () => between(title, none),
    () => between(none, footer),
  ];
  for (const way of ways) {
    const result = way();
    if (rowsOf(result.codes) === rowsOf(frame.codes)) return result;
  }
  return between(none, none);
}
