// RRULE, worked out in the time on the event's own clocks, so that it holds when they change.
import ICAL from 'ical.js';
import { FormatError } from '../../../model/warnings.ts';
import { DAY } from '../../time.ts';
import { icalTime } from './zones.ts';

/** As jCal has it, without its UNTIL. */
export type Rule = { freq: string; interval?: number; count?: number };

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

/** The rule's times from `from` to `to`. */
export function repeats(rule: Rule, start: number, [from, to]: number[], budget: Budget): number[] {
  const first = icalTime(laterStart(rule, start, from));
  const iterator = ICAL.Recur.fromData({ ...rule, count: undefined } as never).iterator(first);
  // It looks for ever for a day that never comes, such as 30 February. This is asked of each that it tries.
  const check = iterator.check_contracting_rules.bind(iterator);
  let steps = 0;
  iterator.check_contracting_rules = () => {
    if (wallOf(iterator.last) > to) throw PAST_END;
    if (++steps > MAX_STEPS || --budget.steps < 0) throw new FormatError('it repeats too often to be worked out');
    return check();
  };
  const times: number[] = [];
  // The start is the first of the count, whether or not the rule gives it.
  let left = (rule.count ?? Number.POSITIVE_INFINITY) - 1;
  try {
    for (let time = iterator.next(); time && left > 0 && wallOf(time) <= to; time = iterator.next()) {
      if (wallOf(time) <= start || !isOnItsDay(rule, first, time)) continue;
      left--;
      if (wallOf(time) >= from) times.push(wallOf(time));
    }
  } catch (error) {
    if (error !== PAST_END) throw error;
  }
  return times;
}
