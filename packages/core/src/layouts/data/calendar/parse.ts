import ICAL from 'ical.js';
import { FormatError, printable } from '../../../model/warnings.ts';
import type { Input } from '../input.ts';

export const leftOut = (title: string, cause: string): string => `"${printable(title)}" is left out: ${cause}`;

/** ical.js refuses a whole calendar for one bad line, so the events that it cannot read are then taken out. */
export function parse(text: string, warn: Input['warn']): ICAL.Component[] {
  if (!/END:VCALENDAR\s*$/i.test(text.slice(-200)))
    throw new FormatError('the calendar is cut short: it lacks END:VCALENDAR');
  const tidy = text
    .trim()
    .replace(/\r\n?/g, '\n')
    .replace(/^RRULE:.*/gm, (rule) => rule.replaceAll(' ', ''))
    .replace(/^(BEGIN|END|DT|EXDATE|RDATE|RECURRENCE-ID|TZ|DURATION).*(?=\n\S)/gm, (line) => line.trimEnd());
  function attempt(part: string): unknown[] | string {
    try {
      return ICAL.parse(part);
    } catch (error) {
      return printable((error as Error).message, 120);
    }
  }
  function ifSound(part: string): string {
    const cause = /^BEGIN:VEVENT/i.test(part) && attempt(part);
    if (typeof cause === 'string') warn(leftOut(/^SUMMARY[^:\n]*:(.*)/im.exec(part)?.[1] ?? '', cause));
    return typeof cause === 'string' ? '' : part;
  }
  let parsed = attempt(tidy);
  if (typeof parsed === 'string')
    parsed = attempt(
      tidy
        .split(/^(?=BEGIN:VEVENT$)|(?<=^END:VEVENT\n)/im)
        .map(ifSound)
        .join(''),
    );
  if (typeof parsed === 'string') throw new FormatError(`the calendar cannot be read: ${parsed}`);
  return (Array.isArray(parsed[0]) ? parsed : [parsed]).map((each) => new ICAL.Component(each as never));
}
