// libzvbi, the decoder in VLC and FFmpeg, as the judge of what our packets say.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { SEXTANTS } from '@edgefax/core';
import { G3 } from '../../packages/core/src/charsets/tables.ts';

const HEIGHTS = { 2: 'top', 3: 'top', 4: 'top', 5: 'bottom', 6: 'bottom', 7: 'bottom' };
const SAME = { '―': '—', '║': '‖', '₠': '€', '\u00a0': ' ' };

function toCell([unicode, fg, bg, size, flash, conceal, opacity]) {
  const isMosaic = unicode >> 7 === 0xee00 >> 7;
  const letter = unicode >> 7 === 0xef00 >> 7 ? G3[(unicode & 127) - 32] : String.fromCodePoint(unicode);
  const char = isMosaic ? SEXTANTS[(unicode & 31) | ((unicode & 64) >> 1)] : letter;
  return {
    char: SAME[char] ?? char,
    fg,
    bg,
    flash: !!flash,
    conceal: !!conceal,
    separated: isMosaic && !(unicode & 32),
    height: HEIGHTS[size] ?? 'normal',
    boxed: opacity === 2,
  };
}

/** Every page each time that it arrives whole (or, with `once`, the first time), and every 8/30 packet. `only` is how their numbers start. */
export function watch(stream, { level = '1.5', once = false, only = '' } = {}) {
  const program = join(process.env.EDGEFAX_TEST_SCRATCH, 'television');
  const output = execFileSync(program, [level, once ? 'once' : 'all', only], { input: stream, maxBuffer: 2 ** 29 });
  const events = output
    .toString()
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const pages = events
    .filter(({ cells }) => cells)
    .map(({ cells, ...rest }) => {
      const rows = Array.from({ length: 25 }, (_, row) => cells.slice(40 * row, 40 * row + 40).map(toCell));
      return {
        ...rest,
        rows,
        navigation: String.fromCodePoint(...rest.navigation)
          .trim()
          .split(/ {2,}/),
        text: rows.map((row) =>
          row
            .map(({ char }) => char)
            .join('')
            .trimEnd(),
        ),
      };
    });
  return { pages, times: events.filter(({ time }) => time), labels: events.filter(({ label }) => label) };
}

/** All that a viewer can see of rows 1-24, as strings that make a readable difference. */
export function looks(rows) {
  const look = ({ char, fg, bg, flash, conceal, separated, height }) =>
    char === ' ' || fg === bg
      ? `_${bg}`
      : `${char}${fg}${bg}${height[0]}${flash ? 'F' : ''}${conceal ? 'C' : ''}${separated ? 'S' : ''}`;
  return rows.slice(1).map((row) => row.map(look).join(' '));
}
