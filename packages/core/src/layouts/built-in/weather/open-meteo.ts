// Open-Meteo's forecast, for one place or several.
import * as z from 'zod/mini';
import { parseTime } from '../../../model/clock/parse.ts';
import { isTimeZone } from '../../../model/clock/zone.ts';
import { maybe, maybeNumber, maybeText, shape } from '../../data/reply.ts';
import { dayOfWall, HOUR } from '../../time.ts';
import { atNight, type Day, type Forecast, type Hour, type Sky } from './forecast.ts';

/** By icon, the words for each of the WMO's codes. */
const SKIES: Record<string, Record<number, string | undefined>> = {
  sun: { 0: 'Clear', 1: 'Mainly clear' },
  'sun-and-cloud': { 2: 'Partly cloudy' },
  cloud: { 3: 'Overcast' },
  fog: { 45: 'Fog', 48: 'Freezing fog' },
  drizzle: { 51: 'Light drizzle', 53: 'Drizzle', 55: 'Heavy drizzle', 56: 'Freezing drizzle', 57: 'Freezing drizzle' },
  rain: { 61: 'Slight rain', 63: 'Rain', 65: 'Heavy rain', 66: 'Freezing rain', 67: 'Freezing rain' },
  snow: {
    71: 'Slight snow',
    73: 'Snow',
    75: 'Heavy snow',
    77: 'Snow grains',
    85: 'Snow showers',
    86: 'Heavy snow showers',
  },
  showers: { 80: 'Slight showers', 81: 'Showers', 82: 'Heavy showers' },
  thunder: { 95: 'Thunderstorm', 96: 'Thunder and hail', 99: 'Thunder and hail' },
};

function skyOf(code: number | undefined): Sky | undefined {
  const [icon, words] = Object.entries(SKIES).find(([, codes]) => codes[code ?? -1]) ?? [];
  return icon ? { icon, words: words?.[code ?? -1] ?? '' } : undefined;
}

/** Local with no offset, or else seconds since 1970. */
const time = maybe(z.union([z.string(), z.number()]));
const step = z.object({
  time,
  temperature_2m: maybeNumber,
  weather_code: maybeNumber,
  weathercode: maybeNumber,
  wind_speed_10m: maybeNumber,
  wind_direction_10m: maybeNumber,
  relative_humidity_2m: maybeNumber,
  is_day: maybeNumber,
  precipitation: maybeNumber,
  temperature_2m_max: maybeNumber,
  temperature_2m_min: maybeNumber,
  sunrise: time,
  sunset: time,
});
type Step = z.output<typeof step>;

/** The provider gives a list for each variable. */
const series = z.optional(
  shape(z.record(z.string(), z.array(z.unknown())), (lists) =>
    (lists.time ?? []).map((_, at) =>
      z.parse(step, Object.fromEntries(Object.keys(step.shape).map((name) => [name, lists[name]?.[at]]))),
    ),
  ),
);
const units = maybe(z.record(z.string(), maybeText));

const place = z.object({
  latitude: z.number(),
  longitude: z.number(),
  utc_offset_seconds: z.number(),
  timezone: z.string(),
  current: z.optional(step),
  hourly: series,
  daily: series,
  current_units: units,
  hourly_units: units,
  daily_units: units,
});

function forecastOf(reply: z.output<typeof place>, zone: string): Forecast {
  const { latitude, longitude, timezone, current, hourly = [], daily = [] } = reply;
  const offset = 1000 * reply.utc_offset_seconds;
  const momentOf = (given: Step['time']): number =>
    typeof given === 'number' ? 1000 * given : (parseTime(given ?? '') ?? Number.NaN) - offset;
  const isDated = (each: Step): boolean => momentOf(each.time) > 0;
  const days = daily.filter(isDated).map(
    (each): Day => ({
      day: dayOfWall(momentOf(each.time) + offset),
      sky: skyOf(each.weather_code ?? each.weathercode),
      high: each.temperature_2m_max,
      low: each.temperature_2m_min,
      sunrise: momentOf(each.sunrise) || undefined,
      sunset: momentOf(each.sunset) || undefined,
    }),
  );
  function hourOf(each: Step): Hour {
    const moment = momentOf(each.time);
    const { sunrise = 0, sunset = moment } = days.find(({ day }) => day === dayOfWall(moment + offset)) ?? {};
    const sky = skyOf(each.weather_code ?? each.weathercode);
    return {
      time: moment,
      until: moment + HOUR,
      sky: each.is_day === 0 || moment < sunrise || moment > sunset ? atNight(sky) : sky,
      temperature: each.temperature_2m,
      wind: each.wind_speed_10m,
      direction: each.wind_direction_10m,
      humidity: each.relative_humidity_2m,
    };
  }
  const unit = { ...reply.daily_units, ...reply.hourly_units, ...reply.current_units };
  // Each hour's figure is what fell before it, so an hour takes the next one's.
  const fallen = new Map(hourly.map((each) => [momentOf(each.time), each.precipitation]));
  function withPrecipitation(hour: Hour): Hour {
    const amount = fallen.get(hour.time - ((hour.time + offset) % HOUR) + HOUR);
    return { ...hour, precipitation: amount && amount * (unit.precipitation === 'inch' ? 25.4 : 1) };
  }
  // What is current is newer than the forecast for its hour, and takes its place.
  const latest = [current ?? []].flat().filter(isDated).map(hourOf);
  const others = hourly
    .filter(isDated)
    .map(hourOf)
    .filter(({ time, until }) => !latest.some((each) => time <= each.time && each.time < until));
  return {
    latitude,
    longitude,
    credit: 'Open-Meteo.com',
    time: latest[0]?.time,
    zone: timezone !== 'GMT' && isTimeZone(timezone) ? timezone : zone,
    degrees: unit.temperature_2m ?? unit.temperature_2m_max ?? '°C',
    speed: unit.wind_speed_10m?.replace('mp/h', 'mph') ?? 'km/h',
    hours: [...others, ...latest].map(withPrecipitation).sort((a, b) => a.time - b.time),
    days,
  };
}

export const openMeteo = (zone: string): z.ZodMiniType<Forecast[]>[] => [
  shape(place, (reply) => [forecastOf(reply, zone)]),
  shape(z.array(place).check(z.minLength(1)), (replies) => replies.map((reply) => forecastOf(reply, zone))),
];
