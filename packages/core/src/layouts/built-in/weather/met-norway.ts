// MET Norway's Locationforecast. It has steps of one hour, then of six, and no days: those are worked out here.
import * as z from 'zod/mini';
import { instant, maybe, maybeNumber, shape } from '../../data/reply.ts';
import { DAY, dayOf, HOUR, wallTime } from '../../time.ts';
import { atNight, type Day, type Forecast, type Sky } from './forecast.ts';

const period = maybe(
  z.object({
    summary: z.object({ symbol_code: z.string() }),
    details: maybe(
      z.object({
        air_temperature_max: maybeNumber,
        air_temperature_min: maybeNumber,
        precipitation_amount: maybeNumber,
      }),
    ),
  }),
);
const details = z.object({
  air_temperature: maybeNumber,
  wind_speed: maybeNumber,
  wind_from_direction: maybeNumber,
  relative_humidity: maybeNumber,
});
const step = z.object({
  time: instant,
  data: z.object({ instant: z.object({ details }), next_1_hours: period, next_6_hours: period, next_12_hours: period }),
});
type Step = z.output<typeof step>;

const reply = z.object({
  geometry: z.object({ coordinates: z.array(z.number()).check(z.minLength(2)) }),
  properties: z.object({ meta: z.object({ updated_at: maybe(instant) }), timeseries: z.array(step) }),
});

const DRY: Record<string, Sky | undefined> = {
  clearsky: { words: 'Clear', icon: 'sun' },
  fair: { words: 'Mainly clear', icon: 'sun' },
  partlycloudy: { words: 'Partly cloudy', icon: 'sun-and-cloud' },
  cloudy: { words: 'Overcast', icon: 'cloud' },
  fog: { words: 'Fog', icon: 'fog' },
};

/** A wet symbol is made of parts, as in `lightsleetshowersandthunder`. Two have an extra s after `light`. */
function skyOf(symbol = ''): Sky | undefined {
  const [name] = symbol.split('_');
  const [, strength, fall, showers, thunder] =
    /^(light|heavy)?s?(rain|sleet|snow)(showers)?(andthunder)?$/.exec(name) ?? [];
  if (!fall) return Object.hasOwn(DRY, name) ? DRY[name] : undefined;
  if (thunder) return { words: 'Thunderstorm', icon: 'thunder' };
  const words = [strength, showers && fall === 'rain' ? '' : fall, showers].filter(Boolean).join(' ');
  return { words: words[0].toUpperCase() + words.slice(1), icon: fall === 'rain' ? (showers ?? 'rain') : 'snow' };
}

function dayFrom(day: string, steps: Step[], zone: string): Day {
  const hourOf = ({ time }: Step): number => (wallTime(time, zone) % DAY) / HOUR;
  const temperatures = steps.flatMap((each) => {
    const later = hourOf(each) <= 18 ? each.data.next_6_hours?.details : undefined;
    return [each.data.instant.details.air_temperature, later?.air_temperature_max, later?.air_temperature_min].filter(
      (value) => value !== undefined,
    );
  });
  // The six hours round the middle of the day speak for it.
  const [midday] = steps
    .filter(({ data }) => data.next_6_hours)
    .sort((a, b) => Math.abs(hourOf(a) - 10) - Math.abs(hourOf(b) - 10));
  const range = temperatures.length > 0 && { high: Math.max(...temperatures), low: Math.min(...temperatures) };
  return { day, sky: skyOf(midday?.data.next_6_hours?.summary.symbol_code), ...range };
}

export const metNorway = (zone: string): z.ZodMiniType<Forecast[]> =>
  shape(reply, ({ geometry: { coordinates }, properties: { meta, timeseries } }) => {
    const hours = timeseries.map(({ time, data }, at) => {
      const symbol = (data.next_1_hours ?? data.next_6_hours ?? data.next_12_hours)?.summary.symbol_code;
      const {
        air_temperature: temperature,
        wind_speed: wind,
        wind_from_direction: direction,
        relative_humidity: humidity,
      } = data.instant.details;
      const sky = symbol?.endsWith('_night') ? atNight(skyOf(symbol)) : skyOf(symbol);
      return {
        time,
        until: timeseries[at + 1]?.time ?? time + HOUR,
        sky,
        temperature,
        wind,
        direction,
        humidity,
        precipitation: data.next_1_hours?.details?.precipitation_amount,
      };
    });
    const dates = timeseries.map(({ time }) => dayOf(time, zone));
    const days = [...new Set(dates)].map((day) =>
      dayFrom(
        day,
        timeseries.filter((_, at) => dates[at] === day),
        zone,
      ),
    );
    const [longitude, latitude] = coordinates;
    return [
      {
        latitude,
        longitude,
        credit: 'MET Norway',
        time: meta.updated_at,
        zone,
        degrees: '°C',
        speed: 'm/s',
        hours,
        days,
      },
    ];
  });
