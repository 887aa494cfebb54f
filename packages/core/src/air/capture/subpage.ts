// What is kept of a subpage while a recording is read: its last few copies, however often it is sent.
import type { ExtraPacket } from '../../model/frame.ts';
import { C4_ERASE } from '../../packets/header.ts';
import { GAP, Transmission } from './transmission.ts';
import { declaredCoding, STATE, stateAt, usualCoding } from './unprotect.ts';

/** Enough to outvote the noise of a poor tape. */
const MAX_COPIES = 12;
/** The latest of them stay however damaged they are, since they may be a new edition. */
const LATEST_COPIES = 4;

/** How many packets Hamming coding repaired, and how many had something beyond repair. */
export interface Errors {
  corrected: number;
  damaged: number;
}

/** A transmission, and those straight after it that were the same. */
export interface Copy extends Errors {
  transmission: Transmission;
  count: number;
}

export class Subpage {
  readonly page: number;
  readonly subcode: number;
  /** Oldest first. */
  readonly copies: Copy[] = [];
  /** What a television would hold from the copies that are no longer kept: a page's rows need not all be sent again. */
  earlier: Transmission | undefined;
  /** Its magazine's M/29 when it was last sent. */
  magazinePackets: readonly ExtraPacket[] = [];
  sendings = 0;
  /** How many packets into the recording it was last sent. */
  lastSent = 0;
  /** Whether any header named it without being corrected. */
  isCertain = false;
  /** Whether a copy has come with packets missing, between two that were the same. */
  hasDropped = false;
  private coding: number;
  private spare: Transmission | undefined;

  constructor(page: number, subcode: number) {
    this.page = page;
    this.subcode = subcode;
    this.coding = usualCoding(page);
  }

  /** Adds the transmission's errors to `errors`. */
  add(transmission: Transmission, errors: Errors): void {
    this.sendings++;
    this.isCertain ||= !transmission.isCorrectedAt(0);
    const isHeaderDamaged = stateAt(transmission, 0, this.coding) === STATE.damaged;
    let copy = this.copies.at(-1);
    if (copy && transmission.repeats(copy.transmission)) {
      copy.count++;
      copy.transmission.isWhole ||= transmission.isWhole;
      if (!isHeaderDamaged) copy.transmission.setPacket(0, transmission, 0);
    } else copy = this.keep(transmission);
    errors.corrected += copy.corrected;
    errors.damaged += copy.damaged + Number(isHeaderDamaged);
  }

  private keep(transmission: Transmission): Copy {
    const [before, last] = this.copies.slice(-2);
    this.hasDropped ||=
      last?.count === 1 && last.transmission.length < transmission.length && transmission.repeats(before.transmission);
    if (this.copies.length === MAX_COPIES) this.dropOne();
    const copy = { transmission: transmission.copy(this.spare), count: 1, corrected: 0, damaged: 0 };
    this.spare = undefined;
    this.coding = declaredCoding(transmission) ?? this.coding;
    for (let index = 1; index < transmission.length; index++) {
      const state = stateAt(transmission, index, this.coding);
      if (state === STATE.damaged) copy.damaged++;
      else if (state === STATE.corrected) copy.corrected++;
    }
    this.copies.push(copy);
    return copy;
  }

  /** The oldest goes, unless another is far worse: a tape that ends badly must not push out what was good. */
  private dropOne(): void {
    const { copies } = this;
    let worst = 0;
    for (let index = 1; index < MAX_COPIES - LATEST_COPIES; index++)
      if (copies[index].damaged > copies[worst].damaged) worst = index;
    const index = copies[worst].damaged > 2 * copies[0].damaged + 4 ? worst : 0;
    const [{ transmission, damaged }] = copies.splice(index, 1);
    if (transmission.header.flags & C4_ERASE && this.earlier) this.earlier.length = 0;
    // In a noisy subpage only the vote counts, unless later copies bring only some of its rows.
    if (damaged <= 1 || copies[index].transmission.length < transmission.length) this.hold(transmission);
    this.spare = transmission;
  }

  private hold(transmission: Transmission): void {
    let held = this.earlier ?? new Transmission(transmission.length);
    for (let index = 1; index < transmission.length; index++) {
      if (transmission.isCorrectedAt(index) || transmission.gapAt(index) !== GAP.none) continue;
      const slot = transmission.slotAt(index);
      // Rows mostly come in the same order each time.
      const place = index <= held.length && held.slotAt(index - 1) === slot ? index - 1 : held.indexOf(slot);
      if (place < 0 && held.length === held.capacity) held = held.copy(new Transmission(held.length + 8));
      held.setPacket(place < 0 ? held.length++ : place, transmission, index);
    }
    this.earlier = held;
  }
}
