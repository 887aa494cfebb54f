// X/26: characters placed over the Level 1 page (EN 300 706 clause 12.3).
import { COLUMNS, type Frame, setPacket } from '../model/frame.ts';
import { codesOfTriplets, TRIPLETS_PER_PACKET, tripletsOf } from './coding.ts';

/** Modes of triplets with a column address. */
export const MODE = { g1: 0x01, g3AtLevel15: 0x02, g0: 0x09, g3: 0x0b, g2: 0x0f, diacritic: 0x10 } as const;

/** PDC and the reserved modes, which do not even move the position. */
export const IDLE_COLUMN_MODES = [0x04, 0x05, 0x06, 0x0a];

/** Modes of triplets with a row address. */
export const ROW_MODE = {
  fullRowColour: 0x01,
  setPosition: 0x04,
  addressRowZero: 0x07,
  firstDefinition: 0x15,
  lastDefinition: 0x17,
  end: 0x1f,
};
export const END = 63 | (ROW_MODE.end << 6) | (0x7f << 11);
export const MAX_TRIPLETS = 16 * TRIPLETS_PER_PACKET;

export const addressOf = (triplet: number): number => triplet & 63;
export const tripletModeOf = (triplet: number): number => (triplet >> 6) & 31;

export interface Placement {
  row: number;
  column: number;
  mode: number;
  data: number;
}

/** A frame's X/26 triplets, in order, without the terminators that pad the last packet. */
export function enhancementTriplets(frame: Frame): number[] {
  const triplets = frame.packets.filter(({ row }) => row === 26).flatMap(({ data }) => tripletsOf(data));
  while (triplets.length > 0 && (triplets[triplets.length - 1] & 0x7ff) === (END & 0x7ff)) triplets.pop();
  return triplets;
}

export function setEnhancementTriplets(frame: Frame, triplets: readonly number[]): void {
  frame.packets = frame.packets.filter(({ row }) => row !== 26);
  if (triplets.length === 0) return;
  for (let first = 0; first <= triplets.length && first < MAX_TRIPLETS; first += TRIPLETS_PER_PACKET) {
    const chunk = Array.from({ length: TRIPLETS_PER_PACKET }, (_, index) => triplets[first + index] ?? END);
    setPacket(frame, 26, codesOfTriplets(first / TRIPLETS_PER_PACKET, chunk));
  }
}

/** The column triplets that apply to the page itself, each with its row. Object definitions end the list. */
export function placementsOf(frame: Frame): Placement[] {
  const placements: Placement[] = [];
  let row = 0;
  for (const triplet of enhancementTriplets(frame)) {
    const address = triplet & 63;
    const mode = (triplet >> 6) & 31;
    const data = triplet >> 11;
    if (address < COLUMNS) placements.push({ row, column: address, mode, data });
    else if (mode === ROW_MODE.setPosition || mode === ROW_MODE.fullRowColour) row = address - COLUMNS || 24;
    else if (mode === ROW_MODE.addressRowZero && address === 63) row = 0;
    else if (mode === ROW_MODE.end || (mode >= ROW_MODE.firstDefinition && mode <= ROW_MODE.lastDefinition)) break;
  }
  return placements;
}

/** Gives a frame X/26 packets that place these characters. Returns those for which there was no room. */
export function placeCharacters<T extends Placement>(frame: Frame, placements: T[]): T[] {
  // Rows must rise through the whole list, so packets that an editor made cannot safely be added to.
  if (placements.length === 0 || frame.packets.some(({ row }) => row === 26)) return placements;
  const ordered = [...placements].sort((a, b) => a.row - b.row || a.column - b.column);
  const triplets: number[] = [];
  let current = -1;
  let placed = 0;
  for (const { row, column, mode, data } of ordered) {
    if (triplets.length + 3 > MAX_TRIPLETS) break;
    if (row !== current) {
      triplets.push(
        row === 0 ? 63 | (ROW_MODE.addressRowZero << 6) : (COLUMNS + (row % 24)) | (ROW_MODE.setPosition << 6),
      );
    }
    current = row;
    triplets.push(column | (mode << 6) | (data << 11));
    placed++;
  }
  setEnhancementTriplets(frame, triplets);
  return ordered.slice(placed);
}

const isCharacter = (mode: number): boolean => mode >= MODE.g2 || Object.values<number>(MODE).includes(mode);

/**
 * Takes away the characters that X/26 puts on some cells, and puts others. Returns those that could not be put, as on a
 * page of Level 2.5: its objects are found by their place in the list, so there no triplet may move.
 */
export function replacePlacements(frame: Frame, cells: ReadonlySet<number>, added: Placement[]): Placement[] {
  const [triplets, placements] = [enhancementTriplets(frame), placementsOf(frame)];
  const isGone = (each?: Placement): boolean =>
    !!each && isCharacter(each.mode) && cells.has(each.row * COLUMNS + each.column);
  if (added.length === 0 && !placements.some(isGone)) return [];
  const isPlain = triplets.every((each) => addressOf(each) < COLUMNS || tripletModeOf(each) === ROW_MODE.setPosition);
  if (isPlain) {
    setEnhancementTriplets(frame, []);
    return placeCharacters(frame, [...placements.filter((each) => !isGone(each)), ...added]);
  }
  let next = 0;
  const idle = (each: number): number =>
    addressOf(each) < COLUMNS && isGone(placements[next++]) ? addressOf(each) | (IDLE_COLUMN_MODES[0] << 6) : each;
  setEnhancementTriplets(frame, triplets.map(idle));
  return added;
}
