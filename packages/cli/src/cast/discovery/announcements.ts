import type { Answer, Question } from 'dns-packet';
import { type Discovered, isLoopback } from '../device.ts';

const SERVICE = '_googlecast._tcp.local';
/** The bit of the `ca` attribute that a device with a screen has. */
const VIDEO_OUT = 1;
const MAX_DEVICES = 100;

interface Instance {
  /** Who announced it. */
  from: string;
  srv?: { target: string; port: number };
  attributes?: Map<string, string>;
  addresses: Set<string>;
}

const isThisComputer = (address: string): boolean => isLoopback(address) || address.startsWith('0.');

function attributesOf(data: string | Buffer | (string | Buffer)[]): Map<string, string> {
  const pairs = [data].flat().map((entry) => /^([^=]*)=?(.*)$/s.exec(entry.toString()) ?? []);
  return new Map(pairs.map(([, key = '', value = '']) => [key.toLowerCase(), value]));
}

/** What mDNS answers have said of Cast devices. A device's records may come in several packets. */
export class Announcements {
  /** By name, in small letters. */
  private readonly instances = new Map<string, Instance>();

  hear(records: Answer[], from: string): void {
    for (const record of records) if (record.type !== 'A') this.note(record, from);
    for (const record of records) {
      // Nobody else can vouch for an address that means this computer.
      if (record.type !== 'A' || (isThisComputer(record.data) && !isLoopback(from))) continue;
      for (const { srv, addresses } of this.instances.values())
        if (srv?.target.toLowerCase() === record.name.toLowerCase()) addresses.add(record.data);
    }
  }

  /** What to ask: who is there, and whatever those who have answered left out. */
  get questions(): Question[] {
    const missing = [...this.instances].flatMap(([name, { srv, attributes, addresses }]): Question[] => [
      ...(srv ? [] : [{ name, type: 'SRV' } as const]),
      ...(attributes ? [] : [{ name, type: 'TXT' } as const]),
      ...(srv && addresses.size === 0 ? [{ name: srv.target, type: 'A' } as const] : []),
    ]);
    return [{ name: SERVICE, type: 'PTR' }, ...missing];
  }

  /** In order of name. */
  get devices(): Discovered[] {
    const devices = new Map<string, Discovered>();
    for (const [instance, { from, srv, attributes, addresses }] of this.instances) {
      const host = addresses.has(from) ? from : [...addresses][0];
      if (!srv || !attributes || !host) continue;
      const label = instance.slice(0, -SERVICE.length - 1);
      const id = (attributes.get('id') || label).replace(/[^\w-]/g, '').slice(0, 64);
      devices.set(id, {
        id,
        name: attributes.get('fn') || label,
        model: attributes.get('md') ?? '',
        host,
        port: srv.port,
        hasScreen: (Number(attributes.get('ca') ?? VIDEO_OUT) & VIDEO_OUT) !== 0,
        busy: attributes.get('st') === '1',
      });
    }
    return [...devices.values()].sort((a, b) => a.name.localeCompare(b.name));
  }

  private note(record: Answer, from: string): void {
    if (record.type !== 'PTR' && record.type !== 'SRV' && record.type !== 'TXT') return;
    const name = (record.type === 'PTR' ? record.data : record.name).toLowerCase();
    if (!name.endsWith(`.${SERVICE}`)) return;
    // A record with no time to live is a device's goodbye (RFC 6762 section 10.1).
    if (record.ttl === 0) return void this.instances.delete(name);
    const instance = this.instances.get(name) ?? { from, addresses: new Set() };
    if (record.type === 'SRV') instance.srv = record.data;
    if (record.type === 'TXT') instance.attributes = attributesOf(record.data);
    if (this.instances.size < MAX_DEVICES) this.instances.set(name, instance);
  }
}
