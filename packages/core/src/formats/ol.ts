import { formatOutputLine } from '../charsets/output-line.ts';
import { type Frame, ROWS, rowOf } from '../model/frame.ts';
import { type Format, PLAIN_TEXT } from './format.ts';
import { countCommands } from './tti/commands.ts';
import { tti } from './tti/index.ts';
import { readTti } from './tti/read.ts';

/** All 25 rows, blank ones too: a display that is given output lines keeps any row that they leave out. */
export function outputLinesOf(frame: Frame): string[] {
  return Array.from({ length: ROWS }, (_, row) => `OL,${row},${formatOutputLine(rowOf(frame.codes, row))}`);
}

export const ol: Format = {
  name: 'ol',
  summary: 'Output lines, `OL,row,text`, one for each row',
  contentType: PLAIN_TEXT,
  extensions: ['ol'],
  holds: 'frame',
  detect: (source) => /^[ \t]*OL[ \t]*,[ \t]*\d+[ \t]*,/im.test(source.decoded.text) && !tti.detect?.(source),
  countLines: countCommands,
  // Output lines are a .tti file without its page number. They are often typed, so the last needs no line ending.
  read: (source) => readTti({ ...source, decoded: { ...source.decoded, text: `${source.decoded.text}\n` } }),
  write: ({ frames: [frame] }) => outputLinesOf(frame).join('\n'),
};
