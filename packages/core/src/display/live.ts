import {
  fillClock,
  fillRowTemplate,
  findRowTemplates,
  PAGE_PLACEHOLDER,
  type ZonedTime,
} from '../model/clock/templates.ts';
import { utcOffset } from '../model/clock/zone.ts';
import { codesOfText, textOfCodes } from '../model/codes.ts';
import { COLUMNS, type Frame, ROWS, rowOf, SPACE } from '../model/frame.ts';
import type { Settings } from '../model/settings.ts';
import { HEADER_COLUMN } from '../packets/header.ts';

/** What goes into the header that a screen shows. */
export interface LiveHeader extends ZonedTime {
  /** The service's header template. */
  template: string;
  page: string;
  /** The eight cells at the left, which a television fills itself. The page number, unless given. */
  corner?: string;
}

/** A frame with the clock templates of its rows filled in. */
function withClocks(frame: Frame, moment: ZonedTime): Frame {
  const codes = frame.codes.slice();
  for (let row = 1; row < ROWS; row++) {
    const target = rowOf(codes, row);
    if (!target.includes(0x25)) continue;
    for (const { column, template } of findRowTemplates(textOfCodes(target))) {
      target.set(codesOfText(fillRowTemplate(template, moment)), column);
    }
  }
  return { ...frame, codes };
}

/** For a frame that has no service, and so keeps the time of the computer that shows it. */
export function withLocalClocks(frame: Frame, time: number): Frame {
  return withClocks(frame, { time, offset: -new Date(time).getTimezoneOffset() });
}

/** A frame as it looks on air at one moment: under the service's header, with its clock templates filled in. */
export function liveFrame(frame: Frame, live: LiveHeader): Frame {
  const filled = withClocks(frame, live);
  const header = fillClock(live.template, live).replace(PAGE_PLACEHOLDER, live.page.slice(-3).padStart(3));
  const corner = (live.corner ?? ` P${live.page}`).padEnd(HEADER_COLUMN).slice(-HEADER_COLUMN);
  rowOf(filled.codes, 0).set(codesOfText(corner + header));
  return filled;
}

/** A frame as a television that is tuned to its service shows it: live, less the rows that its control bits hide. */
export function tunedFrame(
  frame: Frame,
  { header, timeZone }: Settings,
  view: Pick<LiveHeader, 'page' | 'time' | 'corner'>,
): Frame {
  const live = liveFrame(frame, { ...view, template: header, offset: utcOffset(timeZone, view.time) });
  if (frame.flags.includes('suppressHeader')) rowOf(live.codes, 0).fill(SPACE, view.corner ? HEADER_COLUMN : 0);
  if (frame.flags.includes('inhibitDisplay')) live.codes.fill(SPACE, COLUMNS);
  return live;
}
