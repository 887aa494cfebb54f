import { NO_PAGE, PACKET_SIZE } from '../packets/packet.ts';
import type { AirClock } from './clock.ts';
import type { Slot } from './slot.ts';

/** A header, 25 rows, and sixteen each of X/26 to M/29. */
export const MAX_PACKETS_PER_FRAME = 90;
/** No page repeats within half a second: on a small service, C4 would make it flicker. */
const MIN_REPEAT_FIELDS = 25;
/** Changed pages go first, but a flood of changes must not stop the rest. */
const MAX_CHANGED_IN_A_ROW = 4;

/** One of the eight magazines: its pages, and the one that it is sending. */
export class Magazine {
  readonly number: number;
  /** In rising order of page. */
  readonly slots: Slot[] = [];
  /** How far through the cycle the magazine is. */
  position = 0;

  /** The page whose header went last, or FF. A decoder takes it as unfinished until the next header. */
  openPage: number;
  /** The place in the queue of the page being sent: lower goes first. */
  rank = 0;
  /** When that page's header went, and when its last row did, counted in packets from the start of the stream. */
  begunAt = 0;
  endedAt = 0;

  /** Its M/29 packets, and those of them that are waiting to go. */
  defaults: readonly number[][] = [];
  readonly dueDefaults: number[][] = [];
  /** While it is held, only pages that are sent out of turn begin. */
  isHeld = false;

  private readonly changed: Slot[] = [];
  private changedInARow = 0;
  private readonly buffer = new Uint8Array(MAX_PACKETS_PER_FRAME * PACKET_SIZE);
  private sent = 0;
  private length = 0;
  private upcoming: Slot | undefined;
  private upcomingField = -1;

  constructor(number: number) {
    this.number = number;
    this.openPage = this.fillerPage;
  }

  get fillerPage(): number {
    return (this.number << 8) | NO_PAGE;
  }

  /** How many packets of the open page are still to go. */
  get remaining(): number {
    return (this.length - this.sent) / PACKET_SIZE;
  }

  add(slot: Slot): void {
    this.slots.push(slot);
    this.slots.sort((a, b) => a.number - b.number);
  }

  remove(slot: Slot): void {
    for (const list of [this.slots, this.changed]) if (list.includes(slot)) list.splice(list.indexOf(slot), 1);
  }

  markChanged(slot: Slot): void {
    if (!this.changed.includes(slot)) this.changed.push(slot);
  }

  queueDefaults(): void {
    this.dueDefaults.splice(0, this.dueDefaults.length, ...this.defaults);
  }

  /** Whether a page that was to go out of turn has yet to be sent and closed. */
  isSending(slot: Slot): boolean {
    return this.changed.includes(slot) || this.openPage === slot.number;
  }

  /** Spreads the pages over the cycle anew, moving the magazine back by so many whole `cycles`. */
  spread(cycles: number): void {
    this.position -= cycles;
    for (const [index, slot] of this.slots.entries()) {
      // A page keeps the turn nearest to the one that it had. Otherwise repeated changes could skip it for ever.
      const due = Math.min(this.position + 1, Math.max(this.position - 1, slot.due - cycles));
      const isNew = Number.isNaN(due);
      // Each magazine is shifted a little, so that they do not all want the same moment.
      slot.phase = (index + (this.number - 0.5) / 8) / this.slots.length;
      slot.setTurn(
        isNew ? Math.ceil((this.position - slot.phase) * slot.weight) : Math.round((due - slot.phase) * slot.weight),
      );
    }
  }

  /** The page to begin in this field, if any may. */
  next(field: number): Slot | undefined {
    if (field === this.upcomingField) return this.upcoming;
    let best: Slot | undefined;
    if (!this.isHeld && (this.changed.length === 0 || this.changedInARow >= MAX_CHANGED_IN_A_ROW)) {
      for (let index = 0; index < this.slots.length; index++) {
        const slot = this.slots[index];
        if (field - slot.lastField >= MIN_REPEAT_FIELDS && (!best || slot.due < best.due)) best = slot;
      }
    }
    this.upcoming = best ?? this.changed[0];
    this.upcomingField = field;
    return this.upcoming;
  }

  rankOf(slot: Slot): number {
    return this.changed.length > 0 ? Number.NEGATIVE_INFINITY : slot.due;
  }

  /** Opens a page. Its header is the next packet that `send` gives. */
  begin(slot: Slot, field: number, clock: AirClock, time: number): void {
    const isChanged = slot === this.changed[0];
    this.rank = this.rankOf(slot);
    this.changedInARow = isChanged ? this.changedInARow + 1 : 0;
    this.length = slot.render(this.buffer, clock, time, !isChanged && slot.isInSequence);
    this.sent = 0;
    this.openPage = slot.number;
    this.upcomingField = -1;
    slot.lastField = field;
    if (isChanged) this.changed.shift();
    else {
      this.position = Math.max(this.position, slot.due);
      slot.setTurn(slot.turn + 1);
    }
  }

  send(out: Uint8Array, offset: number): void {
    for (let index = 0; index < PACKET_SIZE; index++) out[offset + index] = this.buffer[this.sent + index];
    this.sent += PACKET_SIZE;
  }
}
