// Filters for dates, in a language and a zone. Liquid's own `date` moves a plain day to the one before, west of Greenwich.
import { parseLooseTime } from '../../model/clock/parse.ts';
import { isTimeZone } from '../../model/clock/zone.ts';
import { printable } from '../../model/warnings.ts';
import { DAY, dayOf, dayOfWall, wallTime } from '../time.ts';

export interface Locale {
  now: number;
  zone: string;
  language: string;
}

export type Filter = (value: unknown, ...options: never[]) => unknown;

/** Above this, a count since 1970 is taken to be of milliseconds. */
const MAX_SECONDS = 1e11;

export function dateFilters({ now, zone: usualZone, language }: Locale): Record<string, Filter> {
  const formats = new Map<string, Intl.DateTimeFormat>();
  const zones = new Set([usualZone]);

  function inWords(wall: Date, options: Intl.DateTimeFormatOptions): string {
    const key = JSON.stringify(options);
    const format = formats.get(key) ?? new Intl.DateTimeFormat(language, { ...options, timeZone: 'UTC' });
    formats.set(key, format);
    return format.format(wall).replaceAll(',', '');
  }

  /** A day, or a time with no zone, is already as the clocks show it. */
  function wallOf(value: unknown, zone: string): number | undefined {
    if (!zones.has(zone) && !isTimeZone(zone)) throw new Error(`"${printable(String(zone))}" is not a time zone`);
    zones.add(zone);
    const text = String(value).trim();
    if (text === 'now' || text === 'today') return wallTime(now, zone);
    if (/^\d{9,13}(\.\d+)?$/.test(text)) return wallTime(Number(text) * (Number(text) < MAX_SECONDS ? 1000 : 1), zone);
    const time = parseLooseTime(text);
    return time === undefined || !/:\d\d(\.\d+)? ?([-+]\d\d:?\d\d|[A-Z]{1,4})$/i.test(text)
      ? time
      : wallTime(time, zone);
  }

  /** What is not a date is shown as it is. */
  const filter = (value: unknown, zone: string | undefined, write: (wall: Date) => string): unknown => {
    const wall = wallOf(value, zone ?? usualZone);
    return wall === undefined ? value : write(new Date(wall));
  };

  function field(wall: Date, letter: string, isUnpadded: boolean): string {
    const two = (value: number, filler = '0'): string => String(value).padStart(isUnpadded ? 1 : 2, filler);
    const hour = wall.getUTCHours();
    const fields: Record<string, (() => string) | undefined> = {
      a: () => inWords(wall, { weekday: 'short' }),
      A: () => inWords(wall, { weekday: 'long' }),
      b: () => inWords(wall, { month: 'short' }),
      B: () => inWords(wall, { month: 'long' }),
      d: () => two(wall.getUTCDate()),
      e: () => two(wall.getUTCDate(), ' '),
      F: () => dayOfWall(wall.getTime()),
      H: () => two(hour),
      I: () => two(hour % 12 || 12),
      l: () => two(hour % 12 || 12, ' '),
      m: () => two(wall.getUTCMonth() + 1),
      M: () => two(wall.getUTCMinutes()),
      p: () => (hour < 12 ? 'AM' : 'PM'),
      P: () => (hour < 12 ? 'am' : 'pm'),
      R: () => wall.toISOString().slice(11, 16),
      S: () => two(wall.getUTCSeconds()),
      T: () => wall.toISOString().slice(11, 19),
      u: () => String(wall.getUTCDay() || 7),
      y: () => two(wall.getUTCFullYear() % 100),
      Y: () => String(wall.getUTCFullYear()),
      '%': () => '%',
    };
    const write = fields[letter];
    if (!write)
      throw new Error(
        `a date has no %${letter}; it has ${Object.keys(fields)
          .map((each) => `%${each}`)
          .join(' ')}`,
      );
    return write();
  }

  const day = (wall: Date, length: 'short' | 'long'): string =>
    inWords(wall, { weekday: length, day: 'numeric', month: length });
  const relative = new Intl.RelativeTimeFormat(language, { numeric: 'auto' });
  const today = Date.parse(dayOf(now, usualZone));
  return {
    date: (value, format?: string, zone?: string) =>
      filter(value, zone, (wall) =>
        format === undefined
          ? inWords(wall, { dateStyle: 'medium' })
          : String(format)
              .slice(0, 100)
              .replace(/%(-?)(.)/g, (_, flag, letter) => field(wall, letter, flag === '-')),
      ),
    time: (value, zone?: string) => filter(value, zone, (wall) => field(wall, 'R', false)),
    day: (value, zone?: string) => filter(value, zone, (wall) => day(wall, 'short')),
    long_day: (value, zone?: string) => filter(value, zone, (wall) => day(wall, 'long')),
    relative_day: (value) =>
      filter(value, undefined, (wall) => {
        const days = Math.floor((wall.getTime() - today) / DAY);
        const words = Math.abs(days) > 1 ? day(wall, 'short') : relative.format(days, 'day');
        return words[0].toUpperCase() + words.slice(1);
      }),
  };
}
