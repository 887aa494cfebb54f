// Every built-in layout. Each is a folder here, with a reader and a template.
import { FormatError, printable } from '../../model/warnings.ts';
import type { Reader } from '../reader.ts';
import { COMMON_SETTINGS, describeSettings } from '../settings.ts';
import { calendar } from './calendar/reader.ts';
import { departures } from './departures/reader.ts';
import { football } from './football/reader.ts';
import { home } from './home/reader.ts';
import { news } from './news/reader.ts';
import { rates } from './rates/reader.ts';
import { table } from './table/reader.ts';
import { TEMPLATES } from './templates.generated.ts';
import { tv } from './tv/reader.ts';
import { weather } from './weather/reader.ts';

export const READERS: Record<string, Reader> = {
  weather,
  news,
  football,
  tv,
  calendar,
  departures,
  rates,
  home,
  table,
};

/** A built-in layout. */
export interface LayoutInfo {
  name: string;
  /** What it shows. */
  summary: string;
  /** What it reads. */
  from: string;
  settings: { name: string; description: string }[];
  /** Its Liquid, which can be changed and given to `renderLayout`. */
  template: string;
}

/** The built-in layouts. */
export function builtInLayouts(): LayoutInfo[] {
  return Object.entries(READERS).map(([name, { summary, from, settings }]) => ({
    name,
    summary,
    from,
    settings: [settings, COMMON_SETTINGS].flatMap(describeSettings),
    template: TEMPLATES[name],
  }));
}

export function templateNamed(name: string): string {
  if (Object.hasOwn(READERS, name)) return TEMPLATES[name];
  throw new FormatError(
    `there is no layout "${printable(name)}"; the built-in ones are ${Object.keys(READERS).join(', ')}`,
  );
}
