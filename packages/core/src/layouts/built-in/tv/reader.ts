import * as z from 'zod/mini';
import { type Programme, readXmltv } from '../../data/xmltv.ts';
import { reader } from '../../reader.ts';
import { list } from '../../settings.ts';
import { DAY, dayOf, fromWallTime, HOUR, isoOf } from '../../time.ts';

/** An evening runs from 18:00 until 01:00, and until then is still "tonight". */
const EVENING = [18 * HOUR, 25 * HOUR];
/** A guide's last programme may not say when it stops. */
const USUAL_LENGTH = HOUR;

const stopOf = ({ start, stop }: Programme): number => stop ?? start + USUAL_LENGTH;
const shown = (programme: Programme | undefined) =>
  programme && { ...programme, start: isoOf(programme.start), stop: isoOf(stopOf(programme)) };

export const tv = reader({
  summary: 'Now and next; tonight, by channel',
  from: 'an XMLTV guide, gzipped or not',
  settings: z.object({ channels: list('names or ids, in order; the first 24 unless given') }),
  read: (input, { settings, now, language }) =>
    readXmltv(input, { ...settings, language, from: now - DAY / 2, to: now + 2 * DAY }),
  values(guides, { now, zone }) {
    const day = dayOf(now - (EVENING[1] - DAY), zone);
    const [from, to] = EVENING.map((after) => fromWallTime(Date.parse(day) + after, zone));
    const channels = guides.flat().map(({ name, programmes }) => ({
      name,
      now: shown(programmes.findLast((each) => each.start <= now && now < stopOf(each))),
      next: shown(programmes.find(({ start }) => start > now)),
      tonight: programmes.filter((each) => each.start < to && stopOf(each) > from).map(shown),
    }));
    return { day, channels };
  },
});
