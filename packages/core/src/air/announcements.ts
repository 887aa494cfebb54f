// The pages that captions and programme notices become.

import { typeset } from '../compose/typeset.ts';
import { lengthOf } from '../compose/visible.ts';
import { wrap } from '../compose/wrap.ts';
import type { Notice } from '../model/announcements.ts';
import { fillClock } from '../model/clock/templates.ts';
import { utcOffset, type ZoneOffset } from '../model/clock/zone.ts';
import { COLUMNS, createFrame, type Frame } from '../model/frame.ts';
import type { ProgrammeLabel } from '../packets/service-data.ts';

/** The narrower of the two limits: CEA-608 has 32 columns and four rows. */
export const CAPTION_COLUMNS = 32;
export const CAPTION_ROWS = 4;

const OPEN_BOX = '\x0b\x0b';
const CLOSE_BOX = '\x0a\x0a';

export function captionLines(text: string): string[] {
  return wrap(text, CAPTION_COLUMNS).filter(Boolean);
}

const WHITE = '\x07';

/**
 * The same lines, each after the code of its colour. In a caption's text, a code from 01 to 07 colours the words that
 * follow, and takes the place of a space: so a client that knows nothing of colours breaks the lines in the same places.
 */
export function colouredLines(text: string): string[] {
  let colour = WHITE;
  const colours = Array.from(text.normalize('NFC')).flatMap((char) => {
    if (/[\x01-\x07]/.test(char)) colour = char;
    return /[\x00-\x20\x7f-\x9f]/.test(char) ? [] : colour;
  });
  let at = 0;
  return captionLines(text).map((line) => {
    const first = colours[at];
    const cells = Array.from(line, (char) => {
      if (char !== ' ') at++;
      return char === ' ' && colours[at] !== colours[at - 1] ? colours[at] : char;
    });
    return first + cells.join('');
  });
}

/** Centred, boxed and double height, ending on row 23, as broadcasters set subtitles. */
function captionRows(text: string): (readonly [number, string])[] {
  const lines = colouredLines(text).slice(0, CAPTION_ROWS);
  return lines.map((line, index) => {
    const indent = ' '.repeat(Math.floor((COLUMNS + 1 - lengthOf(line)) / 2) - 4);
    const start = `${indent}${line[0].replace(WHITE, ' ')}\x0d${OPEN_BOX}`;
    return [24 - 2 * (lines.length - index), start + line.slice(1) + CLOSE_BOX] as const;
  });
}

/** No text gives a blank page. */
export function captionFrame(text: string): Frame {
  const frame = createFrame({ flags: ['erase', 'subtitle', 'suppressHeader', 'outOfSequence'] });
  typeset(frame, captionRows(text));
  return frame;
}

/** The characters of a caption for which a look-alike or ? stands in. */
export function unshownInCaption(text: string): string[] {
  return typeset(createFrame(), captionRows(text)).map(({ char }) => char);
}

export function noticeEnd({ start, duration }: Notice): number {
  return Date.parse(start) + duration * 60_000;
}

/** A newsflash: a box near the foot of the picture with the programme's title and times. */
export function noticeFrame(notice: Notice, timeZone: string, offsetAt: ZoneOffset = utcOffset): Frame {
  const frame = createFrame({ flags: ['newsflash', 'suppressHeader', 'outOfSequence'] });
  const clock = (time: number): string => fillClock('%H:%M', { time, offset: offsetAt(timeZone, time) });
  const times = `${clock(Date.parse(notice.start))}-${clock(noticeEnd(notice))}`;
  const lines = [
    ...wrap(notice.title, 30)
      .slice(0, 3)
      .map((line) => `\x03${line}`),
    `\x07${times}`,
  ];
  const rows = lines.map((line, index) => {
    const padding = ' '.repeat(32 - lengthOf(line));
    return [23 - lines.length + index, ` \x04\x1d${OPEN_BOX}${line}${padding}${CLOSE_BOX}\x1c`] as const;
  });
  typeset(frame, rows);
  return frame;
}

/** PDC names a programme by its announced start, in local time. */
export function labelOf({ start }: Notice, timeZone: string, offsetAt: ZoneOffset): ProgrammeLabel {
  const time = Date.parse(start);
  const local = new Date(time + offsetAt(timeZone, time) * 60_000);
  return {
    day: local.getUTCDate(),
    month: local.getUTCMonth() + 1,
    hour: local.getUTCHours(),
    minute: local.getUTCMinutes(),
  };
}
