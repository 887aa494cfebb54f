// A television guide. A national one is tens of megabytes, so it is streamed, and only what is wanted is kept.
import { encodingNamed, utf16HighByte } from '../../formats/syntax/encoding.ts';
import { declaredCodePage } from '../../formats/syntax/xml-encoding.ts';
import { parseTime } from '../../model/clock/parse.ts';
import { FormatError, printable, someOf } from '../../model/warnings.ts';
import { looseName } from '../settings.ts';
import { HOUR } from '../time.ts';
import type { Input } from './input.ts';
import { xmlParser } from './xml.ts';

export interface Programme {
  start: number;
  /** If the guide does not say, the next one's start. */
  stop: number | undefined;
  title: string;
  episode?: string;
  category?: string;
  description?: string;
}

export interface Channel {
  name: string;
  /** In order of time. */
  programmes: Programme[];
}

export interface Wanted {
  /** Names or ids. With none, the first channels that have programmes. */
  channels: string[];
  from: number;
  to: number;
  language: string;
}

const MAX_CHANNELS = 24;
const MAX_PROGRAMMES = 1000;
const MAX_TEXT = 400;
const FIELDS = new Map<string, 'title' | 'episode' | 'category' | 'description'>([
  ['title', 'title'],
  ['sub-title', 'episode'],
  ['category', 'category'],
  ['desc', 'description'],
]);
/** Hours from UTC, for the zones that guides give by name. */
const ZONES: Record<string, number | undefined> = {
  GMT: 0,
  UTC: 0,
  Z: 0,
  WET: 0,
  BST: 1,
  WEST: 1,
  CET: 1,
  CEST: 2,
  EET: 2,
  EEST: 3,
  AEST: 10,
  AEDT: 11,
  EST: -5,
  EDT: -4,
  CST: -6,
  CDT: -5,
  MST: -7,
  MDT: -6,
  PST: -8,
  PDT: -7,
};

const isXmltv = ({ start }: Input): boolean => /^\s*</.test(start) && /<(!DOCTYPE )?tv[\s>]/.test(start);

/** `YYYYMMDDhhmmss +hhmm`, which may be cut short from the right. With no zone it is UTC. */
function timeOf(text = ''): number | undefined {
  const [, digits, zone = 'UTC'] = /^\s*(\d{8,14})\s*(\S+)?/.exec(text) ?? [];
  if (!digits) return parseTime(text);
  const [century, year, month, ...rest] = (digits.padEnd(14, '0').match(/../g) ?? []).map(Number);
  const [, sign, hours, minutes = 0] = /^([-+])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  const offset = sign ? Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60) : Number(ZONES[zone]);
  return Date.UTC(100 * century + year, month - 1, ...rest) - offset * HOUR || undefined;
}

/** A copy, since a part of a string keeps the whole of it in memory. */
const detached = (text: string): string => [...text.replace(/\s+/g, ' ').trim()].join('');

/** By its first bytes, if they have a mark, or else by its declaration. */
function encodingOf(first: Uint8Array, { start, encoding }: Input): string | undefined {
  const high = utf16HighByte(first);
  if (high !== undefined) return ['utf-16be', 'utf-16le'][high];
  return (first[0] === 0xef ? undefined : declaredCodePage(start)) ?? encodingNamed(encoding);
}

async function* textsOf(input: Input): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of input.chunks) {
    decoder ??= new TextDecoder(encodingOf(chunk, input));
    yield decoder.decode(chunk, { stream: true });
  }
}

function inOrder(programmes: Programme[]): Programme[] {
  // Programmes can share a slot, as the news and the weather do.
  const slots = new Map<number, Programme>();
  for (const each of programmes) {
    const other = slots.get(each.start);
    slots.set(
      each.start,
      other && other.title !== each.title
        ? { ...other, title: `${other.title}; ${each.title}`.slice(0, MAX_TEXT) }
        : each,
    );
  }
  const sorted = [...slots.values()].sort((a, b) => a.start - b.start);
  return sorted.map((each, at) => ({ ...each, stop: each.stop ?? sorted[at + 1]?.start }));
}

