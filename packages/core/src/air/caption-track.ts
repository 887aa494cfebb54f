// A film's captions, which are known ahead of time. Each is sent once, so as to be complete just when it is due.
import type { Cue } from '../model/announcements.ts';
import { PACKET_SIZE } from '../packets/packet.ts';
import { captionFrame } from './announcements.ts';
import { type AirPage, toAirPage } from './page.ts';
import { FIELD_MS, type Scheduler } from './scheduler.ts';

/** Between captions that are closer than this, the screen is not cleared. */
const LEAST_GAP_MS = 60;
/** What its magazine may have left to send: an ordinary page, and the MIP. */
const PAGE_PACKETS = 56;

export class CaptionTrack {
  /** The caption page with nothing on it. */
  readonly blank: AirPage;
  private readonly scheduler: Scheduler;
  /** The last is the next. */
  private readonly changes: { at: number; text: string }[];
  private coming: AirPage | undefined;
  private hasGone: (() => boolean) | undefined;
  private field = 0;

  /** `cues` are in order, and do not overlap. */
  constructor(scheduler: Scheduler, page: string, cues: readonly Cue[]) {
    this.scheduler = scheduler;
    this.blank = toAirPage({ id: page, frames: [captionFrame('')] }, false);
    this.changes = cues
      .flatMap(({ start, end, text }, index) => {
        const isFollowed = cues[index + 1]?.start - end < LEAST_GAP_MS;
        return [{ at: start, text }, ...(isFollowed ? [] : [{ at: end, text: '' }])];
      })
      .reverse();
  }

  /** Called ahead of each field. */
  tick(): void {
    const field = this.field++;
    const { page } = this.blank;
    if (this.hasGone && !this.hasGone()) return;
    this.hasGone = undefined;
    const next = this.changes.at(-1);
    this.coming ??= next && toAirPage({ id: page, frames: [captionFrame(next.text)] }, false);
    const [even, odd] = this.scheduler.lines;
    const rows = (this.coming?.frames[0].packets.length ?? 0) / PACKET_SIZE - 1;
    // Rows wait a field for their header, and one more header ends the page.
    const fieldsFor = (packets: number): number => (2 * (packets + 2)) / (even + odd) + Number(packets > 0);
    const spare = (next?.at ?? Number.POSITIVE_INFINITY) / FIELD_MS - field - fieldsFor(rows);
    this.scheduler.hold(Number(page[0]), spare < fieldsFor(PAGE_PACKETS) + 1);
    if (!this.coming || spare > 0) return;
    this.hasGone = this.scheduler.sendOnce(this.coming);
    this.coming = undefined;
    this.changes.pop();
  }
}
