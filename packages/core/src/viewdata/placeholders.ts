import { fillClock, type ZonedTime } from '../model/clock/templates.ts';
import { utcOffset } from '../model/clock/zone.ts';
import type { Settings } from '../model/settings.ts';
import { sevenBit } from './markup.ts';

/** Who is looking at a frame, and when. */
export interface Visit extends ZonedTime {
  service: string;
  name: string;
}

export function visitOf({ timeZone, title }: Settings, time: number, name = 'GUEST'): Visit {
  return { time, offset: utcOffset(timeZone, time), service: title, name };
}

function greetingAt(hour: number): string {
  if (hour < 12) return 'GOOD MORNING';
  return hour < 17 ? 'GOOD AFTERNOON' : 'GOOD EVENING';
}

function values(visit: Visit): Record<string, string | undefined> {
  const local = new Date(visit.time + visit.offset * 60_000);
  const hour = local.getUTCHours();
  const date = `${fillClock('%e %%b', visit).trim()} ${local.getUTCFullYear()}`;
  const time = fillClock('%H:%M', visit);
  const status = {
    System: 'Edgefax',
    Service: visit.service,
    User: visit.name,
    Date: date,
    Time: time,
    'UTC offset': `${visit.offset} min`,
    Screen: '40 x 24',
    Charges: 'none',
  };
  return {
    DATE: date,
    TIME: time,
    GREETING: greetingAt(hour),
    SERVER: visit.service,
    NAME: visit.name,
    SYSINFO: Object.entries(status)
      .map(([name, value]) => `${name.padEnd(11)}: ${value.slice(0, 26)}\r\n`)
      .join(''),
    'SHOP.PURCHASES': 'No purchases',
  };
}

export function fillPlaceholders(videotex: string, visit: Visit): string {
  // Telesoftware may hold any bytes at all.
  if (videotex.startsWith('|A')) return videotex;
  const known = values({
    ...visit,
    name: visit.name.replace(/[\x00-\x1f]/g, ' '),
    service: visit.service.replace(/[\x00-\x1f]/g, ' '),
  });
  return videotex.replace(/\[([A-Z.]+)\]/g, (whole, name: string) => sevenBit(known[name] ?? whole));
}
