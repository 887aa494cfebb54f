// The placeholders that vbit2 services use in headers and rows. Each is exactly as long as its value.

const DAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

export const PAGE_PLACEHOLDER = '%%#';

/** A moment, and the service's offset from UTC at it, in minutes. */
export interface ZonedTime {
  time: number;
  offset: number;
}

const two = (value: number): string => String(value % 100).padStart(2, '0');

const FIELDS: Record<string, (local: Date) => string> = {
  '%%a': (local) => DAYS[local.getUTCDay()],
  '%%b': (local) => MONTHS[local.getUTCMonth()],
  '%d': (local) => two(local.getUTCDate()),
  '%e': (local) => String(local.getUTCDate()).padStart(2),
  '%m': (local) => two(local.getUTCMonth() + 1),
  '%y': (local) => two(local.getUTCFullYear()),
  '%H': (local) => two(local.getUTCHours()),
  '%M': (local) => two(local.getUTCMinutes()),
  '%S': (local) => two(local.getUTCSeconds()),
};

/** A header template with its date and time filled in. The page number's placeholder stays. */
export function fillClock(template: string, { time, offset }: ZonedTime): string {
  const local = new Date(time + offset * 60_000);
  return template.replace(/%%[ab]|%[demyHMS]/g, (field) => FIELDS[field](local));
}

const ROW_TEMPLATE = /%t[+-]\d\d|%{12}timedate/g;

/** Where a row has clock templates. */
export function findRowTemplates(row: string): { column: number; template: string }[] {
  const found: { column: number; template: string }[] = [];
  row.replace(ROW_TEMPLATE, (template: string, column: number) => {
    found.push({ column, template });
    return template;
  });
  return found;
}

/** `%t+hh` is the time `hh` half hours from UTC; the other template is the service's date and time. */
export function fillRowTemplate(template: string, moment: ZonedTime): string {
  if (template.endsWith('timedate')) return fillClock('\x02%%a %d %%b\x03%H:%M/%S', moment);
  return fillClock('%H:%M', { time: moment.time, offset: Number(template.slice(2)) * 30 });
}
