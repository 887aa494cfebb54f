// Teletext in the PES packets of one PID (EN 300 472 clause 4).
import { PACKET_SIZE } from '../../packets/packet.ts';
import { reverseBits } from '../../packets/service-data.ts';
import type { PacketSink } from '../capture/sink.ts';

/** An identifier, a length, a line number, a framing code and a packet. Four fill a transport packet. */
export const UNIT_SIZE = 46;
export const FRAMING_CODE = 0xe4;
const PAYLOAD_SIZE = 4 * UNIT_SIZE;
const STUFFING = 0xff;

/** DVB sends each byte's bits in the order in which they go on air. */
export const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) => reverseBits(byte, 8));

/** Ordinary teletext, or subtitles. */
const isTeletextUnit = (bytes: Uint8Array, at: number): boolean =>
  (bytes[at] === 0x02 || bytes[at] === 0x03) && bytes[at + 1] === UNIT_SIZE - 2;

/** Where the data units begin in the first payload of a teletext PES packet; -1 for any other kind. */
function unitsInStart(bytes: Uint8Array, start: number, end: number): number {
  const isPrivate = bytes[start] === 0 && bytes[start + 1] === 0 && bytes[start + 2] === 1 && bytes[start + 3] === 0xbd;
  const identifier = start + 9 + bytes[start + 8];
  return isPrivate && identifier < end && bytes[identifier] >> 4 === 1 ? identifier + 1 : -1;
}

/** Whether a payload is four whole units, so that it can be read without the start of its PES packet. */
function isAligned(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start !== PAYLOAD_SIZE || !isTeletextUnit(bytes, start) || bytes[start + 3] !== FRAMING_CODE) return false;
  return [1, 2, 3].every(
    (unit) => isTeletextUnit(bytes, start + unit * UNIT_SIZE) || bytes[start + unit * UNIT_SIZE] === STUFFING,
  );
}

/** Where data units can be read from in a payload, with nothing known of those before it; -1 if nowhere. */
export function firstUnitIn(bytes: Uint8Array, start: number, end: number, isStart: boolean): number {
  if (isStart) return unitsInStart(bytes, start, end);
  return isAligned(bytes, start, end) ? start : -1;
}

export class DataUnits {
  /** A unit that began in the payload before. Some multiplexers do not keep them aligned. */
  private readonly unit = new Uint8Array(2 + 255);
  private filled = 0;
  private isInPes = false;
  private readonly packet = new Uint8Array(PACKET_SIZE);

  /** Says that the next payload does not follow from the last. */
  reset(): void {
    this.isInPes = false;
  }

  add(bytes: Uint8Array, start: number, end: number, isStart: boolean, sink: Pick<PacketSink, 'add'>): void {
    let at = start;
    if (isStart || !this.isInPes) {
      at = firstUnitIn(bytes, start, end, isStart);
      this.isInPes = at >= 0;
      this.filled = 0;
    }
    while (this.isInPes && at < end) {
      if (this.filled === 0 && at + 2 + bytes[at + 1] <= end && at + 1 < end) {
        this.take(bytes, at, sink);
        at += 2 + bytes[at + 1];
        continue;
      }
      this.unit[this.filled++] = bytes[at++];
      if (this.filled < 2 || this.filled < 2 + this.unit[1]) continue;
      this.take(this.unit, 0, sink);
      this.filled = 0;
    }
  }

  private take(bytes: Uint8Array, at: number, sink: Pick<PacketSink, 'add'>): void {
    if (!isTeletextUnit(bytes, at)) return;
    const { packet } = this;
    for (let index = 0; index < PACKET_SIZE; index++) packet[index] = REVERSED[bytes[at + 4 + index]];
    sink.add(packet, 0);
  }
}
