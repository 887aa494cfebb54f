import { CELLS, COLUMNS, createFrame, SPACE } from '../model/frame.ts';
import { FormatError } from '../model/warnings.ts';
import type { Format } from './format.ts';

const SIZES = [CELLS - COLUMNS, CELLS];

/** Other files have these sizes too. A screen has spaces, which noise lacks, and attributes, which prose lacks. */
function looksLikeScreen(bytes: Uint8Array): boolean {
  const codes = bytes.map((byte) => byte & 0x7f);
  const count = (test: (code: number) => boolean): number => codes.filter(test).length;
  const breaks = count((code) => code === 10 || code === 13);
  const attributes = count((code) => code < SPACE && code !== 9);
  const isUtf16 = count((code) => code === 0) > bytes.length / 3;
  return count((code) => code === SPACE) > bytes.length / 30 && !isUtf16 && (breaks === 0 || attributes > 2 * breaks);
}

export const raw: Format = {
  name: 'raw',
  summary: 'A dump of the screen: 24 or 25 rows of 40 bytes',
  contentType: 'application/octet-stream',
  extensions: ['raw'],
  holds: 'frame',
  detect: ({ bytes }) => SIZES.includes(bytes.length) && looksLikeScreen(bytes),
  read(source) {
    const { bytes } = source;
    if (!SIZES.includes(bytes.length)) throw new FormatError(`a raw screen is 960 or 1000 bytes, not ${bytes.length}`);
    const frame = createFrame();
    frame.codes.set(bytes.map((byte) => byte & 0x7f));
    return [{ id: source.pageId(), frames: [frame] }];
  },
  write: ({ frames: [frame] }) => frame.codes,
};
