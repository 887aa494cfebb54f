// RRULE, worked out in the time on the event's own clocks, so that it holds when they change.
import ICAL from 'ical.js';
import { FormatError } from '../../../model/warnings.ts';
import { DAY, isoOf } from '../../time.ts';
import { icalTime } from './zones.ts';

/** As jCal has it, without its UNTIL. */
export type Rule = {
  freq: string;
  interval?: number;
  count?: number;
  bysetpos?: number | number[];
  byweekno?: number | number[];
  byday?: unknown;
};

/** Steps left to a whole calendar. */
export interface Budget {
  steps: number;
}

const MAX_STEPS = 20_000;
const PAST_END = Symbol();

const wallOf = ({ year, month, day, hour, minute, second }: ICAL.Time): number =>
  Date.UTC(year, month - 1, day, hour, minute, second);

/** A rule of weeks or less has the same pattern after whole weeks, so the years before `from` need not be gone through. */
function laterStart({ freq, interval = 1, count }: Rule, start: number, from: number): number {
  const period = 7 * DAY * interval;
  const isRegular = !count && freq !== 'MONTHLY' && freq !== 'YEARLY';
  return isRegular ? start + period * Math.max(0, Math.floor((from - start) / period) - 1) : start;
}

/** ical.js moves 29 February, or the 31st, to the next day in a year or month that lacks it. RFC 5545 leaves it out. */
function isOnItsDay(rule: Rule, start: ICAL.Time, time: ICAL.Time): boolean {
  const isByStart =
    /^(YEARLY|MONTHLY)$/.test(rule.freq) &&
    !['byday', 'bymonthday', 'byyearday', 'byweekno'].some((part) => part in rule);
  return !isByStart || time.day === start.day;
}

/** What ical.js gives for a rule, up to a time. */
function candidates(rule: Rule, start: number, to: number, budget: Budget): number[] {
  const first = icalTime(start);
  const iterator = ICAL.Recur.fromData(rule as never).iterator(first);
  // It looks for ever for a day that never comes, such as 30 February. This is asked of each that it tries.
  const check = iterator.check_contracting_rules.bind(iterator);
  let steps = 0;
  iterator.check_contracting_rules = () => {
    if (wallOf(iterator.last) > to) throw PAST_END;
    if (++steps > MAX_STEPS || --budget.steps < 0) throw new FormatError('it repeats too often to be worked out');
    return check();
  };
  const times: number[] = [];
  try {
    for (let time = iterator.next(); time && wallOf(time) <= to; time = iterator.next())
      if (isOnItsDay(rule, first, time)) times.push(wallOf(time));
  } catch (error) {
    if (error !== PAST_END) throw error;
  }
  return times;
}

/** The Thursday of a week that starts on Monday, which decides its year and number. */
const thursdayOf = (wall: number): number => 7 * DAY * Math.floor((wall + 3 * DAY) / (7 * DAY));

function isInWeeks(wall: number, weeks: number[]): boolean {
  const year = new Date(thursdayOf(wall)).getUTCFullYear();
  const weeksFrom = (newYear: number): number => Math.floor((thursdayOf(wall) - Date.UTC(newYear, 0)) / (7 * DAY));
  return weeks.includes(weeksFrom(year) + 1) || weeks.includes(weeksFrom(year + 1));
}

/** BYSETPOS. The first period is only known from the start on, so there it cannot be counted from its beginning. */
function atPositions(times: number[], freq: string, positions: number[], start: number): number[] {
  const length = { YEARLY: 4, MONTHLY: 7 }[freq] ?? 10;
  const periodOf = (wall: number): string => isoOf(freq === 'WEEKLY' ? thursdayOf(wall) : wall).slice(0, length);
  const periods = new Map<string, number[]>();
  for (const time of times) if (!periods.get(periodOf(time))?.push(time)) periods.set(periodOf(time), [time]);
  return [...periods].flatMap(([period, all]) =>
    all.filter(
      (_, at) => positions.includes(at - all.length) || (positions.includes(at + 1) && period !== periodOf(start)),
    ),
  );
}

/** The rule's times after its start, from `from` to `to`. ical.js lacks BYWEEKNO, and has BYSETPOS only for days of the week. */
export function repeats(whole: Rule, start: number, [from, to]: number[], budget: Budget): number[] {
  const { count, byweekno, bysetpos, ...rule } = whole;
  const isNative = /^(YEARLY|MONTHLY)$/.test(rule.freq) && 'byday' in rule && !('bymonthday' in rule);
  const positions = isNative ? [] : [bysetpos ?? []].flat();
  if (isNative && bysetpos) Object.assign(rule, { bysetpos });
  if (byweekno) rule.byday ??= ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'][new Date(start).getUTCDay()];
  const first = laterStart(whole, start, from);
  const all = candidates(rule, first, positions.length > 0 ? to + 366 * DAY : to, budget);
  const inWeeks = all.filter((wall) => !byweekno || isInWeeks(wall, [byweekno].flat()));
  const times = positions.length > 0 ? atPositions(inWeeks, rule.freq, positions, first) : inWeeks;
  // The start is the first of the count, whether or not the rule gives it.
  return times
    .filter((wall) => wall > start)
    .slice(0, count && count - 1)
    .filter((wall) => wall >= from && wall <= to);
}
