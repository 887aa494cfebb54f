import * as z from 'zod/mini';
import { replyOf } from '../../data/reply.ts';
import { rounded } from '../../liquid/filters.ts';
import { reader } from '../../reader.ts';
import { choice, list } from '../../settings.ts';
import { dayOf, HOUR, isoOf } from '../../time.ts';
import type { Day, Forecast, Hour } from './forecast.ts';
import { metNorway } from './met-norway.ts';
import { openMeteo } from './open-meteo.ts';

const UNITS = {
  metric: { degrees: '°C', speed: 'km/h' },
  uk: { degrees: '°C', speed: 'mph' },
  us: { degrees: '°F', speed: 'mph' },
};
const IN_KM_H: Record<string, number> = { 'km/h': 1, 'm/s': 3.6, mph: 1.609344, kn: 1.852 };
const COMPASS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];
const [DAYS, LATER_HOURS, HOURS_APART] = [5, 5, 3];

function nameOf({ latitude, longitude }: Forecast): string {
  const part = (degrees: number, sides: string): string =>
    `${Math.abs(degrees).toFixed(1)}°${sides[Number(degrees < 0)]}`;
  return `${part(latitude, 'NS')} ${part(longitude, 'EW')}`;
}

/** A few steps from after one, some hours apart. */
function laterThan(first: Hour, hours: Hour[]): Hour[] {
  let next = first.time + (HOURS_APART - 1) * HOUR;
  const isTaken = ({ time }: Hour): boolean => {
    if (time < next) return false;
    next = time + HOURS_APART * HOUR;
    return true;
  };
  return hours.filter(isTaken).slice(0, LATER_HOURS);
}

function placeOf(
  forecast: Forecast,
  name: string | undefined,
  now: number,
  { degrees, speed }: Pick<Forecast, 'degrees' | 'speed'>,
) {
  function inDegrees(value: number | undefined): number | undefined {
    if (value === undefined || degrees === forecast.degrees) return value;
    return degrees === '°F' ? value * 1.8 + 32 : (value - 32) / 1.8;
  }
  const timeOf = (time: number | undefined): string | undefined => (time === undefined ? undefined : isoOf(time));
  const hourOf = ({ time, sky, temperature, wind, direction, humidity, precipitation }: Hour) => ({
    ...sky,
    time: isoOf(time),
    temperature: inDegrees(temperature),
    wind: wind && wind * (speed === forecast.speed ? 1 : IN_KM_H[forecast.speed] / IN_KM_H[speed]),
    direction: direction === undefined ? undefined : COMPASS[Math.round(direction / 45) % 8],
    humidity,
    precipitation,
  });
  const dayFrom = ({ day, sky, high, low, sunrise, sunset }: Day) => ({
    ...sky,
    day,
    high: inDegrees(high),
    low: inDegrees(low),
    sunrise: timeOf(sunrise),
    sunset: timeOf(sunset),
  });
  const { latitude, longitude, zone, credit } = forecast;
  const today = dayOf(now, zone);
  const hours = forecast.hours.filter(({ until }) => until > now);
  const current = hours.findLast(({ time }) => time <= now) ?? hours.find(({ time }) => time <= now + HOUR);
  const days = forecast.days.filter(({ day }) => day >= today).map(dayFrom);
  return {
    name: name ?? nameOf(forecast),
    ...{ latitude, longitude, zone, credit, degrees, speed },
    time: timeOf(forecast.time),
    hasForecast: forecast.days.length > 0 || forecast.hours.length > 1,
    now: current && hourOf(current),
    hours: current ? laterThan(current, hours).map(hourOf) : [],
    today: days.find(({ day }) => day === today),
    // From tomorrow, if there are enough.
    days: days.filter(({ day }) => day > today || days.length <= DAYS).slice(0, DAYS),
  };
}

export const weather = reader({
  summary: 'Now, today, five days, and a map',
  from: 'a forecast from Open-Meteo or MET Norway',
  settings: z.object({
    place: list('the name of each place in the data'),
    units: choice('as in the data unless given', ['metric', 'uk', 'us']),
  }),
  read: (input, { zone }) =>
    replyOf(input, 'a forecast from Open-Meteo or MET Norway', [...openMeteo(zone), metNorway(zone)]),
  values(parts, { settings, now }) {
    const forecasts = parts.flat();
    // One name may have a comma in it.
    const names = forecasts.length === 1 && settings.place.length > 1 ? [settings.place.join(', ')] : settings.place;
    const units = settings.units ? UNITS[settings.units] : forecasts[0];
    const all = forecasts.map((forecast, at) => placeOf(forecast, names[at], now, units));
    const isNow = all[0].now?.temperature !== undefined;
    const points = all.flatMap(({ latitude, longitude, now, today }, at) => {
      const temperature = isNow ? now?.temperature : today?.high;
      const label = temperature === undefined ? '' : String(rounded(temperature));
      return label || at === 0 ? [{ latitude, longitude, label }] : [];
    });
    // A place for which only the present was asked for is a point on the map.
    return { places: all.filter(({ hasForecast }, at) => hasForecast || at === 0), map: { isNow, points } };
  },
});
