// From a stream of packets to the separate transmissions of pages in it, by EN 300 706 clause 7.2.1.

import { isExactNibble, unham } from '../../packets/hamming.ts';
import { C11_SERIAL, HEADER_TEXT_OFFSET, readHeader } from '../../packets/header.ts';
import { isPadding, magazineOf, NO_PAGE, rowNumberOf } from '../../packets/packet.ts';
import { intrusionIn, settleRepeats } from './repeats.ts';
import type { PacketSink } from './sink.ts';
import { GAP, SLOTS, slotOf, Transmission } from './transmission.ts';

/** Twice the packets that a page can have, so there is always room once its repeats are settled. */
const CAPACITY = 160;
/** A header that a recorder left out leaves no trace. That is believed once this many pages seem to have run on. */
const PAGES_OF_A_LOSSY_RECORDING = 3;

export interface AssemblerEvents {
  /** The transmission is used again afterwards, so whatever is to be kept must be copied. */
  transmission(transmission: Transmission): void;
  /** An M/29, which belongs to a magazine and to no page. `data` is as short-lived. */
  magazinePacket(magazine: number, data: Uint8Array): void;
}

/** The page that a magazine is sending. */
class OpenPage {
  readonly transmission = new Transmission(CAPACITY);
  isOpen = false;
  hasRepeats = false;
  readonly seen = new Uint8Array(SLOTS);
  /** The `GAP` of its next packet. */
  gap: number = GAP.none;
}

function areExact(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (!isExactNibble(bytes[at])) return false;
  return true;
}

export class Assembler implements PacketSink {
  /** Packets that carried something. */
  packets = 0;
  /** Packets whose address, designation or header was beyond repair. */
  lost = 0;
  /** Packets whose address or header had to be corrected. */
  corrected = 0;
  /** Transmissions that ran on into another page's rows. */
  overruns = 0;
  private readonly magazines = Array.from({ length: 8 }, () => new OpenPage());
  private readonly intruded = new Set<number>();
  private readonly events: AssemblerEvents;
  private viewed: { bytes: Uint8Array; view: DataView } | undefined;

  constructor(events: AssemblerEvents) {
    this.events = events;
  }

  add(bytes: Uint8Array, offset: number): void {
    const magazine = magazineOf(bytes, offset);
    if (magazine < 0 && isPadding(bytes, offset)) return;
    this.packets++;
    const row = rowNumberOf(bytes, offset);
    if (magazine < 0) this.lose();
    else if (row === 0) this.begin(magazine, bytes, offset);
    else if (row < 30) this.continue(magazine, row, bytes, offset);
  }

  gap(): void {
    for (const page of this.magazines) page.gap = GAP.justBefore;
  }

  interrupt(): void {
    for (const page of this.magazines) this.close(page, false);
  }

  /** Data is copied four bytes at a time, and most packets come in the same bytes as the one before. */
  private viewOf(bytes: Uint8Array): DataView {
    if (this.viewed?.bytes !== bytes)
      this.viewed = { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) };
    return this.viewed.view;
  }

  private lose(): void {
    this.lost++;
    this.gap();
  }

  /** A header ends its magazine's page and, in serial mode, any other's. */
  private begin(magazine: number, bytes: Uint8Array, offset: number): void {
    const own = this.magazines[magazine - 1];
    for (const page of this.magazines)
      if (page === own || page.transmission.header.flags & C11_SERIAL) this.close(page, true);
    const header = readHeader(bytes, offset);
    if (!header) {
      this.lost++;
      return;
    }
    const isCorrected = !areExact(bytes, offset, offset + HEADER_TEXT_OFFSET);
    if (isCorrected) this.corrected++;
    if ((header.page & NO_PAGE) === NO_PAGE) return;
    own.isOpen = true;
    own.gap = GAP.none;
    own.transmission.header = header;
    own.transmission.length = 0;
    own.transmission.push(0, isCorrected, GAP.none, this.viewOf(bytes), offset + 2);
  }

  private continue(magazine: number, row: number, bytes: Uint8Array, offset: number): void {
    const designation = row > 25 ? unham(bytes[offset + 2]) : 0;
    if (designation < 0) {
      this.lose();
      return;
    }
    const isCorrected = !areExact(bytes, offset, offset + 2);
    if (isCorrected) this.corrected++;
    if (row === 29) this.events.magazinePacket(magazine, bytes.subarray(offset + 2, offset + 42));
    const page = this.magazines[magazine - 1];
    if (row === 29 || !page.isOpen || (row === 25 && isFiller(bytes, offset))) return;
    const slot = slotOf(row, designation);
    page.hasRepeats ||= page.seen[slot] === 1;
    page.seen[slot] = 1;
    page.transmission.push(slot, isCorrected, page.gap, this.viewOf(bytes), offset + 2);
    page.gap &&= GAP.earlier;
    if (page.transmission.length === CAPACITY && !this.settle(page)) this.close(page, true);
  }

  /** Returns false if another page's rows were found in it. */
  private settle(page: OpenPage): boolean {
    if (!page.hasRepeats) return true;
    const { transmission, gap } = page;
    const intrusion = intrusionIn(transmission);
    if (intrusion !== undefined) this.intruded.add(transmission.header.page);
    const isLost = intrusion !== undefined && (gap !== GAP.none || this.intruded.size >= PAGES_OF_A_LOSSY_RECORDING);
    settleRepeats(transmission, isLost ? intrusion : undefined);
    if (isLost) this.overruns++;
    page.hasRepeats = false;
    return !isLost;
  }

  private close(page: OpenPage, hasEnded: boolean): void {
    if (!page.isOpen) return;
    page.transmission.isWhole = this.settle(page) && hasEnded && page.gap === GAP.none;
    page.isOpen = false;
    page.seen.fill(0);
    this.events.transmission(page.transmission);
  }
}

/** A blank row 25 only takes up a line. */
function isFiller(bytes: Uint8Array, offset: number): boolean {
  for (let at = offset + 2; at < offset + 42; at++) if (bytes[at] !== 0x20) return false;
  return true;
}
