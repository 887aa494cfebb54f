// One sending of a subpage. A long recording has millions of packets, so they lie in one buffer and are not objects.
import { COLUMNS } from '../../model/frame.ts';
import type { Header } from '../../packets/header.ts';

/** A packet's place in its page. Rows from 26 on come in sixteen designations each. */
export function slotOf(row: number, designation = 0): number {
  return row * 16 + designation;
}

export const SLOTS = slotOf(29);
export const rowOfSlot = (slot: number): number => slot >> 4;

/** A packet is kept as its row, its designation, whether its address was corrected, its `GAP`, and its data. */
const DATA_OFFSET = 4;
const STRIDE = DATA_OFFSET + COLUMNS;
const WORDS = STRIDE / 4;

/** Whether any packet was lost between a page's header and one of its packets. It could have been another header. */
export const GAP = { none: 0, earlier: 1, justBefore: 2 } as const;

export class Transmission {
  header: Header = { page: 0, subcode: 0, flags: 0, option: 0 };
  /** Whether a later header ended it, and no packet is known to have been lost on the way. */
  isWhole = false;
  /** Packets, of which the header is the first. */
  length = 0;
  readonly capacity: number;
  readonly bytes: Uint8Array;
  private readonly words: Int32Array;
  private view: DataView | undefined;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.words = new Int32Array(capacity * WORDS);
    this.bytes = new Uint8Array(this.words.buffer);
  }

  slotAt(index: number): number {
    return slotOf(this.bytes[index * STRIDE], this.bytes[index * STRIDE + 1]);
  }

  /** Three wrong bits are "corrected" into another address, so such a packet may be in the wrong place. */
  isCorrectedAt(index: number): boolean {
    return this.bytes[index * STRIDE + 2] === 1;
  }

  gapAt(index: number): number {
    return this.bytes[index * STRIDE + 3];
  }

  /** Where in `bytes` a packet's 40 bytes of data are, still protected. */
  offsetAt(index: number): number {
    return index * STRIDE + DATA_OFFSET;
  }

  dataAt(index: number): Uint8Array {
    return this.bytes.subarray(this.offsetAt(index), this.offsetAt(index) + COLUMNS);
  }

  /** Whether each of a packet's bytes, from a column that is a multiple of four, has odd parity. */
  hasOddParityAt(index: number, firstColumn: number): boolean {
    let odd = 0x01010101;
    for (let word = (this.offsetAt(index) + firstColumn) >> 2; word < (index + 1) * WORDS; word++) {
      let folded = this.words[word] ^ (this.words[word] >> 4);
      folded ^= folded >> 2;
      odd &= folded ^ (folded >> 1);
    }
    return odd === 0x01010101;
  }

  /** -1 if it has no packet there. */
  indexOf(slot: number): number {
    for (let index = 0; index < this.length; index++) if (this.slotAt(index) === slot) return index;
    return -1;
  }

  push(slot: number, isCorrected: boolean, gap: number, source: DataView, offset: number): void {
    const { bytes } = this;
    this.view ??= new DataView(bytes.buffer);
    const { view } = this;
    const at = this.length++ * STRIDE;
    bytes[at] = rowOfSlot(slot);
    bytes[at + 1] = slot & 15;
    bytes[at + 2] = Number(isCorrected);
    bytes[at + 3] = gap;
    for (let column = 0; column < COLUMNS; column += 4)
      view.setInt32(at + DATA_OFFSET + column, source.getInt32(offset + column, true), true);
  }

  /** Overwrites one of its packets with one of another's, or of its own. */
  setPacket(index: number, from: Transmission, fromIndex: number): void {
    for (let word = 0; word < WORDS; word++) this.words[index * WORDS + word] = from.words[fromIndex * WORDS + word];
  }

  /** Whether all is the same but the header's text, which has the time in it. */
  repeats(other: Transmission): boolean {
    const { words, header } = this;
    if (this.length !== other.length || header.flags !== other.header.flags || header.option !== other.header.option)
      return false;
    for (let word = WORDS; word < this.length * WORDS; word++) if (words[word] !== other.words[word]) return false;
    return true;
  }

  /** `spare` is used for it if it is large enough. */
  copy(spare?: Transmission): Transmission {
    const copy = spare && spare.capacity >= this.length ? spare : new Transmission(this.length);
    copy.header = this.header;
    copy.isWhole = this.isWhole;
    copy.length = this.length;
    for (let index = 0; index < this.length; index++) copy.setPacket(index, this, index);
    return copy;
  }
}
