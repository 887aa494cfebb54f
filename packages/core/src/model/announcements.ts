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
  /** Empty to take the caption down. A code from 01 to 07 colours the words that follow, and counts as a space. */
  text: string;
  seconds: number;
}

/** A caption of a film. Times are milliseconds from its start. */
export interface Cue {
  start: number;
  end: number;
  /** As a `Caption` has it. */
  text: string;
}

/** What a screen needs to show a service. */
export interface Programme {
  settings: Settings;
  notice: Notice | null;
}
