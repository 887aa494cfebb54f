import { charsetByName } from '../../charsets/designation.ts';
import { parseOutputLine } from '../../charsets/output-line.ts';
import { createFrame, type Frame, rowOf, SPACE } from '../../model/frame.ts';
import { HEADER_COLUMN, HEADER_TEXT_LENGTH } from '../../packets/header.ts';
import { readPacked } from '../packed.ts';
import { RowReader } from '../tti/rows.ts';
import type { CastPage } from './page.ts';

/**
 * The frame that a `ttxcaster.display` object describes. As with the original, output lines without a header leave
 * the rows that they do not mention as they were in `previous`.
 */
export function frameOfCast(page: CastPage, warn: (cause: string, line?: number) => void, previous?: Frame): Frame {
  const frame = createFrame({ charset: charsetByName(page.defaultG0Charset ?? '') ?? 0 });
  if (page.packed !== undefined) frame.codes = readPacked(page.packed);
  else {
    if (previous && page.header === undefined) frame.codes.set(previous.codes);
    const rows = new RowReader(frame, { warn, cutShort: warn });
    for (const [index, line] of (page.outputLines ?? []).entries()) {
      if (line.trim()) rows.read({ name: 'OL', value: line.slice(3), line: index + 1, ended: true });
    }
    rows.finish();
  }
  if (page.header !== undefined) {
    rowOf(frame.codes, 0)
      .fill(SPACE)
      .set(parseOutputLine(page.header).codes.subarray(0, HEADER_TEXT_LENGTH), HEADER_COLUMN);
  }
  return frame;
}
