// A T42 recording: packets end to end, with nothing to mark where each starts.
import { isExactNibble } from '../../packets/hamming.ts';
import { readHeader } from '../../packets/header.ts';
import { isPadding, PACKET_SIZE, rowNumberOf } from '../../packets/packet.ts';
import type { PacketSink } from './sink.ts';

const SAMPLED_PACKETS = 2000;

const isAddressAt = (bytes: Uint8Array, at: number): boolean =>
  isExactNibble(bytes[at]) && isExactNibble(bytes[at + 1]);

/** The share of the first packets that start with an exact address, as one in 256 would by chance; 0 if none is a header. */
export function addressShare(bytes: Uint8Array, start = 0): number {
  let packets = 0;
  let addressed = 0;
  let hasHeader = false;
  for (let offset = start; offset + PACKET_SIZE <= bytes.length && packets < SAMPLED_PACKETS; offset += PACKET_SIZE) {
    if (isPadding(bytes, offset)) continue;
    packets++;
    if (!isAddressAt(bytes, offset)) continue;
    addressed++;
    hasHeader ||= rowNumberOf(bytes, offset) === 0 && readHeader(bytes, offset) !== undefined;
  }
  return hasHeader ? addressed / packets : 0;
}

/** How many packets are looked at to find where they start. */
const WINDOW = 16;

/** How many of the next packets have an exact address; 0 unless it is most of those that are not idle. */
function addressesFrom(bytes: Uint8Array, start: number): number {
  let addressed = 0;
  let others = 0;
  // A header's other bytes are coded as addresses are, but hardly vary.
  const rows = new Set<number>();
  for (let at = start; at < start + WINDOW * PACKET_SIZE && others <= WINDOW / 4; at += PACKET_SIZE) {
    if (isAddressAt(bytes, at)) {
      addressed++;
      rows.add(rowNumberOf(bytes, at));
    } else if (!isPadding(bytes, at)) others++;
  }
  return rows.size > 3 && addressed >= Math.max(6, 3 * others) ? addressed : 0;
}

/** How many bytes to skip, at a packet with no exact address, if the recording has slipped there. */
function slipAt(bytes: Uint8Array, offset: number): number {
  if (offset + (WINDOW + 1) * PACKET_SIZE > bytes.length || isPadding(bytes, offset)) return 0;
  for (let next = 1; next <= 3; next++) if (isAddressAt(bytes, offset + next * PACKET_SIZE)) return 0;
  const counts = Array.from({ length: PACKET_SIZE }, (_, skip) => addressesFrom(bytes, offset + skip));
  return counts[0] > 0 ? 0 : counts.indexOf(Math.max(...counts));
}

export class T42Reader {
  /** How often packets were found to start elsewhere, as where a cut recording is joined to another. */
  slips = 0;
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
    for (; offset + PACKET_SIZE <= chunk.length; offset += PACKET_SIZE) {
      const slip = isAddressAt(chunk, offset) ? 0 : slipAt(chunk, offset);
      if (slip > 0) {
        this.slips++;
        this.sink.interrupt();
        offset += slip;
      }
      this.sink.add(chunk, offset);
    }
    this.rest.set(chunk.subarray(offset));
    this.leftOver = chunk.length - offset;
  }
}
