// Where objects are defined: in a page's own X/26, or on a POP or GPOP page (EN 300 706 clauses 10.5 and 13).
import { designationOf, type Frame, findPacket, isBlank, ROWS, rowOf } from '../model/frame.ts';
import { bitsAt, TRIPLETS_PER_PACKET, tripletsOf } from './coding.ts';
import type { ObjectName, Triplets } from './triplet-list.ts';

/** Pointers count from the start of this row. */
const FIRST_OBJECT_ROW = 3;
const LAST_POINTER_ROW = 4;
const NO_POINTER = 511;

const GAP: Triplets = new Array(TRIPLETS_PER_PACKET).fill(undefined);

/** A row of a data page. One that was never sent is blank. */
export function sentRow(frame: Frame, row: number): Uint8Array | undefined {
  const codes = row === ROWS ? findPacket(frame, ROWS, 0)?.data : rowOf(frame.codes, row);
  return codes && !isBlank(codes) ? codes : undefined;
}

/** A frame's X/26 triplets, each in the place that its packet's designation gives it. */
export function localTriplets(frame: Frame): Triplets {
  const packets: Triplets[] = [];
  for (const packet of frame.packets) if (packet.row === 26) packets[designationOf(packet)] = tripletsOf(packet.data);
  return Array.from(packets).flatMap((triplets) => triplets ?? GAP);
}

/** Where a local object's definition is among `localTriplets`. */
export function localIndex({ number }: ObjectName): number | undefined {
  return (number & 15) < TRIPLETS_PER_PACKET ? TRIPLETS_PER_PACKET * (number >> 4) + (number & 15) : undefined;
}

const holdsPointers = (codes: Uint8Array, row: number): boolean => row <= LAST_POINTER_ROW && (codes[0] & 1) === 1;

/** The triplets of one subpage of a POP or GPOP, as its pointers count them. */
export function publicTriplets(subpage: Frame): Triplets {
  const rows = Array.from({ length: ROWS + 1 - FIRST_OBJECT_ROW }, (_, index) => FIRST_OBJECT_ROW + index);
  const inRows = rows.flatMap((row) => {
    const codes = sentRow(subpage, row);
    return codes && !holdsPointers(codes, row) ? tripletsOf(codes) : GAP;
  });
  return [...inRows, ...localTriplets(subpage)];
}

/** Where an object's definition is among its subpage's `publicTriplets`. */
export function publicIndex(subpage: Frame, { type, number }: ObjectName): number | undefined {
  const row = 1 + (number >> 7);
  const codes = sentRow(subpage, row);
  if (!codes || !holdsPointers(codes, row)) return undefined;
  const triplet = 1 + 3 * ((number >> 5) & 3) + type;
  const pointer = bitsAt(codes, 18 * triplet + 9 * ((number >> 4) & 1), 9);
  return pointer === NO_POINTER ? undefined : pointer;
}
