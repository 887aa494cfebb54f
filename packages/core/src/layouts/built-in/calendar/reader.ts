import * as z from 'zod/mini';
import { type CalendarEvent, readCalendar } from '../../data/calendar/events.ts';
import { reader } from '../../reader.ts';
import { count } from '../../settings.ts';
import { addDays, dayOf, isoOf, startOfDay } from '../../time.ts';

/** An event as it is on one day, if it is on at all. One that runs through that day is all day. */
function onDay(event: CalendarEvent, day: string, [dawn, midnight]: string[]) {
  const { start, end } = event;
  if (event.isAllDay) return start <= day && day < end ? [event] : [];
  if (start >= midnight || (end <= dawn && start < dawn)) return [];
  return [{ ...event, isAllDay: start <= dawn && end >= midnight, isContinued: start < dawn }];
}

export const calendar = reader({
  summary: 'The coming days’ events',
  from: 'an iCalendar file, as from Google, Apple or Outlook',
  settings: z.object({ days: count('how many, from today', 14, 366) }),
  read(input, { settings, now, zone }) {
    const [from, to] = [0, settings.days].map((days) => startOfDay(addDays(dayOf(now, zone), days), zone));
    return readCalendar(input, { from, to, zone });
  },
  values(calendars, { settings, now, zone }) {
    // An event that two people were invited to is in both their calendars.
    const events = [
      ...new Map(calendars.flatMap((each) => each.events).map((event) => [JSON.stringify(event), event])).values(),
    ];
    const days = Array.from({ length: settings.days }, (_, at) => {
      const day = addDays(dayOf(now, zone), at);
      const bounds = [day, addDays(day, 1)].map((each) => isoOf(startOfDay(each, zone)));
      const own = events.flatMap((event) => onDay(event, day, bounds));
      return {
        day,
        events: own.sort(
          (a, b) => Number(b.isAllDay) - Number(a.isAllDay) || Date.parse(a.start) - Date.parse(b.start),
        ),
      };
    });
    return {
      name: calendars
        .map(({ name }) => name)
        .filter(Boolean)
        .join(', '),
      days: days.filter((each) => each.events.length > 0),
    };
  },
});
