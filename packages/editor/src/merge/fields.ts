// Merging all of a subpage but its cells.
import { designationOf, type Extension, readExtension, writeExtension } from '@edgefax/core/internal';
import { type ExtraPacket, FLAGS, type Frame, LINK_NAMES } from '@edgefax/core/pages';
import { extensionOf } from '../frame/extension.ts';
import { type ClashResolver, changedSide, mapThree, type Three } from './clash.ts';

type Pick = <T>(what: string, values: Three<T>) => T;

const NAMES = {
  charset: 'character set',
  transmit: 'whether it is broadcast',
  cycle: 'time',
  function: 'page function',
  coding: 'coding',
  description: 'description',
  subcode: 'subcode',
  anchors: 'anchors',
} as const;

function wordsFor(value: unknown): string {
  if (value === undefined || value === null || value === '') return 'none';
  if (typeof value !== 'object') return String(value);
  return 'unit' in value ? Object.values(value).join(' ') : 'changed';
}

export function picker(name: string, frames: Three<Frame>, resolve: ClashResolver): Pick {
  return (what, values) => {
    const { mine, theirs } = frames;
    const side =
      changedSide(values) ??
      resolve({ name: `${name}, ${what}`, mine, theirs, cells: [], values: mapThree(values, wordsFor) });
    return values[side];
  };
}

function mergeExtension(pick: Pick, three: Three<Extension>): Uint8Array {
  const merged = { ...three.base };
  for (const key of Object.keys(merged) as (keyof Extension)[]) {
    if (key !== 'palette')
      merged[key] = pick(
        `Level 2.5 ${key}`,
        mapThree(three, (each) => each[key]),
      );
  }
  merged.palette = merged.palette.map((_, entry) =>
    pick(
      `colour ${16 + entry}`,
      mapThree(three, ({ palette }) => palette[entry]),
    ),
  );
  return writeExtension(0, merged);
}

/** All but X/26, which goes with the cells. */
function mergePackets(pick: Pick, frames: Three<Frame>): ExtraPacket[] {
  const keyOf = (packet: ExtraPacket): number => 16 * packet.row + designationOf(packet);
  const all = Object.values(frames).flatMap(({ packets }: Frame) => packets.filter(({ row }) => row !== 26));
  return [...new Set(all.map(keyOf))].flatMap((key) => {
    const row = key >> 4;
    const { base, mine, theirs } = mapThree(frames, ({ packets }) => packets.find((each) => keyOf(each) === key)?.data);
    const data =
      key === 16 * 28 && mine && theirs && !changedSide({ base, mine, theirs })
        ? mergeExtension(pick, {
            base: extensionOf(frames.base),
            mine: readExtension(mine),
            theirs: readExtension(theirs),
          })
        : pick(`packet ${row}/${key & 15}`, { base, mine, theirs });
    return data ? [{ row, data }] : [];
  });
}

function mergeViewdata(pick: Pick, frames: Three<Frame>): Frame['viewdata'] {
  const { base, mine, theirs } = mapThree(frames, ({ viewdata }) => viewdata);
  if (!base || !mine || !theirs) return pick('viewdata fields', { base, mine, theirs });
  const entries = (Object.keys(theirs) as (keyof typeof theirs)[]).map((key) => {
    const values = mapThree({ base, mine, theirs }, (each) => each[key]);
    // These are made again from the merged cells.
    const isDrawing = key === 'title' || key === 'content' || key === 'footer';
    return [key, isDrawing ? theirs[key] : pick(key, values)];
  });
  return Object.fromEntries(entries);
}

/** It has their codes and number, and no X/26. */
export function mergeFields(pick: Pick, frames: Three<Frame>): Frame {
  const field = <T>(what: string, read: (frame: Frame) => T): T => pick(what, mapThree(frames, read));
  const simple = Object.entries(NAMES).map(([key, what]) => [key, field(what, (frame) => frame[key as keyof Frame])]);
  return {
    ...frames.theirs,
    ...Object.fromEntries(simple),
    flags: FLAGS.filter((flag) => field(flag, ({ flags }) => flags.includes(flag))),
    links: LINK_NAMES.map((key, index) => field(`${key} link`, ({ links }) => links[index])),
    packets: mergePackets(pick, frames),
    viewdata: mergeViewdata(pick, frames),
  };
}
