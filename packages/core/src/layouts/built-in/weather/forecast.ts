// What every weather provider's reply is made into.
import type { Position } from '../../map/world.ts';

export interface Sky {
  /** Such as "Light rain". */
  words: string;
  icon: string;
}

export interface Hour {
  /** From when, and until when, it holds. */
  time: number;
  until: number;
  sky?: Sky | undefined;
  temperature?: number | undefined;
  wind?: number | undefined;
  /** In degrees, whence it blows. */
  direction?: number | undefined;
  humidity?: number | undefined;
  /** Rain, or snow as water, that falls in the hour, in millimetres. */
  precipitation?: number | undefined;
}

export interface Day {
  day: string;
  sky?: Sky | undefined;
  high?: number | undefined;
  low?: number | undefined;
  sunrise?: number | undefined;
  sunset?: number | undefined;
}

export interface Forecast extends Position {
  credit: string;
  /** When it was made, if the provider says. */
  time: number | undefined;
  zone: string;
  degrees: string;
  speed: string;
  hours: Hour[];
  days: Day[];
}

/** The same sky after dark. */
export const atNight = (sky: Sky | undefined): Sky | undefined => {
  const icons: Record<string, string | undefined> = { sun: 'moon', 'sun-and-cloud': 'moon-and-cloud', showers: 'rain' };
  return sky && { ...sky, icon: icons[sky.icon] ?? sky.icon };
};
