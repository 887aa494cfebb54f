import { findRowTemplates } from '../model/clock/templates.ts';
import { textOfCodes } from '../model/codes.ts';
import { stampCrc } from '../packets/crc.ts';
import {
  C4_ERASE,
  C8_UPDATE,
  C9_OUT_OF_SEQUENCE,
  C11_SERIAL,
  type Header,
  readHeader,
  writeHeader,
} from '../packets/header.ts';
import { PACKET_SIZE, rowNumberOf } from '../packets/packet.ts';
import type { AirClock } from './clock.ts';
import type { AirFrame, AirPage } from './page.ts';

interface Prepared extends AirFrame {
  header: Header;
  /** The flags that the page's author set. */
  flags: number;
  subcode: number;
  clocks: { offset: number; template: string }[];
}

/** A timed subpage may step this much early, in milliseconds, rather than wait for a whole further turn. */
const TIMING_SLACK = 200;

function prepare({ packets, cycle }: AirFrame, isData: boolean): Prepared {
  const header = readHeader(packets);
  if (!header) throw new Error('a frame’s packets must begin with its header');
  const clocks: Prepared['clocks'] = [];
  for (let offset = PACKET_SIZE; offset < packets.length && !isData; offset += PACKET_SIZE) {
    const row = packets.subarray(offset + 2, offset + PACKET_SIZE);
    if (rowNumberOf(packets, offset) > 24 || !row.includes(0x25)) continue;
    for (const { column, template } of findRowTemplates(textOfCodes(row)))
      clocks.push({ offset: offset + 2 + column, template });
  }
  return { packets, cycle, header, flags: header.flags & ~C11_SERIAL, subcode: header.subcode, clocks };
}

function isSame(a: AirFrame, b: AirFrame | undefined): boolean {
  return a.packets.length === b?.packets.length && a.packets.every((byte, index) => byte === b.packets[index]);
}

/** One page on air: which subpage is up, and what its next header must say. */
export class Slot {
  readonly id: string;
  readonly number: number;
  isData = false;
  frames: Prepared[] = [];

  /** How many times the page goes out in each cycle of the service. */
  weight = 1;
  /** The page's place in the cycle, from 0 to 1. */
  phase = 0;
  turn = 0;
  /** When the page is next wanted, in cycles. */
  due = Number.NaN;
  lastField = Number.NEGATIVE_INFINITY;

  private current = 0;
  private shownAt = Number.NaN;
  private turnsShown = 0;
  private changeFlags = C4_ERASE;
  private updates = 0;

  constructor(id: string) {
    this.id = id;
    this.number = Number.parseInt(id, 16);
  }

  setTurn(turn: number): void {
    this.turn = turn;
    this.due = this.phase + turn / this.weight;
  }

  /** Whether the coming turn is the page's place in the rising order of numbers, which rolling headers show. */
  get isInSequence(): boolean {
    return this.weight >= 1 && Math.floor(this.turn / this.weight) !== Math.floor((this.turn - 1) / this.weight);
  }

  /** Takes new content, and turns to the first subpage that differs. Returns whether viewers have anything to see. */
  load(page: AirPage): boolean {
    const old = this.frames;
    this.isData = page.data;
    this.frames = page.frames.map((frame) => prepare(frame, page.data));
    const changed = page.frames.findIndex((frame, index) => !isSame(frame, old[index]));
    if (changed < 0 && this.current < this.frames.length) return false;
    this.current = Math.max(0, changed);
    this.shownAt = Number.NaN;
    if (old.length > 0) {
      this.changeFlags = C4_ERASE | C8_UPDATE;
      this.updates++;
    }
    return true;
  }

  /** Copies the subpage that is up into `out`, stamped for this moment. Returns its length in bytes. */
  render(out: Uint8Array, clock: AirClock, time: number, inSequence: boolean): number {
    this.step(time);
    const frame = this.frames[this.current];
    out.set(frame.packets);
    frame.header.flags = frame.flags | this.changeFlags | (inSequence ? 0 : C9_OUT_OF_SEQUENCE);
    frame.header.subcode = this.isData ? frame.subcode | ((this.updates & 7) << 4) : frame.subcode;
    this.changeFlags = 0;
    writeHeader(out, 0, frame.header);
    clock.stampHeader(out, 0, this.number);
    for (let index = 0; index < frame.clocks.length; index++) {
      out.set(clock.rowClock(frame.clocks[index].template), frame.clocks[index].offset);
    }
    stampCrc(out, frame.packets.length);
    return frame.packets.length;
  }

  private step(time: number): void {
    const { length, unit } = this.frames[this.current].cycle;
    // A system clock that is set back must not freeze the carousel.
    const isNew = Number.isNaN(this.shownAt) || time < this.shownAt;
    const isOver =
      unit === 'seconds'
        ? time - this.shownAt + TIMING_SLACK >= length * 1000
        : this.turnsShown >= length * this.weight;
    const steps = !isNew && this.frames.length > 1 && (isOver || this.isData);
    if (steps) {
      this.current = (this.current + 1) % this.frames.length;
      // Without C4, rows that the new subpage leaves blank would keep the old one's text.
      if (!this.isData) this.changeFlags |= C4_ERASE;
    }
    if (steps || isNew) {
      this.shownAt = time;
      this.turnsShown = 0;
    }
    this.turnsShown++;
  }
}
