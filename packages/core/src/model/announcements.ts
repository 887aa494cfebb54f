// What a service says over its pages.
import type { Settings } from './settings.ts';

/** A programme: `start` is an ISO 8601 time, and `duration` is in minutes. */
export interface Notice {
  title: string;
  start: string;
  duration: number;
}

/** A subtitle, and how long it stays. */
export interface Caption {
  /** Empty to take the caption down. */
  text: string;
  seconds: number;
}

/** What a screen needs to show a service. */
export interface Programme {
  settings: Settings;
  notice: Notice | null;
}
