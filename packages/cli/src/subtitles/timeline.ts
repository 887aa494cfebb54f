// From a file's cues, which may overlap or be too long, to captions that fit and follow one another.
import type { Cue } from '@edgefax/core/air';
import { CAPTION_COLUMNS, CAPTION_ROWS, colouredLines } from '@edgefax/core/internal';

const WHITE = '\x07';
/** Cues often overlap by less than a frame, which is not worth a caption of both. */
const SLIVER_MS = 40;

/** Lines that are too wide are joined and broken afresh, except where a dash or a colour begins another speaker's. */
function linesOf(text: string): string[] {
  const isTooWide = text
    .split('\n')
    .some((line) => Array.from(line.replace(/[\x01-\x07]/g, '')).length > CAPTION_COLUMNS);
  return colouredLines(isTooWide ? text.replace(/\n(?![\x01-\x07–—-])/g, ' ') : text);
}

/** Too many lines are shown in turn, each part for its share of the time. */
function partsOf(start: number, end: number, lines: string[]): Cue[] {
  const size = Math.ceil(lines.length / Math.ceil(lines.length / CAPTION_ROWS));
  const timeAt = (line: number): number =>
    start + ((end - start) * lines.slice(0, line).join('').length) / lines.join('').length;
  return Array.from({ length: Math.ceil(lines.length / size) }, (_, part) => {
    const text = lines.slice(part * size, (part + 1) * size).join('\n');
    const isPlain = !/[\x01-\x06]/.test(text);
    return {
      start: timeAt(part * size),
      end: timeAt((part + 1) * size),
      text: isPlain ? text.replaceAll(WHITE, '') : text,
    };
  });
}

/** Cues that overlap are shown together, the earlier above. */
export function timelineOf(cues: readonly Cue[]): Cue[] {
  const waiting = cues
    .map((cue) => ({ ...cue, lines: linesOf(cue.text) }))
    .filter(({ lines }) => lines.length > 0)
    .sort((a, b) => a.start - b.start);
  const times = [...new Set(waiting.flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b);
  let shown: typeof waiting = [];
  let next = 0;
  return times.flatMap((time, index) => {
    shown = shown.filter(({ end }) => end > time);
    while (waiting[next]?.start === time) shown.push(waiting[next++]);
    const lines = shown.flatMap((cue) => cue.lines);
    const isSliver = times[index + 1] - time < SLIVER_MS && shown.every(({ start, end }) => end - start >= SLIVER_MS);
    return lines.length > 0 && !isSliver ? partsOf(time, times[index + 1], lines) : [];
  });
}
