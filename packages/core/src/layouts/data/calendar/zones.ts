// What a calendar's TZID means. ical.js takes one that has no VTIMEZONE for no zone at all.
import ICAL from 'ical.js';
import { isTimeZone } from '../../../model/clock/zone.ts';
import { printable } from '../../../model/warnings.ts';
import { fromWallTime } from '../../time.ts';
import { WINDOWS_ZONES } from './windows-zones.generated.ts';

/** From the time on a zone's clocks to the moment. */
export type Zone = (wall: number) => number;

export const UTC: Zone = (wall) => wall;

export function icalTime(wall: number): ICAL.Time {
  return ICAL.Time.fromDateTimeString(new Date(wall).toISOString().slice(0, 19));
}

/** ical.js works out every change of the clocks since the year 1601, and would never finish with a rule for each second. */
const isYearly = (definition: ICAL.Component): boolean =>
  definition
    .getAllSubcomponents()
    .every((part) =>
      part
        .getAllProperties('rrule')
        .every(
          ({ jCal }) =>
            jCal[3].freq === 'YEARLY' && Object.keys(jCal[3]).every((key) => !/^by(hour|minute|second)/.test(key)),
        ),
    );

/** With no TZID, the zone that the calendar is shown in. */
export function zonesOf(
  calendar: ICAL.Component,
  shownIn: string,
  warn: (cause: string) => void,
): (id?: string) => Zone {
  const named =
    (name: string): Zone =>
    (wall) =>
      fromWallTime(wall, name);
  function find(id: string): Zone {
    if (id.includes('/') && isTimeZone(id)) return named(id);
    const definition = calendar
      .getAllSubcomponents('vtimezone')
      .find((each) => each.getFirstPropertyValue('tzid') === id);
    if (definition?.getFirstSubcomponent() && isYearly(definition)) {
      const zone = new ICAL.Timezone(definition);
      return (wall) => wall - 1000 * zone.utcOffset(icalTime(wall));
    }
    // Thunderbird puts a prefix before the usual name.
    const name = [WINDOWS_ZONES[id], id, id.split('/').slice(-2).join('/')].find((each) => each && isTimeZone(each));
    if (!name) warn(`the time zone "${printable(id)}" is unknown, so its times are taken to be in ${shownIn}`);
    return named(name ?? shownIn);
  }
  const found = new Map<string, Zone>();
  return (id = shownIn) => {
    const zone = found.get(id) ?? find(id);
    found.set(id, zone);
    return zone;
  };
}
