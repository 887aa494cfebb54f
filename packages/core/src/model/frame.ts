import type { Viewdata } from './viewdata.ts';

/** Rows in a frame, from the header in row 0 to the Fastext prompts in row 24. */
export const ROWS = 25;
/** Cells in a row. */
export const COLUMNS = 40;
export const CELLS = ROWS * COLUMNS;
export const SPACE = 0x20;

/** The page header's control bits C4 to C11, in that order. */
export const FLAGS = [
  'erase',
  'newsflash',
  'subtitle',
  'suppressHeader',
  'update',
  'outOfSequence',
  'inhibitDisplay',
  'serial',
] as const;
/** One of the page header's control bits. */
export type Flag = (typeof FLAGS)[number];

/** Fastext links in their order on air. The fifth has no key on most remote controls. */
export const LINK_NAMES = ['red', 'green', 'yellow', 'cyan', 'next', 'index'] as const;
/** Page numbers in the order of `LINK_NAMES`, with null for a key that leads nowhere. */
export type Links = (string | null)[];

/** How long a frame of a carousel stays: in seconds, or in cycles of its magazine. */
export interface Cycle {
  length: number;
  unit: 'seconds' | 'cycles';
}

/** A screen has no magazine cycle to count, so a cycle is taken to be as long as one on a large service. */
const SECONDS_PER_CYCLE = 8;

/** How long a frame stays on a screen. */
export function cycleSeconds({ length, unit }: Cycle): number {
  return Math.max(1, length) * (unit === 'cycles' ? SECONDS_PER_CYCLE : 1);
}

/**
 * A packet beyond the 25 displayed rows: row 25, X/26, X/27, X/28 or M/29. `data` is 40 seven-bit codes, free of
 * error protection. From row 26 on, each code is 0x40 plus a nibble or six bits of a triplet, the designation first.
 */
export interface ExtraPacket {
  row: number;
  data: Uint8Array;
}

/** Cells that lead to a page, as the archive has them. Teletext itself has no such thing, so they are not broadcast. */
export interface Anchor {
  row: number;
  column: number;
  width: number;
  page: string;
  frame?: number;
}

/** A teletext subpage, or a viewdata frame. */
export interface Frame {
  /** From 1. A page's numbers may have gaps. */
  number: number;
  /** 25 rows of 40 seven-bit codes. */
  codes: Uint8Array;
  /** 8 × region + national option, as in EN 300 706 table 32. */
  charset: number;
  /** In the order of `FLAGS`. */
  flags: Flag[];
  /** False keeps the frame off the air. */
  transmit: boolean;
  /** Six page numbers, in the order of `LINK_NAMES`. */
  links: Links;
  cycle: Cycle;
  /** Page function: 0 is an ordinary page, 2-3 objects, 4-5 downloaded characters, 6 and up tables. */
  function: number;
  /** How rows 1-25 are protected on air: 0 parity, 1 none, 2 triplets, 3 Hamming 8/4, 4 mixed groups, 5 per packet. */
  coding: number;
  description: string;
  /** Ordered by row, then designation. */
  packets: ExtraPacket[];
  /** Its subcode on air while it is its page's only frame, if not 0000: a time for an alarm, or where links lead. */
  subcode?: number;
  anchors?: Anchor[];
  /** Where the frame came from Telstar: the fields that `codes` were drawn from. */
  viewdata?: Viewdata;
}

/** A blank frame, with any given fields in place of the defaults. */
export function createFrame(fields: Partial<Frame> = {}): Frame {
  return {
    number: 1,
    codes: fields.codes ?? new Uint8Array(CELLS).fill(SPACE),
    charset: 0,
    flags: [],
    transmit: true,
    links: LINK_NAMES.map(() => null),
    cycle: { length: 8, unit: 'seconds' },
    function: 0,
    coding: 0,
    description: '',
    packets: [],
    ...fields,
  };
}

/** The bits that a subcode has. */
export const SUBCODE_BITS = 0x3f7f;

/** A frame that is one of several, and so is numbered on air by its place. */
export function withoutSubcode(frame: Frame): Frame {
  const { subcode, ...rest } = frame;
  return rest;
}

/** A view of one row's 40 codes. */
export function rowOf(codes: Uint8Array, row: number): Uint8Array {
  return codes.subarray(row * COLUMNS, (row + 1) * COLUMNS);
}

export function isBlank(codes: Uint8Array): boolean {
  return codes.every((code) => code === SPACE);
}

export function designationOf(packet: ExtraPacket): number {
  return packet.row === 25 ? 0 : packet.data[0] & 15;
}

export function findPacket(frame: Frame, row: number, designation: number): ExtraPacket | undefined {
  return frame.packets.find((packet) => packet.row === row && designationOf(packet) === designation);
}

/** Adds a packet in its place, replacing any of the same row and designation, as a decoder would. */
export function setPacket(frame: Frame, row: number, data: Uint8Array): void {
  const packet = { row, data: row === 25 ? data : data.map((code) => 0x40 | (code & 0x3f)) };
  const replaced = findPacket(frame, row, designationOf(packet));
  frame.packets = [...frame.packets.filter((other) => other !== replaced), packet].sort(
    (a, b) => a.row - b.row || designationOf(a) - designationOf(b),
  );
}

/** Flags as a bit field, C4 lowest. */
export function flagBits(flags: readonly Flag[]): number {
  return flags.reduce((bits, flag) => bits | (1 << FLAGS.indexOf(flag)), 0);
}

export function flagsOf(bits: number): Flag[] {
  return FLAGS.filter((_, bit) => bits & (1 << bit));
}
