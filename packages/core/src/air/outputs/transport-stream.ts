// DVB teletext (ETSI EN 300 472) in an MPEG transport stream (ISO/IEC 13818-1).

import { codesOfText } from '../../model/codes.ts';
import { concatenate, isPadding, PACKET_SIZE } from '../../packets/packet.ts';
import { FRAMING_CODE, REVERSED, UNIT_SIZE } from '../dvb/data-units.ts';
import { TS_SIZE } from '../dvb/sync.ts';
import type { Lines } from '../scheduler.ts';

/** EN 300 472 has room for lines 7 to 22 of each field. */
export const MAX_DVB_LINES = 16;

const PAYLOAD_SIZE = 184;
const USUAL_PMT_PID = 0x1000;
const USUAL_PID = 0x0100;
const TICKS_PER_FRAME = 3600;
/** How far a frame's presentation time is ahead of the clock reference sent with it. */
const DELAY_TICKS = TICKS_PER_FRAME;

const word = (value: number): number[] => [(value >> 8) & 255, value & 255];
/** Bits of a number too large for bitwise operators. */
const bits = (value: number, lowest: number, count: number): number => Math.floor(value / 2 ** lowest) % 2 ** count;

function crc32(bytes: number[]): number[] {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  }
  return [...word(crc >> 16), ...word(crc)];
}

/** A table of one section, with the pointer byte that precedes it. */
function section(table: number, body: number[]): number[] {
  const bytes = [table, ...word(0xb000 | (body.length + 9)), ...word(1), 0xc1, 0, 0, ...body];
  return [0, ...bytes, ...crc32(bytes)];
}

/** Wraps T42 packets as DVB teletext in an MPEG transport stream. */
export class TransportStream {
  private readonly counters = new Map<number, number>();
  private frames = 0;
  private readonly pid: number;
  private readonly pmtPid: number;

  /** `pid` is the teletext's. */
  constructor(pid = USUAL_PID) {
    this.pid = pid;
    this.pmtPid = USUAL_PMT_PID + Number(pid === USUAL_PMT_PID);
  }

  /** One frame of T42 packets as transport packets. The pages are those that the PMT announces. */
  encode(packets: Uint8Array, [even]: Lines, pages: { initialPage: string; captionPage: string }): Uint8Array {
    const clock = this.frames * TICKS_PER_FRAME;
    // Receivers expect the tables at least every 100 ms.
    const tables = this.frames++ % 2 === 0 ? [this.pat(), this.pmt(pages)] : [];
    // It repeats the count of the packet before it, so it is made ahead of those that follow.
    const reference = this.pcr(clock);
    const pes = this.pes(packets, even, clock + DELAY_TICKS);
    const parts = Array.from({ length: pes.length / PAYLOAD_SIZE }, (_, index) =>
      this.packet(this.pid, index === 0, pes.subarray(index * PAYLOAD_SIZE, (index + 1) * PAYLOAD_SIZE)),
    );
    return concatenate([...tables, reference, ...parts]);
  }

  private packet(pid: number, starts: boolean, payload: ArrayLike<number>): Uint8Array {
    const counter = ((this.counters.get(pid) ?? 15) + 1) & 15;
    this.counters.set(pid, counter);
    const packet = new Uint8Array(TS_SIZE).fill(0xff);
    packet.set([0x47, ...word((starts ? 0x4000 : 0) | pid), 0x10 | counter]);
    packet.set(payload, 4);
    return packet;
  }

  private pat(): Uint8Array {
    return this.packet(0, true, section(0x00, [...word(1), ...word(0xe000 | this.pmtPid)]));
  }

  private pmt({ initialPage, captionPage }: { initialPage: string; captionPage: string }): Uint8Array {
    const entry = (type: number, page: string): number[] => [
      ...codesOfText('und'),
      (type << 3) | (Number(page[0]) & 7),
      Number.parseInt(page.slice(1), 16),
    ];
    const descriptor = [0x56, 10, ...entry(1, initialPage), ...entry(2, captionPage)];
    const stream = [0x06, ...word(0xe000 | this.pid), ...word(0xf000 | descriptor.length), ...descriptor];
    return this.packet(this.pmtPid, true, section(0x02, [...word(0xe000 | this.pid), ...word(0xf000), ...stream]));
  }

  /** Teletext packets may not have an adaptation field, so the clock travels in a packet with no payload. */
  private pcr(clock: number): Uint8Array {
    const packet = new Uint8Array(TS_SIZE).fill(0xff);
    const base = [...word(bits(clock, 17, 16)), ...word(bits(clock, 1, 16)), (bits(clock, 0, 1) << 7) | 0x7e, 0];
    packet.set([0x47, ...word(this.pid), 0x20 | (this.counters.get(this.pid) ?? 15), PAYLOAD_SIZE - 1, 0x10, ...base]);
    return packet;
  }

  /** The header and each line take 46 bytes, so four fill a transport packet exactly; the rest is stuffing. */
  private pes(packets: Uint8Array, even: number, time: number): Uint8Array {
    const lines = packets.length / PACKET_SIZE;
    const pes = new Uint8Array(Math.ceil((lines + 1) / 4) * PAYLOAD_SIZE).fill(0xff);
    const pts = [
      0x21 | (bits(time, 30, 3) << 1),
      ...word((bits(time, 15, 15) << 1) | 1),
      ...word((bits(time, 0, 15) << 1) | 1),
    ];
    pes.set([0, 0, 1, 0xbd, ...word(pes.length - 6), 0x84, 0x80, 0x24, ...pts]);
    pes[UNIT_SIZE - 1] = 0x10;
    for (let offset = UNIT_SIZE, line = 0; offset < pes.length; offset += UNIT_SIZE, line++) {
      pes[offset + 1] = UNIT_SIZE - 2;
      if (line >= lines || isPadding(packets, line * PACKET_SIZE)) continue;
      pes[offset] = 0x02;
      pes[offset + 2] = line < even ? 0xe0 | (7 + line) : 0xc0 | (7 + line - even);
      pes[offset + 3] = FRAMING_CODE;
      for (let index = 0; index < PACKET_SIZE; index++)
        pes[offset + 4 + index] = REVERSED[packets[line * PACKET_SIZE + index]];
    }
    return pes;
  }
}
