// iCalendar, RFC 5545: the events between two moments. ical.js parses it and steps through rules. Zones, exceptions and
// the ends of series are dealt with here, since it gets Outlook's and Apple's wrong.
import type ICAL from 'ical.js';
import { FormatError } from '../../../model/warnings.ts';
import { DAY, dayOfWall, isoOf, startOfDay } from '../../time.ts';
import { type Input, textOf } from '../input.ts';
import { leftOut, parse } from './parse.ts';
import { type Budget, type Rule, repeats } from './repeats.ts';
import { UTC, type Zone, zonesOf } from './zones.ts';

export interface CalendarEvent {
  title: string;
  place: string;
  isAllDay: boolean;
  /** Days if it is all day, or else moments. It does not include its end. */
  start: string;
  end: string;
}

export interface Period {
  from: number;
  to: number;
  /** For all-day events, and times that have no zone. */
  zone: string;
}

/** A date, or a time on some zone's clocks. */
interface Stamp {
  wall: number;
  isDate: boolean;
  zone: Zone;
}

interface Calendar extends Period {
  zoneOf(id?: string): Zone;
  /** Its owner's, in which Outlook writes the midnights of all-day events. */
  home: Zone;
  budget: Budget;
}

const MAX_STEPS = 150_000;
const MAX_EVENTS = 5000;

const isCalendar = ({ start }: Input): boolean => /^\s*BEGIN:VCALENDAR/i.test(start);

const fieldOf = (event: ICAL.Component, name: string): string => String(event.getFirstPropertyValue(name) ?? '').trim();
const isCancelled = (event: ICAL.Component): boolean => fieldOf(event, 'status').toUpperCase() === 'CANCELLED';
const momentOf = ({ wall, zone }: Stamp): number => zone(wall);

function stampOf(text: string, zone: Zone): Stamp {
  // A date that lacks its VALUE=DATE is parsed as a time with no digits.
  const [, date, time] = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d(?::\d\d)?))?/.exec(text) ?? [];
  const wall = Date.parse(`${date}T${time ?? '00:00'}Z`);
  if (Number.isNaN(wall)) throw new FormatError('one of its dates cannot be read');
  return { wall, isDate: !time, zone: text.endsWith('Z') ? UTC : zone };
}

function stampsOf(event: ICAL.Component, name: string, { zoneOf }: Calendar): Stamp[] {
  return event
    .getAllProperties(name)
    .flatMap(({ jCal: [, { tzid }, , ...values] }) =>
      values.map((value: string | string[]) => stampOf([value].flat()[0], zoneOf(tzid))),
    );
}

/** Whether an EXDATE or a RECURRENCE-ID means this occurrence. One may be a date where the other is a time. */
function isAt(stamp: Stamp, occurrence: Stamp, { home }: Calendar): boolean {
  if (Math.abs(stamp.wall - occurrence.wall) > 2 * DAY) return false;
  if (!stamp.isDate && !occurrence.isDate) return momentOf(stamp) === momentOf(occurrence);
  if (stamp.zone === UTC && stamp.wall % DAY !== 0) return stamp.wall === home(occurrence.wall);
  return dayOfWall(stamp.wall) === dayOfWall(occurrence.wall);
}

function isAfter(occurrence: Stamp, until: Stamp, { home }: Calendar): boolean {
  const isWholeDay =
    until.isDate || (occurrence.isDate && (until.zone !== UTC || [0, DAY - 1000].includes(until.wall % DAY)));
  if (isWholeDay) return dayOfWall(occurrence.wall) > dayOfWall(until.wall);
  return (occurrence.isDate ? home(occurrence.wall) : momentOf(occurrence)) > momentOf(until);
}

function lengthOf(event: ICAL.Component, start: Stamp, calendar: Calendar): number {
  const [end] = stampsOf(event, 'dtend', calendar);
  const duration = 1000 * ((event.getFirstPropertyValue('duration') as ICAL.Duration | null)?.toSeconds() ?? 0);
  if (start.isDate) return DAY * Math.max(1, Math.ceil((end ? end.wall - start.wall : duration) / DAY));
  return Math.max(0, end ? momentOf(end) - momentOf(start) : duration);
}

function startOf(event: ICAL.Component, calendar: Calendar): Stamp {
  const [start] = stampsOf(event, 'dtstart', calendar);
  if (!start) throw new FormatError('it has no start');
  return start;
}

function occurrence(event: ICAL.Component, start: Stamp, calendar: Calendar): CalendarEvent[] {
  if (isCancelled(event) || start.wall > calendar.to + DAY) return [];
  const length = lengthOf(event, startOf(event, calendar), calendar);
  if (start.wall + length < calendar.from - DAY) return [];
  const times = [0, length].map((after) =>
    start.isDate ? dayOfWall(start.wall + after) : isoOf(momentOf(start) + after),
  );
  const [from, to] = times.map((time) => (start.isDate ? startOfDay(time, calendar.zone) : Date.parse(time)));
  if (from >= calendar.to || (to <= calendar.from && from < calendar.from)) return [];
  return [
    {
      title: fieldOf(event, 'summary'),
      place: fieldOf(event, 'location').replace(/,?\n+/g, ', '),
      isAllDay: start.isDate,
      start: times[0],
      end: times[1],
    },
  ];
}

