// The teletext packets in a DVB transport stream, which may have several services, and video and audio besides.
import { FormatError } from '../../model/warnings.ts';
import { hex } from '../../packets/packet.ts';
import type { PacketSink } from '../capture/sink.ts';
import { DataUnits, firstUnitIn } from './data-units.ts';
import { ProgrammeMaps, pidAt } from './programme-map.ts';
import { Synchroniser, TS_SIZE } from './sync.ts';

export const MAX_PID = 0x1ffe;
/** The PID is chosen when one has had this many transport packets of teletext: about a second's worth. */
const SURVEY_PACKETS = 200;
/** Up to this many transport packets can go without much risk that a page's end and the next one's start both have. */
const SMALL_LOSS = 2;

const nameOf = (pid: number): string => `0x${hex(pid, 4)}`;
const listOf = (pids: Iterable<number>): string => [...pids].map(nameOf).join(', ');

/** Where a transport packet's payload begins. It is the packet's end, or beyond, if it has none that can be read. */
function payloadAt(bytes: Uint8Array, offset: number): number {
  const isDamaged = (bytes[offset + 1] & 0x80) !== 0;
  const control = bytes[offset + 3] >> 4;
  if (isDamaged || (control !== 1 && control !== 3)) return offset + TS_SIZE;
  return control === 1 ? offset + 4 : offset + 5 + bytes[offset + 4];
}

const isStartAt = (bytes: Uint8Array, offset: number): boolean => (bytes[offset + 1] & 0x40) !== 0;

export class TransportReader {
  /** How many times something was missing from the teletext. */
  losses = 0;
  private pid: number | undefined;
  private readonly isPidGiven: boolean;
  private readonly sink: PacketSink;
  private readonly sync = new Synchroniser({
    packet: (bytes, offset) => this.packet(bytes, offset),
    slip: () => this.slip(),
  });
  private readonly maps = new ProgrammeMaps();
  private readonly units = new DataUnits();
  /** Every PID that has been seen to carry teletext and, until one is chosen, its packets so far. */
  private readonly found = new Map<number, Uint8Array[]>();
  private counter: number | undefined;
  /** Of the last packet, to tell its repeat from the loss of fifteen. */
  private fingerprint = 0;
  private hasSlipped = false;

  /** Without a `pid`, it takes the first that a programme map lists or, failing that, the busiest. */
  constructor(sink: PacketSink, pid?: number) {
    this.sink = sink;
    this.pid = pid;
    this.isPidGiven = pid !== undefined;
  }

  /** Takes the next part of the stream, of any length. */
  add(chunk: Uint8Array): void {
    this.sync.add(chunk);
  }

  /** Throws if there was no teletext to read. */
  end(): { isCutShort: boolean; warnings: string[] } {
    const isCutShort = this.sync.end();
    if (this.pid === undefined && this.found.size > 0) this.choose();
    const { pid, losses } = this;
    if (pid === undefined || !this.found.has(pid)) throw new FormatError(this.whyNone());
    const others = [...this.found.keys()].filter((each) => each !== pid);
    const warnings: string[] = [];
    if (others.length > 0 && !this.isPidGiven)
      warnings.push(
        `the teletext on PID ${nameOf(pid)} is read; there is more on ${listOf(others)}, which --pid chooses`,
      );
    if (losses > 0)
      warnings.push(`transport packets of teletext are missing in ${losses} place${losses > 1 ? 's' : ''}`);
    return { isCutShort, warnings };
  }

  private whyNone(): string {
    const { pid, found, maps } = this;
    if (pid !== undefined && found.size > 0)
      return `PID ${nameOf(pid)} has no teletext; there is some on ${listOf(found.keys())}`;
    if (maps.teletextPids.size === 0) return 'the transport stream has no teletext in it';
    return `its programme map lists teletext on PID ${listOf(maps.teletextPids)}, but that was not recorded, or is scrambled`;
  }

  private packet(bytes: Uint8Array, offset: number): void {
    const pid = pidAt(bytes, offset + 1);
    const start = payloadAt(bytes, offset);
    const end = offset + TS_SIZE;
    if (start >= end) return;
    const isStart = isStartAt(bytes, offset);
    if (!this.found.has(pid) && firstUnitIn(bytes, start, end, isStart) >= 0) this.found.set(pid, []);
    const kept = this.found.get(pid);
    if (kept && pid === this.pid) this.read(bytes, offset);
    else if (kept && this.pid === undefined) {
      if (kept.push(bytes.slice(offset, end)) === SURVEY_PACKETS) this.choose();
    } else if (this.pid === undefined) this.maps.add(pid, isStart, bytes.subarray(start, end));
  }

  /** A service may have a second, quiet PID for its subtitles alone. */
  private choose(): void {
    const countOf = (pid: number): number => this.found.get(pid)?.length ?? 0;
    const [busiest] = [...this.found.keys()].sort((a, b) => countOf(b) - countOf(a));
    this.pid = [...this.maps.teletextPids].find((pid) => 4 * countOf(pid) >= countOf(busiest)) ?? busiest;
    for (const packet of this.found.get(this.pid) ?? []) this.read(packet, 0);
    for (const packets of this.found.values()) packets.length = 0;
  }

  private slip(): void {
    this.hasSlipped = this.counter !== undefined;
  }

  private read(bytes: Uint8Array, offset: number): void {
    const counter = bytes[offset + 3] & 15;
    const missing = this.counter === undefined ? 0 : (counter - this.counter - 1) & 15;
    let sum = 0;
    for (let at = offset + 4; at < offset + TS_SIZE; at += 7) sum = (Math.imul(sum, 31) + bytes[at]) | 0;
    // The standard lets a packet be sent twice.
    if (missing === 15 && sum === this.fingerprint) return;
    this.fingerprint = sum;
    if (missing > 0) this.lose(missing);
    this.counter = counter;
    this.hasSlipped = false;
    this.units.add(bytes, payloadAt(bytes, offset), offset + TS_SIZE, isStartAt(bytes, offset), this.sink);
  }

  private lose(missing: number): void {
    this.losses++;
    this.units.reset();
    // The counter goes round at 16, so after a slip it says little of how much has gone.
    if (missing > SMALL_LOSS || this.hasSlipped) this.sink.interrupt();
    else this.sink.gap();
  }
}
