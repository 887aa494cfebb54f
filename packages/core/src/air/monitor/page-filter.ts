import { fillerHeader, quietPacket } from '../../packets/filler.ts';
import { HEADER_TEXT_OFFSET, readHeader } from '../../packets/header.ts';
import { hex, magazineOf, rowNumberOf } from '../../packets/packet.ts';

/** Keeps chosen pages of a stream, in a form that can be broadcast again as it is. */
export class PageFilter {
  private readonly pages: ReadonlySet<string>;
  private readonly gap: Uint8Array[];
  private readonly open = new Set<number>();

  constructor(pages: Iterable<string>, linesPerField = 16) {
    this.pages = new Set(pages);
    // With the other pages gone, nothing else would keep a header a field away from its rows.
    this.gap = new Array(linesPerField - 1).fill(quietPacket());
  }

  /** The packets to record for one that was received. */
  pass(packet: Uint8Array): Uint8Array[] {
    const magazine = magazineOf(packet);
    const row = rowNumberOf(packet);
    if (magazine < 0 || row > 29) return [];
    if (row > 0) return this.open.has(magazine) ? [packet] : [];
    const closing = this.open.delete(magazine) ? [fillerHeader(magazine, packet.subarray(HEADER_TEXT_OFFSET))] : [];
    if (!this.pages.has(hex(readHeader(packet)?.page ?? 0, 3))) return closing;
    this.open.add(magazine);
    return [...closing, packet, ...this.gap];
  }
}
