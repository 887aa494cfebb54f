import { codesOfText, textOfCodes } from '../model/codes.ts';
import { createFrame } from '../model/frame.ts';
import { drawViewdata } from '../viewdata/draw.ts';
import { CLEAR, TERMINAL_ROWS, Videotex, videotexOfRows } from '../viewdata/videotex.ts';
import type { Format } from './format.ts';
import { isDumpShaped } from './raw.ts';

export const rawv: Format = {
  name: 'rawv',
  summary: 'The bytes that draw a frame on a viewdata terminal, which has 24 rows',
  contentType: 'application/octet-stream',
  extensions: ['rawv', 'vdt'],
  holds: 'frame',
  detect: (source) => (source.bytes[0] & 0x7f) === 0x0c && source.bytes.length < 10_000 && !isDumpShaped(source),
  // Text may start with a new page.
  isAlsoText: ({ bytes }) => bytes[0] === 0x0c,
  read: (source) => [
    { id: source.pageId(), frames: [createFrame({ codes: new Videotex().write(textOfCodes(source.bytes)).codes })] },
  ],
  write: ({ id, frames: [{ number, viewdata, codes }] }) =>
    codesOfText(
      viewdata ? drawViewdata({ page: id, frame: number }, viewdata) : CLEAR + videotexOfRows(codes, 0, TERMINAL_ROWS),
    ),
};
