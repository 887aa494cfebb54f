// Dynamically redefinable characters, as the rows of a DRCS page hold them (EN 300 706 clause 14).
import { COLUMNS, type Frame, findPacket, isBlank } from '../model/frame.ts';
import { bitsAt } from './coding.ts';

const UNITS = 48;
const UNIT_BYTES = 20;
const DOTS_PER_BYTE = 6;

/** By mode. Each plane is a unit of its own, except in mode 3, where a line's four are together. */
const LAYOUTS = [
  { width: 12, height: 10, planes: 1, units: 1, planeStep: UNIT_BYTES, lineStep: 2 },
  { width: 12, height: 10, planes: 2, units: 2, planeStep: UNIT_BYTES, lineStep: 2 },
  { width: 12, height: 10, planes: 4, units: 4, planeStep: UNIT_BYTES, lineStep: 2 },
  { width: 6, height: 5, planes: 4, units: 1, planeStep: 1, lineStep: 4 },
];

export interface DrcsPattern {
  mode: number;
  width: number;
  /** Line by line. */
  values: Uint8Array;
}

/** Undefined if the page has no such character. Without `hasModes`, as at Level 2.5, every unit is a character of mode 0. */
export function readDrcs(subpage: Frame, character: number, hasModes: boolean): DrcsPattern | undefined {
  if (character >= UNITS) return undefined;
  const modes = hasModes ? findPacket(subpage, 28, 3) : undefined;
  const mode = modes ? bitsAt(modes.data, 18 + 4 * character, 4) : 0;
  if (mode >= LAYOUTS.length) return undefined;
  const { width, height, planes, units, planeStep, lineStep } = LAYOUTS[mode];
  const bytes = subpage.codes.subarray(COLUMNS + UNIT_BYTES * character, COLUMNS + UNIT_BYTES * (character + units));
  if (isBlank(bytes.subarray(0, UNIT_BYTES))) return undefined;
  const values = new Uint8Array(width * height);
  for (let plane = 0; plane < planes; plane++) {
    for (let at = 0; at < values.length; at += DOTS_PER_BYTE) {
      const byte = bytes[plane * planeStep + Math.floor(at / width) * lineStep + (at % width) / DOTS_PER_BYTE];
      // A byte that was lost is a space, and one past the page's end is nothing.
      if (!(byte >= 0x40)) continue;
      for (let dot = 0; dot < DOTS_PER_BYTE; dot++) values[at + dot] |= ((byte >> (5 - dot)) & 1) << plane;
    }
  }
  return { mode, width, values };
}

/** The colour of each value of a pattern's dots, from X/28/1 or M/29/1. Without either, value v is colour v. */
export function drcsColours(packet: Uint8Array | undefined, mode: number, isNormal: boolean): number[] {
  const count = mode === 1 ? 4 : 16;
  const first = (mode === 1 ? 0 : 8) + (isNormal ? count : 0);
  return Array.from({ length: count }, (_, value) => (packet ? bitsAt(packet, 18 + 5 * (first + value), 5) : value));
}
