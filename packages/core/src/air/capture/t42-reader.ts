// A T42 recording: packets end to end, with nothing to mark where each starts.
import { isExactNibble } from '../../packets/hamming.ts';
import { readHeader } from '../../packets/header.ts';
import { isPadding, PACKET_SIZE, rowNumberOf } from '../../packets/packet.ts';
import type { PacketSink } from './sink.ts';

const SAMPLED_PACKETS = 2000;

/** The share of the first packets that start with an exact address, as one in 256 would by chance; 0 if none is a header. */
export function addressShare(bytes: Uint8Array, start = 0): number {
  let packets = 0;
  let addressed = 0;
  let hasHeader = false;
  for (let offset = start; offset + PACKET_SIZE <= bytes.length && packets < SAMPLED_PACKETS; offset += PACKET_SIZE) {
    if (isPadding(bytes, offset)) continue;
    packets++;
    if (!isExactNibble(bytes[offset]) || !isExactNibble(bytes[offset + 1])) continue;
    addressed++;
    hasHeader ||= rowNumberOf(bytes, offset) === 0 && readHeader(bytes, offset) !== undefined;
  }
  return hasHeader ? addressed / packets : 0;
}

export class T42Reader {
  private readonly sink: PacketSink;
  private readonly rest = new Uint8Array(PACKET_SIZE);
  /** Bytes of a packet that has not ended yet. */
  leftOver = 0;

  constructor(sink: PacketSink) {
    this.sink = sink;
  }

  /** Takes the next part of the stream, of any length. */
  add(chunk: Uint8Array): void {
    let offset = 0;
    if (this.leftOver > 0) {
      offset = Math.min(chunk.length, PACKET_SIZE - this.leftOver);
      this.rest.set(chunk.subarray(0, offset), this.leftOver);
      this.leftOver += offset;
      if (this.leftOver < PACKET_SIZE) return;
      this.sink.add(this.rest, 0);
    }
    for (; offset + PACKET_SIZE <= chunk.length; offset += PACKET_SIZE) this.sink.add(chunk, offset);
    this.rest.set(chunk.subarray(offset));
    this.leftOver = chunk.length - offset;
  }
}
