// Templates are given moments as ISO 8601 in UTC, and days as 2026-02-06, since both then compare as text.
import { utcOffset } from '../model/clock/zone.ts';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const isoOf = (time: number): string => `${new Date(time).toISOString().slice(0, 19)}Z`;

/** What the clocks of a zone show at a moment, counted as if that were UTC. */
export const wallTime = (time: number, zone: string): number => time + utcOffset(zone, time) * MINUTE;

/** The reverse. As in iCalendar, a time that comes twice is the first, and one that is skipped keeps the earlier offset. */
export function fromWallTime(wall: number, zone: string): number {
  const [before, after] = [-DAY, DAY].map((away) => wall - utcOffset(zone, wall + away) * MINUTE);
  return wallTime(before, zone) !== wall && wallTime(after, zone) === wall ? after : before;
}

export const dayOfWall = (wall: number): string => isoOf(wall).slice(0, 10);
export const dayOf = (time: number, zone: string): string => dayOfWall(wallTime(time, zone));
export const addDays = (day: string, days: number): string => dayOfWall(Date.parse(day) + days * DAY);
export const startOfDay = (day: string, zone: string): number => fromWallTime(Date.parse(day), zone);
