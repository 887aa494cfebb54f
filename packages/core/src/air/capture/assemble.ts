// From a stream of packets to the separate transmissions of pages in it.
import { unham } from '../../packets/hamming.ts';
import { type Header, readHeader } from '../../packets/header.ts';
import { magazineOf, NO_PAGE, rowNumberOf } from '../../packets/packet.ts';

/** One sending of one subpage. */
export interface Transmission {
  header: Header;
  /** Each packet's 40 data bytes, still protected, by `slotOf`. The header's are slot 0. */
  packets: Map<number, Uint8Array>;
  /** Whether a later header ended it, so that it is known to be whole. */
  closed: boolean;
}

/** Rows from 26 on come in sixteen designations each. */
export function slotOf(row: number, designation = 0): number {
  return row * 16 + designation;
}

export class Assembler {
  /** Packets whose address, designation or header was beyond repair. */
  lost = 0;
  readonly transmissions: Transmission[] = [];
  /** By magazine, the last M/29/0. */
  readonly magazineDefaults = new Map<number, Uint8Array>();
  private readonly open = new Map<number, Transmission>();

  add(packet: Uint8Array): void {
    const magazine = magazineOf(packet);
    if (magazine < 0) {
      // Captures fill the lines that carried nothing with zeros.
      if (packet.some((byte) => byte !== 0)) this.lost++;
      return;
    }
    const row = rowNumberOf(packet);
    if (row === 0) this.begin(magazine, packet);
    else if (row < 30) this.continue(magazine, row, packet.subarray(2));
  }

  private begin(magazine: number, packet: Uint8Array): void {
    const previous = this.open.get(magazine);
    if (previous) previous.closed = true;
    this.open.delete(magazine);
    const header = readHeader(packet);
    if (!header) this.lost++;
    if (!header || (header.page & NO_PAGE) === NO_PAGE) return;
    const transmission = { header, packets: new Map([[0, packet.subarray(2)]]), closed: false };
    this.open.set(magazine, transmission);
    this.transmissions.push(transmission);
  }

  private continue(magazine: number, row: number, data: Uint8Array): void {
    const designation = row > 25 ? unham(data[0]) : 0;
    if (designation < 0) {
      this.lost++;
      return;
    }
    if (row === 29 && designation === 0) this.magazineDefaults.set(magazine, data);
    const transmission = this.open.get(magazine);
    const slot = slotOf(row, designation);
    // A row that comes twice means that a header went missing: what follows is another page. Row 25 is also filler.
    if (row < 25 && transmission?.packets.has(slot)) this.open.delete(magazine);
    else if (row !== 25 || data.some((byte) => byte !== 0x20)) transmission?.packets.set(slot, data);
  }
}
