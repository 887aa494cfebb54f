// A list of triplets as Levels 2.5 and 3.5 read it: a page's own, or an object's (EN 300 706 clauses 12.3 and 13).
import { COLUMNS } from '../model/frame.ts';
import { addressOf, IDLE_COLUMN_MODES, tripletModeOf as modeOf, type Placement, ROW_MODE } from './enhancements.ts';

/** A level as a bit. Links, definitions and choices of DRCS each have two, for the levels that they are meant for. */
export const LEVEL_BIT = { '2.5': 1, '3.5': 2 } as const;
export type LevelBit = (typeof LEVEL_BIT)[keyof typeof LEVEL_BIT];

/** Modes of column triplets that do something other than place one of the standard characters. */
export const ATTRIBUTE_MODE = {
  foreground: 0x00,
  background: 0x03,
  flash: 0x07,
  charset: 0x08,
  display: 0x0c,
  drcs: 0x0d,
  font: 0x0e,
} as const;

export const OBJECT_MODE = { screenColour: 0x00, origin: 0x10, firstInvocation: 0x11, drcsSubpage: 0x18 } as const;

/** In the order in which they are drawn. An object may invoke only those of later types. */
export const OBJECT_TYPE = { active: 0, adaptive: 1, passive: 2 } as const;

const SOURCES = [undefined, 'local', 'pop', 'gpop'] as const;

export interface ObjectName {
  source: 'local' | 'pop' | 'gpop';
  type: number;
  number: number;
}

export interface Invocation extends ObjectName {
  row: number;
  column: number;
}

/** A column triplet in its place. */
export interface Mark extends Placement {
  /** For a DRCS character, the subpage that the list had last chosen. */
  subpage: number;
}

export interface RowColour {
  row: number;
  colour: number;
  /** Whether it is for all the rows below too. */
  isOnward: boolean;
}

/** Rows and columns count from the list's own origin. */
export interface TripletList {
  marks: Mark[];
  invocations: Invocation[];
  rowColours: RowColour[];
  screenColour: number | undefined;
}

/** Triplets by their place in a page. A packet that is missing leaves a gap. */
export type Triplets = readonly (number | undefined)[];

const numberOf = (address: number, data: number): number => 128 * (address & 3) + data;

function endsList(triplet: number): boolean {
  const mode = modeOf(triplet);
  if (mode === ROW_MODE.end) return addressOf(triplet) === 63;
  return addressOf(triplet) >= COLUMNS && mode >= ROW_MODE.firstDefinition && mode <= ROW_MODE.lastDefinition;
}

class ListReader {
  readonly list: TripletList = { marks: [], invocations: [], rowColours: [], screenColour: undefined };
  private readonly level: LevelBit;
  private row = 0;
  private column = 0;
  /** Global, then normal. */
  private readonly drcsSubpages = [0, 0];
  private previous = 0;

  constructor(level: LevelBit) {
    this.level = level;
  }

  read(triplet: number): void {
    const address = addressOf(triplet);
    const mode = modeOf(triplet);
    const data = triplet >> 11;
    if (address >= COLUMNS) this.readRowTriplet(address, mode, data);
    else if (!IDLE_COLUMN_MODES.includes(mode)) {
      this.column = address;
      this.list.marks.push({ row: this.row, column: address, mode, data, subpage: this.drcsSubpages[data >> 6] });
    }
    this.previous = triplet;
  }

  private readRowTriplet(address: number, mode: number, data: number): void {
    const row = address - COLUMNS || 24;
    const type = mode - OBJECT_MODE.firstInvocation;
    if (mode === OBJECT_MODE.screenColour && data < 32) this.list.screenColour = data;
    else if (mode === ROW_MODE.fullRowColour) this.startRow(row, data);
    else if (mode === ROW_MODE.addressRowZero && address === 63) this.startRow(0, data);
    else if (mode === ROW_MODE.setPosition) {
      this.row = row;
      if (data < COLUMNS) this.column = data;
    } else if (mode === OBJECT_MODE.drcsSubpage && (data >> 4) & this.level) this.drcsSubpages[data >> 6] = data & 15;
    else if (type >= OBJECT_TYPE.active && type <= OBJECT_TYPE.passive) this.invoke(address, type, data);
  }

  private startRow(row: number, data: number): void {
    this.row = row;
    this.column = 0;
    const extent = data >> 5;
    if (extent === 0 || extent === 3) this.list.rowColours.push({ row, colour: data & 31, isOnward: extent === 3 });
  }

  private invoke(address: number, type: number, data: number): void {
    const { previous } = this;
    const source = SOURCES[(address >> 3) & 3];
    const isMoved = addressOf(previous) >= COLUMNS && modeOf(previous) === OBJECT_MODE.origin;
    const row = this.row + (isMoved ? addressOf(previous) - COLUMNS : 0);
    const column = this.column + (isMoved ? previous >> 11 : 0);
    if (source) this.list.invocations.push({ source, type, number: numberOf(address, data), row, column });
  }
}

/** A page's own list. A missing packet loses only its own triplets, as at Level 1.5. */
export function readOwnList(triplets: Triplets, level: LevelBit): TripletList {
  const reader = new ListReader(level);
  for (const triplet of triplets) {
    if (triplet === undefined) continue;
    if (endsList(triplet)) break;
    reader.read(triplet);
  }
  return reader.list;
}

/** The object whose definition is at an index, if it has that name and level. It stops at a missing packet. */
export function readObject(
  triplets: Triplets,
  index: number,
  { type, number }: ObjectName,
  level: LevelBit,
): TripletList | undefined {
  const definition = triplets[index] ?? 0;
  const address = addressOf(definition);
  if (address < COLUMNS || modeOf(definition) !== ROW_MODE.firstDefinition + type || !((address >> 3) & level))
    return undefined;
  // A damaged pointer may lead to another object.
  if (numberOf(address, definition >> 11) !== number) return undefined;
  const reader = new ListReader(level);
  for (const triplet of triplets.slice(index + 1)) {
    if (triplet === undefined || endsList(triplet)) break;
    reader.read(triplet);
  }
  return reader.list;
}