/** `changes` are the events that replace some of its occurrences. */
function series(event: ICAL.Component, changes: ICAL.Component[], calendar: Calendar): CalendarEvent[] {
  const start = startOf(event, calendar);
  const replaced = changes.map((change) => ({ change, id: stampsOf(change, 'recurrence-id', calendar)[0] }));
  const onward = replaced
    .filter(({ change }) => change.getFirstProperty('recurrence-id')?.getParameter('range') === 'THISANDFUTURE')
    .map(({ change, id }) => ({ change, id, shift: startOf(change, calendar).wall - id.wall }))
    .sort((a, b) => a.id.wall - b.id.wall);
  const margin = DAY + Math.max(0, ...onward.map(({ shift }) => Math.abs(shift)));
  const repeated = event.getAllProperties('rrule').flatMap(({ jCal: [, , , { until, ...rule }] }) => {
    const last = until && stampOf(until, start.zone);
    const period = [
      calendar.from - lengthOf(event, start, calendar) - margin,
      Math.min(calendar.to, last?.wall ?? calendar.to) + margin,
    ];
    const times = period[0] > period[1] ? [] : repeats(rule as Rule, start.wall, period, calendar.budget);
    return times.map((wall) => ({ ...start, wall })).filter((each) => !last || !isAfter(each, last, calendar));
  });
  const gone = [...stampsOf(event, 'exdate', calendar), ...replaced.map(({ id }) => id)];
  const starts = new Map(
    [start, ...repeated, ...stampsOf(event, 'rdate', calendar)].map((each) => [momentOf(each), each]),
  );
  return [...starts.values()]
    .filter((each) => !gone.some((stamp) => isAt(stamp, each, calendar)))
    .flatMap((each) => {
      const { change = event, shift = 0 } = onward.findLast(({ id }) => momentOf(id) < momentOf(each)) ?? {};
      return occurrence(change, { ...each, wall: each.wall + shift }, calendar);
    });
}

/** By UID. Where an event is there twice, its later version is kept. */
function families(events: ICAL.Component[]): Map<string, ICAL.Component>[] {
  const byUid = new Map<unknown, Map<string, ICAL.Component>>();
  for (const event of events) {
    const uid = fieldOf(event, 'uid') || event;
    const family = byUid.get(uid) ?? new Map<string, ICAL.Component>();
    const id = String(event.getFirstProperty('recurrence-id')?.jCal[3] ?? '');
    const rival = family.get(id);
    const newer = rival ? Number(fieldOf(event, 'sequence')) - Number(fieldOf(rival, 'sequence')) : 1;
    // Some programs give all their events one UID.
    if (newer === 0 && !id && rival?.toString() !== event.toString()) byUid.set(event, new Map([['', event]]));
    else if (newer >= 0) byUid.set(uid, family.set(id, event));
  }
  return [...byUid.values()];
}

function eventsOf(root: ICAL.Component, period: Period, warn: Input['warn']): CalendarEvent[] {
  const zoneOf = zonesOf(root, period.zone, warn);
  const homeId =
    root.getFirstPropertyValue('x-wr-timezone') ??
    root.getFirstSubcomponent('vtimezone')?.getFirstPropertyValue('tzid');
  const calendar = { ...period, zoneOf, home: zoneOf(homeId?.toString()), budget: { steps: MAX_STEPS } };
  function orWarn(event: ICAL.Component, read: () => CalendarEvent[]): CalendarEvent[] {
    try {
      return read();
    } catch (error) {
      warn(leftOut(fieldOf(event, 'summary'), (error as Error).message));
      return [];
    }
  }
  return families(root.getAllSubcomponents('vevent')).flatMap((family) => {
    const first = family.get('');
    const changes = [...family.values()].filter((event) => event !== first);
    if (first && isCancelled(first)) return [];
    return [
      ...(first ? orWarn(first, () => series(first, changes, calendar)) : []),
      ...changes.flatMap((change) =>
        isCancelled(change) ? [] : orWarn(change, () => occurrence(change, startOf(change, calendar), calendar)),
      ),
    ];
  });
}

/** In order of their starts. */
export async function readCalendar(input: Input, period: Period): Promise<{ name: string; events: CalendarEvent[] }> {
  if (!isCalendar(input)) throw new FormatError('it is not an iCalendar file');
  const roots = parse(await textOf(input), input.warn);
  const events = roots.flatMap((root) => eventsOf(root, period, input.warn));
  if (events.length > MAX_EVENTS)
    throw new FormatError(`it has over ${MAX_EVENTS} events in those days`, { limit: true });
  return {
    name: fieldOf(roots[0], 'x-wr-calname'),
    events: events.sort((a, b) => Date.parse(a.start) - Date.parse(b.start)),
  };
}
