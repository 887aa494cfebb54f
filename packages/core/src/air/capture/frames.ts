// From what was kept of a subpage to its frame.
import { FIXED_COLOURS } from '../../display/enhanced/colour-map.ts';
import {
  createFrame,
  type ExtraPacket,
  type Frame,
  findPacket,
  flagsOf,
  isBlank,
  ROWS,
  rowOf,
  setPacket,
} from '../../model/frame.ts';
import { LIMITS } from '../../model/limits.ts';
import { isDataFunction } from '../../packets/encode.ts';
import {
  DEFAULT_EXTENSION,
  declaredCharsets,
  impliedExtension,
  readExtension,
  writeExtension,
} from '../../packets/extension.ts';
import { frameOfSubcode } from '../../packets/header.ts';
import { arePlainLinks, linkedPages, readLinkPacket } from '../../packets/links.ts';
import { type ParsedCopy, parseCopy } from './readings.ts';
import type { Subpage } from './subpage.ts';
import { rowOfSlot, type Transmission } from './transmission.ts';
import { DAMAGED, declaredCoding, usualCoding } from './unprotect.ts';
import { commonest, latestEdition, overrules } from './vote.ts';

function mostly({ copies }: Subpage, pick: (transmission: Transmission) => number): number {
  return commonest(copies.map(({ transmission, count }) => [pick(transmission), count]));
}

function codingOf(subpage: Subpage): number {
  return mostly(subpage, (transmission) => declaredCoding(transmission) ?? usualCoding(subpage.page));
}

export function parsedCopiesOf(subpage: Subpage, coding = codingOf(subpage)): ParsedCopy[] {
  return subpage.copies.map(({ transmission, count }) => parseCopy(transmission, count, coding));
}

/** In X/28/0 and X/28/4 every value means something, so a triplet that no copy has whole is given the usual one. */
function withLostAsUsual(
  codes: Uint8Array,
  slot: number,
  copies: ParsedCopy[],
  { charset, coding }: Frame,
): Uint8Array {
  const designation = slot & 15;
  const readings = copies.flatMap((copy) => copy.readings.get(slot) ?? []);
  if ((designation !== 0 && designation !== 4) || readings.length === 0) return codes;
  const palette = designation === 0 ? DEFAULT_EXTENSION.palette : FIXED_COLOURS;
  const usual = writeExtension(designation, { ...DEFAULT_EXTENSION, charset, coding, palette });
  return codes.map((code, column) =>
    readings.every((reading) => reading.codes[column] & DAMAGED) ? usual[column] : code,
  );
}

/** A frame keeps its magazine's M/29, so that it looks the same wherever it goes: that of its own time, or else the last. */
export function frameOf(
  subpage: Subpage,
  lastMagazinePackets: readonly ExtraPacket[],
  dropsLines: boolean,
): { frame: Frame; isOverruled: boolean } {
  const coding = codingOf(subpage);
  const frame = createFrame({
    flags: flagsOf(mostly(subpage, ({ header }) => header.flags)),
    charset: mostly(subpage, ({ header }) => header.option),
    coding,
  });
  const earlier = subpage.earlier && parseCopy(subpage.earlier, 1, coding);
  const copies = parsedCopiesOf(subpage, coding);
  const edition = latestEdition(copies, earlier, dropsLines);
  for (const [slot, codes] of edition) {
    const row = rowOfSlot(slot);
    if (row < ROWS) rowOf(frame.codes, row).set(codes);
    else if (row === 28) setPacket(frame, row, withLostAsUsual(codes, slot, copies, frame));
    else if (row > ROWS || !isBlank(codes)) setPacket(frame, row, codes.slice());
  }
  for (const { row, data } of [...lastMagazinePackets, ...subpage.magazinePackets]) setPacket(frame, row, data);
  const links = findPacket(frame, 27, 0);
  const extension = findPacket(frame, 28, 0);
  frame.charset |= (declaredCharsets(frame)?.charset ?? 0) & ~7;
  if (extension) frame.function = readExtension(extension.data).function;
  const read = links && readLinkPacket(links.data, subpage.page >> 8);
  if (read) frame.links = linkedPages(read.links);
  // Packets that the encoder would make again from the frame's own fields are not kept twice.
  const others = frame.packets.filter((packet) => packet !== extension);
  const implied = [
    read && arePlainLinks(read) && links,
    extension && extension.data.join() === impliedExtension({ ...frame, packets: others })?.join() && extension,
  ];
  frame.packets = frame.packets.filter((packet) => !implied.includes(packet));
  return { frame, isOverruled: overrules(edition, copies) };
}

/** Subcodes give frame numbers where they count a carousel. Others, such as times of day, only give the order. */
export function numberFrames(frames: [subcode: number, frame: Frame][]): Frame[] {
  frames.sort(([a], [b]) => a - b);
  const numbers = frames.map(([subcode, frame]) =>
    isDataFunction(frame.function) ? (subcode & 15) + 1 : (frameOfSubcode(subcode) ?? 0),
  );
  const highest = Math.min(LIMITS.framesPerPage, Math.max(79, 2 * frames.length));
  const isCounted =
    new Set(numbers).size === numbers.length && numbers.every((number) => number >= 1 && number <= highest);
  const [[subcode, only]] = frames;
  if (frames.length === 1 && subcode > 0 && !isDataFunction(only.function)) only.subcode = subcode;
  return frames
    .map(([, frame], index) => ({ ...frame, number: isCounted ? numbers[index] : index + 1 }))
    .sort((a, b) => a.number - b.number);
}
