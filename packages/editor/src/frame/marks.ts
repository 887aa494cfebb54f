// A frame's own X/26 triplets, each with the cell that it acts at, so that they can be moved, added to and merged.
// They are written again only if they have changed. Local objects, which follow them, are named by their place in the
// list, and so are renumbered.
import {
  ATTRIBUTE_MODE,
  addressOf,
  END,
  IDLE_COLUMN_MODES,
  localTriplets,
  MAX_TRIPLETS,
  MODE,
  tripletModeOf as modeOf,
  OBJECT_MODE,
  ROW_MODE,
  setEnhancementTriplets,
  TRIPLETS_PER_PACKET,
} from '@edgefax/core/internal';
import { COLUMNS, type Frame } from '@edgefax/core/pages';
import { Refused } from '../refused.ts';
import type { Position } from './area.ts';

export interface Mark extends Position {
  /** A `row` mark is a row's colour, and a `page` mark has no place. An invocation may have its origin before it. */
  kind: 'cell' | 'invocation' | 'row' | 'page';
  triplets: number[];
}

const ROW_ZERO = 63;
const LOCAL = 1;
const CHARACTER_MODES: number[] = [MODE.g1, MODE.g3AtLevel15, MODE.g0, MODE.g3, ATTRIBUTE_MODE.drcs, MODE.g2];

const dataOf = (triplet: number): number => triplet >> 11;
const tripletOf = (address: number, mode: number, data: number): number => address | (mode << 6) | (data << 11);
const rowModeOf = (triplet: number): number => (addressOf(triplet) >= COLUMNS ? modeOf(triplet) : -1);
const isInvocation = (mode: number): boolean =>
  mode >= OBJECT_MODE.firstInvocation && mode < OBJECT_MODE.firstInvocation + 3;
const isDefinition = (mode: number): boolean => mode >= ROW_MODE.firstDefinition && mode <= ROW_MODE.lastDefinition;
const isIdle = (triplet: number): boolean => IDLE_COLUMN_MODES.includes(modeOf(triplet));
const isEnd = (triplet: number): boolean => rowModeOf(triplet) === ROW_MODE.end && addressOf(triplet) === ROW_ZERO;

export function cellMark(place: Position, mode: number, data: number): Mark {
  return { row: place.row, column: place.column, kind: 'cell', triplets: [tripletOf(0, mode, data)] };
}

export const isAt = (mark: Mark, { row, column }: Position): boolean =>
  mark.kind === 'cell' && mark.row === row && mark.column === column;

export function isCharacter({ kind, triplets: [triplet] }: Mark): boolean {
  return kind === 'cell' && (modeOf(triplet) >= MODE.diacritic || CHARACTER_MODES.includes(modeOf(triplet)));
}

/** The character set that a mark chooses for the characters after it, if it does. */
export function charsetOfMark({ kind, triplets: [triplet] }: Mark): number | undefined {
  return kind === 'cell' && modeOf(triplet) === ATTRIBUTE_MODE.charset ? dataOf(triplet) : undefined;
}

function split(frame: Frame): { own: number[]; objects: number[]; firstObject: number } {
  const all = localTriplets(frame);
  const isPresent = (triplet: number | undefined): triplet is number => triplet !== undefined;
  const start = all.findIndex((triplet) => isPresent(triplet) && isDefinition(rowModeOf(triplet)));
  const own = (start < 0 ? all : all.slice(0, start)).filter(isPresent);
  const end = own.findIndex(isEnd);
  const objects = start < 0 ? [] : Array.from(all.slice(start), (triplet) => triplet ?? END);
  while (objects.length > 0 && isEnd(objects[objects.length - 1])) objects.pop();
  return { own: end < 0 ? own : own.slice(0, end), objects, firstObject: start };
}

