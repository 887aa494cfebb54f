const formats = new Map<string, Intl.DateTimeFormat>();

function formatFor(timeZone: string): Intl.DateTimeFormat {
  let format = formats.get(timeZone);
  if (!format) {
    format = new Intl.DateTimeFormat('en-US', {
      timeZone,
      hour12: false,
      day: 'numeric',
      hour: 'numeric',
      minute: 'numeric',
    });
    formats.set(timeZone, format);
  }
  return format;
}

/** A zone's name in its proper letter case; the text as it is if that is no zone. */
export function canonicalZone(name: string): string {
  const resolved = isTimeZone(name)
    ? new Intl.DateTimeFormat('en-US', { timeZone: name }).resolvedOptions().timeZone
    : name;
  return resolved.toLowerCase() === name.toLowerCase() ? resolved : name;
}

/** Offsets such as +01:00 are refused, since the Pi's older Node does not know them. */
export function isTimeZone(name: string): boolean {
  try {
    return /^[a-z]/i.test(new Intl.DateTimeFormat('en-US', { timeZone: name }).resolvedOptions().timeZone);
  } catch {
    return false;
  }
}

export type ZoneOffset = (timeZone: string, time: number) => number;

/** Minutes east of UTC in a time zone at a moment, given in milliseconds since 1970. */
export function utcOffset(timeZone: string, time: number): number {
  const parts = formatFor(timeZone).formatToParts(time);
  const part = (type: string): number => Number(parts.find((each) => each.type === type)?.value);
  const utc = new Date(time);
  // Some engines call midnight hour 24.
  const offset = ((part('hour') % 24) - utc.getUTCHours()) * 60 + part('minute') - utc.getUTCMinutes();
  if (part('day') === utc.getUTCDate()) return offset;
  return offset > 0 ? offset - 1440 : offset + 1440;
}
