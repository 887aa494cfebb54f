import * as z from 'zod/mini';
import { printable } from '../../../model/warnings.ts';
import { instant, maybe, maybeNumber, maybeText, replyOf, shape } from '../../data/reply.ts';
import { reader } from '../../reader.ts';
import { list } from '../../settings.ts';
import { isoOf } from '../../time.ts';

const entity = z.object({
  entity_id: z.string(),
  state: shape(z.union([z.string(), z.number()]), String),
  last_updated: maybe(instant),
  attributes: maybe(
    z.object({
      friendly_name: maybeText,
      unit_of_measurement: maybeText,
      temperature_unit: maybeText,
      device_class: maybeText,
      hidden: maybe(z.boolean()),
      current_temperature: maybeNumber,
      temperature: maybeNumber,
      next_rising: maybe(instant),
      next_setting: maybe(instant),
    }),
  ),
});
type Entity = z.output<typeof entity>;

/** The kinds that are shown unasked, in order, with their headings. People, their devices and locks are not among them. */
const USUAL: Record<string, string> = {
  climate: 'Heating',
  weather: 'Outside',
  sun: 'Outside',
  sensor: 'Readings',
  binary_sensor: 'Sensors',
  cover: 'Doors and blinds',
  light: 'Lights',
  switch: 'Switches',
  fan: 'Switches',
  group: 'Groups',
};
/** What off and on mean for some kinds of binary sensor. */
const STATES: [RegExp, string[]][] = [
  [/^(door|window|garage_door|opening)$/, ['Closed', 'Open']],
  [/^(motion|occupancy|smoke|gas)$/, ['Clear', 'Detected']],
  [/^moisture$/, ['Dry', 'Wet']],
];

const domainOf = ({ entity_id }: Entity): string => entity_id.split('.')[0];
/** A group of people has a place as its state, and a phone has sensors for where it is. */
const isWhereabouts = ({ entity_id: id, state }: Entity): boolean =>
  id.startsWith('group.')
    ? !/^(on|off|open|closed|unknown|unavailable)$/.test(state)
    : /location|_b?ssid$|wifi_connection/.test(id);
const inWords = (name: string): string => name.replaceAll('_', ' ').replace(/^./, (first) => first.toUpperCase());

function valuesOf(each: Entity) {
  const { entity_id: id, state, attributes } = each;
  const own: Partial<NonNullable<Entity['attributes']>> = attributes ?? {};
  const domain = domainOf(each);
  // Without a unit, it may be a version or a telephone number.
  const isNumber = own.unit_of_measurement !== undefined && state.trim() !== '' && Number.isFinite(Number(state));
  const words = STATES.find(([kinds]) => kinds.test(own.device_class ?? ''))?.[1][['off', 'on'].indexOf(state)];
  const sun = state === 'below_horizon' ? own.next_rising : own.next_setting;
  return {
    id,
    domain,
    name: own.friendly_name ?? inWords(id.slice(domain.length + 1)),
    state,
    words: words ?? (/^[a-z_]+$/.test(state) ? inWords(state) : state),
    value: isNumber ? Number(state) : undefined,
    digits: Math.min(/\.(\d+)$/.exec(state)?.[1].length ?? 0, Math.abs(Number(state)) < 1 ? 4 : 3),
    isTime: /^\d{4}-\d\d-\d\dT/.test(state),
    unit: own.unit_of_measurement ?? own.temperature_unit,
    temperature: domain === 'weather' ? own.temperature : own.current_temperature,
    target: domain === 'weather' ? undefined : own.temperature,
    nextChange: sun && isoOf(sun),
  };
}

export const home = reader({
  summary: 'Readings from round the house',
  from: 'states from Home Assistant',
  settings: z.object({
    entities: list('ids or kinds, in order, such as sensor.hall,light; all but people unless given'),
  }),
  read: (input) => replyOf(input, 'states from Home Assistant', [z.array(entity), shape(entity, (one) => [one])]),
  values(parts, { settings, warn }) {
    const all = parts.flat();
    const matching = (name: string): Entity[] =>
      all.filter((each) => each.entity_id === name || domainOf(each) === name);
    for (const name of settings.entities)
      if (matching(name).length === 0) warn(`there is no entity ${printable(name)}`);
    const usual = Object.keys(USUAL)
      .flatMap(matching)
      .filter((each) => !each.attributes?.hidden && !isWhereabouts(each));
    const chosen = settings.entities.length > 0 ? [...new Set(settings.entities.flatMap(matching))] : usual;
    const time = chosen.reduce((latest, { last_updated = 0 }) => Math.max(latest, last_updated), 0);
    return {
      time: time ? isoOf(time) : undefined,
      entities: chosen.map((each) => ({ ...valuesOf(each), kind: chosen === usual ? USUAL[domainOf(each)] : '' })),
    };
  },
});