export function marksOf(frame: Frame): Mark[] {
  const marks: Mark[] = [];
  let row = 0;
  let column = 0;
  let origin: number[] = [];
  for (const triplet of split(frame).own) {
    const address = addressOf(triplet);
    const mode = rowModeOf(triplet);
    const data = dataOf(triplet);
    if (address < COLUMNS) {
      if (!isIdle(triplet)) column = address;
      marks.push({ row, column: address, kind: 'cell', triplets: [triplet - address] });
    } else if (mode === ROW_MODE.setPosition) {
      row = address - COLUMNS || 24;
      if (data < COLUMNS) column = data;
    } else if (mode === ROW_MODE.fullRowColour || (mode === ROW_MODE.addressRowZero && address === ROW_ZERO)) {
      row = mode === ROW_MODE.fullRowColour ? address - COLUMNS || 24 : 0;
      column = 0;
      marks.push({ row, column, kind: 'row', triplets: [tripletOf(0, 0, data)] });
    } else if (isInvocation(mode)) marks.push({ row, column, kind: 'invocation', triplets: [...origin, triplet] });
    else if (mode !== OBJECT_MODE.origin) marks.push({ row, column, kind: 'page', triplets: [triplet] });
    origin = mode === OBJECT_MODE.origin ? [triplet] : [];
  }
  return marks;
}

/** Row 0 cannot be addressed without giving it a colour. */
function startOfRow(row: number, colour: number): number {
  return row === 0
    ? tripletOf(ROW_ZERO, ROW_MODE.addressRowZero, colour)
    : tripletOf(COLUMNS + (row % 24), ROW_MODE.fullRowColour, colour);
}

function tripletsOf(marks: readonly Mark[]): number[] {
  const triplets: number[] = [];
  let active: Position | undefined;
  const rank = ({ kind, column }: Mark): number => (kind === 'row' ? -1 : column);
  for (const mark of [...marks].sort((a, b) => a.row - b.row || rank(a) - rank(b))) {
    const { row, column, kind } = mark;
    const isMoved = row !== active?.row || (kind === 'invocation' && column !== active.column);
    if (kind === 'row') triplets.push(startOfRow(row, dataOf(mark.triplets[0])));
    else if (kind !== 'page' && isMoved && row > 0)
      triplets.push(tripletOf(COLUMNS + (row % 24), ROW_MODE.setPosition, column));
    else if (kind === 'cell' && isMoved) triplets.push(startOfRow(0, 0));
    if (kind !== 'row')
      triplets.push(...mark.triplets.map((triplet) => (kind === 'cell' ? triplet + column : triplet)));
    // An idle triplet leaves the column unknown, so that an invocation after it sets its own.
    if (kind !== 'page') active = { row, column: kind === 'cell' && isIdle(mark.triplets[0]) ? -1 : column };
  }
  return triplets;
}

/** A local object's number has its packet in the high four bits, and its place there in the low four. */
function renumbered(triplet: number, shift: number): number {
  const mode = rowModeOf(triplet);
  const address = addressOf(triplet);
  if (!isDefinition(mode) && !(isInvocation(mode) && ((address >> 3) & 3) === LOCAL)) return triplet;
  const number = 128 * (address & 1) + dataOf(triplet);
  const index = TRIPLETS_PER_PACKET * (number >> 4) + (number & 15) + shift;
  if (index < 0 || index >= MAX_TRIPLETS) return triplet;
  const moved = 16 * Math.floor(index / TRIPLETS_PER_PACKET) + (index % TRIPLETS_PER_PACKET);
  return tripletOf((address & ~1) | (moved >> 7), mode, moved & 127);
}

export const isSameMarks = (a: readonly Mark[], b: readonly Mark[]): boolean =>
  tripletsOf(a).join() === tripletsOf(b).join();

export const hasLocalObjects = (frame: Frame): boolean => split(frame).objects.length > 0;

export function withMarks(frame: Frame, marks: readonly Mark[]): Frame {
  if (isSameMarks(marks, marksOf(frame))) return frame;
  const { objects, firstObject } = split(frame);
  let triplets = tripletsOf(marks);
  if (objects.length > 0) {
    const shift = triplets.length + 1 - firstObject;
    triplets = [...triplets, END, ...objects].map((triplet) => renumbered(triplet, shift));
  }
  if (triplets.length > MAX_TRIPLETS)
    throw new Refused('This subpage has no room for more accents or Level 2.5 detail: its X/26 packets are full.');
  const result = { ...frame };
  setEnhancementTriplets(result, triplets);
  return result;
}