export async function readXmltv(input: Input, wanted: Wanted): Promise<Channel[]> {
  if (!isXmltv(input)) throw new FormatError('it is not an XMLTV guide');
  const asked = wanted.channels.map(looseName);
  /** Each channel's first name, and its place among those that were asked for. */
  const known = new Map<string, { name?: string; place: number }>();
  const kept = new Map<string, Programme[]>();
  let isFull = false;
  let unreadable: string | undefined;
  let channel: { name?: string; place: number } | undefined;
  let programme: Programme | undefined;
  let field: { text: string; isOurs: boolean } | undefined;
  const settled = new Set<string | undefined>();

  function channelOf(id: string): { name?: string; place: number } {
    if (!known.has(id)) known.set(detached(id), { place: asked.indexOf(looseName(id)) });
    return known.get(id) ?? { place: -1 };
  }

  function programmeOf({ channel: id = '', ...times }: Record<string, string>): Programme | undefined {
    if (channelOf(id).place < 0 && asked.length > 0) return undefined;
    const [start, stop] = [timeOf(times.start), timeOf(times.stop)];
    if (start === undefined) unreadable ??= times.start ?? '';
    if (start === undefined || start > wanted.to || (stop ?? start) < wanted.from) return undefined;
    if (!kept.has(id) && (asked.length > 0 || kept.size < MAX_CHANNELS)) kept.set(detached(id), []);
    const programmes = kept.get(id);
    isFull ||= !programmes;
    if (!programmes || programmes.length === MAX_PROGRAMMES) return undefined;
    settled.clear();
    programmes.push({ start, stop, title: '' });
    return programmes.at(-1);
  }

  const parser = xmlParser({
    open(name, attributes) {
      if (name === 'channel') channel = channelOf(attributes.id ?? '');
      else if (name === 'programme') programme = programmeOf(attributes);
      else if (name === 'display-name' || (programme && FIELDS.has(name)))
        field = { text: '', isOurs: attributes.lang?.slice(0, 2) === wanted.language.slice(0, 2) };
    },
    text(text) {
      if (field && field.text.length < MAX_TEXT) field.text += text;
    },
    close(name) {
      const key = FIELDS.get(name);
      const text = field && (key || name === 'display-name') ? detached(field.text.slice(0, MAX_TEXT)) : undefined;
      if (text === undefined) return;
      // Of several, the first in our language is taken, or else the first.
      if (key && programme && (!programme[key] || (field?.isOurs && !settled.has(key)))) programme[key] = text;
      if (field?.isOurs) settled.add(key);
      if (!key && channel) {
        channel.name ??= text;
        if (channel.place < 0) channel.place = asked.indexOf(looseName(text));
      }
      field = undefined;
    },
  });
  for await (const text of textsOf(input)) parser.write(text);
  parser.end();

  const all = [...known].map(([id, { name, place }]) => ({
    name: name || id,
    place,
    programmes: inOrder(kept.get(id) ?? []),
  }));
  const names = printable(
    someOf(
      all.map(({ name }) => name),
      12,
    ),
    300,
  );
  const missing = wanted.channels.filter((_, at) => !all.some(({ place }) => place === at));
  if (missing.length > 0) input.warn(`the guide has no channel ${printable(missing.join(', '))}; it has ${names}`);
  if (unreadable !== undefined)
    input.warn(`programmes are left out whose start cannot be read, such as "${printable(unreadable)}"`);
  if (isFull)
    input.warn(
      `only ${MAX_CHANNELS} of the guide's ${all.length} channels are shown; choose with the setting channels`,
    );
  return all
    .filter(({ place, programmes }) => place >= 0 || programmes.length > 0)
    .sort((a, b) => a.place - b.place)
    .map(({ name, programmes }) => ({ name, programmes }));
}
