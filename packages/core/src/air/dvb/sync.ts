// Finds the packets of an MPEG transport stream (ISO/IEC 13818-1), wherever it starts and whatever it has lost.

export const TS_SIZE = 188;
const SYNC = 0x47;
/** Plain; with the time stamp of M2TS; with error correction. */
const SPACINGS = [TS_SIZE, 192, 204];
/** One sync byte in the right place proves little. */
const SYNCS_TO_LOCK = 5;
const LOOKAHEAD = SYNCS_TO_LOCK * 204;
const SLICE = 1 << 16;

/** The distance between packets if they start at `offset`, or 0. Near the end, two that fill what is left will do. */
function spacingAt(bytes: Uint8Array, offset: number, end: number): number {
  if (bytes[offset] !== SYNC) return 0;
  const holds = (spacing: number): boolean => {
    let syncs = 0;
    for (let at = offset; at < end && syncs < SYNCS_TO_LOCK; at += spacing, syncs++)
      if (bytes[at] !== SYNC) return false;
    return syncs > 1;
  };
  return SPACINGS.find(holds) ?? 0;
}

/** Whether some bytes are a transport stream. Text may have a G, the sync byte, in every 188th place, but has no control codes. */
export function looksLikeTransportStream(bytes: Uint8Array): boolean {
  for (let offset = 0; offset < Math.min(SLICE, bytes.length - (SYNCS_TO_LOCK - 1) * TS_SIZE); offset++) {
    if (spacingAt(bytes, offset, bytes.length))
      return bytes.subarray(offset, offset + LOOKAHEAD).some((byte) => byte < 9);
  }
  return false;
}

export interface SyncEvents {
  packet(bytes: Uint8Array, offset: number): void;
  /** Bytes have been lost or added here. */
  slip(): void;
}

export class Synchroniser {
  private readonly buffer = new Uint8Array(SLICE + LOOKAHEAD);
  private length = 0;
  /** 0 while it is searching. */
  private spacing = 0;
  private readonly events: SyncEvents;

  constructor(events: SyncEvents) {
    this.events = events;
  }

  add(chunk: Uint8Array): void {
    for (let start = 0; start < chunk.length; start += SLICE) {
      const slice = chunk.subarray(start, start + SLICE);
      this.buffer.set(slice, this.length);
      this.length += slice.length;
      this.drain(LOOKAHEAD);
    }
  }

  /** Returns whether the stream stopped in the middle of a packet. */
  end(): boolean {
    this.drain(TS_SIZE);
    return this.length > 0;
  }

  /** Reads on for as long as there are `needed` bytes left. */
  private drain(needed: number): void {
    const { buffer, length } = this;
    let offset = 0;
    while (offset + needed <= length) {
      this.spacing ||= spacingAt(buffer, offset, length);
      const next = offset + this.spacing;
      if (this.spacing === 0) offset++;
      else if (next >= length || buffer[next] === SYNC) {
        this.events.packet(buffer, offset);
        offset = Math.min(next, length);
      } else {
        // The next packet is not where it should be, so this one may have lost its end.
        this.spacing = 0;
        this.events.slip();
        offset++;
      }
    }
    buffer.copyWithin(0, offset, length);
    this.length = length - offset;
  }
}
