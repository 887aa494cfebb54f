// From the transmissions in a capture to pages.
import { createFrame, type Frame, findPacket, flagsOf, isBlank, rowOf, setPacket } from '../../model/frame.ts';
import { LIMITS } from '../../model/limits.ts';
import { comparePageIds, type Page } from '../../model/page.ts';
import { CODING, codingOfRow, unprotect } from '../../packets/coding.ts';
import { isDataFunction } from '../../packets/encode.ts';
import { impliedExtension, readExtension } from '../../packets/extension.ts';
import { isExactNibble, unham } from '../../packets/hamming.ts';
import { C4_ERASE, frameOfSubcode, HEADER_COLUMN } from '../../packets/header.ts';
import { arePlainLinks, linkedPages, readLinkPacket } from '../../packets/links.ts';
import { hex, packetsIn } from '../../packets/packet.ts';
import { Assembler, slotOf, type Transmission } from './assemble.ts';
import { type Copy, commonest, flickers, vote } from './vote.ts';

export interface Recovered {
  pages: Page[];
  /** Packets in which Hamming coding repaired every wrong bit. */
  corrected: number;
  /** Packets with something beyond repair. */
  damaged: number;
}

const EXTENSION = slotOf(28, 0);
const LINKS = slotOf(27, 0);

/** Pages that the standard gives a coding by their number: MOT, MIP and the TOP table. */
function codingOf({ header, packets }: Transmission): number {
  const extension = packets.get(EXTENSION);
  if (extension) return readExtension(unprotect(extension, CODING.triplets).codes).coding;
  return (header.page & 0xff) >= 0xfd || header.page === 0x1f0 ? CODING.nibbles : CODING.parity;
}

function copyOf(transmission: Transmission, coding: number): Copy {
  const copy: Copy = new Map();
  for (const [slot, data] of transmission.packets) {
    const packet = unprotect(data, slot === 0 ? CODING.parity : codingOfRow(slot >> 4, slot & 15, coding));
    // Neither the header's control bytes nor the page's check word are coded like the rest of their packet.
    if (slot === 0) {
      packet.damaged = packet.damaged.filter((column) => column >= HEADER_COLUMN);
      packet.codes.fill(0x20, 0, HEADER_COLUMN);
    } else if (slot === LINKS) {
      packet.damaged = packet.damaged.filter((column) => column < 38);
      packet.corrected = data.subarray(0, 38).some((byte) => !isExactNibble(byte));
      packet.codes.fill(0x40, 38);
    }
    copy.set(slot, packet);
  }
  return copy;
}

/** Where nothing is damaged, what a television would end up holding: the last edition. */
function latest(transmissions: Transmission[], copies: Copy[]): Map<number, Uint8Array> {
  const result = new Map<number, Uint8Array>();
  for (const [index, { header, closed }] of transmissions.entries()) {
    if (header.flags & C4_ERASE && closed) result.clear();
    for (const [slot, { codes }] of copies[index]) result.set(slot, codes);
  }
  return result;
}

function frameOf(packets: Map<number, Uint8Array>, transmissions: Transmission[], magazineDefault?: Uint8Array): Frame {
  const headers = transmissions.map(({ header }) => header);
  const frame = createFrame({
    flags: flagsOf(commonest(headers.map(({ flags }) => flags))),
    charset: commonest(headers.map(({ option }) => option)),
    coding: commonest(transmissions.map(codingOf)),
  });
  for (const [slot, codes] of packets) {
    const row = slot >> 4;
    if (row < 25) rowOf(frame.codes, row).set(codes);
    else if (row > 25 || !isBlank(codes)) setPacket(frame, row, codes);
  }
  const links = findPacket(frame, 27, 0);
  const extension = findPacket(frame, 28, 0);
  const defaults = extension?.data ?? (magazineDefault && unprotect(magazineDefault, CODING.triplets).codes);
  if (defaults) frame.charset |= readExtension(defaults).charset & ~7;
  if (extension) frame.function = readExtension(extension.data).function;
  const read = links && readLinkPacket(links.data, headers[0].page >> 8);
  if (read) frame.links = linkedPages(read.links);
  // Packets that the encoder would make again from the frame's own fields are not kept twice.
  const implied = [
    read && arePlainLinks(read) && links,
    extension?.data.join() === impliedExtension(frame)?.join() && extension,
  ];
  frame.packets = frame.packets.filter((packet) => !implied.includes(packet));
  return frame;
}

/** Subcodes give frame numbers where they count a carousel. Others, such as times of day, only give the order. */
function numberFrames(frames: [subcode: number, frame: Frame][]): Frame[] {
  frames.sort(([a], [b]) => a - b);
  const numbers = frames.map(([subcode, frame]) =>
    isDataFunction(frame.function) ? (subcode & 15) + 1 : (frameOfSubcode(subcode) ?? 0),
  );
  const highest = Math.min(LIMITS.framesPerPage, Math.max(79, 2 * frames.length));
  const isCounted =
    new Set(numbers).size === numbers.length && numbers.every((number) => number >= 1 && number <= highest);
  return frames
    .map(([, frame], index) => ({ ...frame, number: isCounted ? numbers[index] : index + 1 }))
    .sort((a, b) => a.number - b.number);
}

/** The pages in a T42 stream. */
export function recoverPages(stream: Uint8Array): Recovered {
  const assembler = new Assembler();
  const counts = { corrected: 0, damaged: 0 };
  for (const packet of packetsIn(stream)) {
    const control = packet.subarray(0, unham(packet[0]) >> 3 === 0 && unham(packet[1]) === 0 ? 10 : 2);
    if (control.every((byte) => unham(byte) >= 0) && !control.every(isExactNibble)) counts.corrected++;
    assembler.add(packet);
  }
  counts.damaged = assembler.lost;

  const subpages = new Map<number, { transmissions: Transmission[]; copies: Copy[] }>();
  for (const transmission of assembler.transmissions) {
    const key = transmission.header.page * 0x10000 + transmission.header.subcode;
    const subpage = subpages.get(key) ?? { transmissions: [], copies: [] };
    subpages.set(key, subpage);
    subpage.transmissions.push(transmission);
  }
  for (const subpage of subpages.values()) {
    const coding = commonest(subpage.transmissions.map(codingOf));
    subpage.copies = subpage.transmissions.map((transmission) => copyOf(transmission, coding));
    for (const packet of subpage.copies.flatMap((copy) => [...copy.values()])) {
      if (packet.damaged.length > 0) counts.damaged++;
      else if (packet.corrected) counts.corrected++;
    }
  }

  const pages = new Map<string, [number, Frame][]>();
  for (const { transmissions, copies } of subpages.values()) {
    const { page, subcode } = transmissions[0].header;
    const packets =
      counts.damaged + counts.corrected === 0 && !flickers(copies) ? latest(transmissions, copies) : vote(copies);
    const frames = pages.get(hex(page, 3)) ?? [];
    frames.push([subcode, frameOf(packets, transmissions, assembler.magazineDefaults.get(page >> 8))]);
    pages.set(hex(page, 3), frames);
  }
  const numbered = [...pages].map(([id, frames]) => ({ id, frames: numberFrames(frames) }));
  return { pages: numbered.sort((a, b) => comparePageIds(a.id, b.id)), ...counts };
}
