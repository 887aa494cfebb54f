import type { Caption, Cue, Notice } from '../model/announcements.ts';
import { utcOffset, type ZoneOffset } from '../model/clock/zone.ts';
import type { Frame } from '../model/frame.ts';
import { defaultSettings } from '../model/settings.ts';
import { PACKET_SIZE } from '../packets/packet.ts';
import { captionFrame, labelOf, noticeEnd, noticeFrame } from './announcements.ts';
import { CaptionTrack } from './caption-track.ts';
import { type AirPage, type AirSettings, toAirPage } from './page.ts';
import { Replica } from './replica.ts';
import { FIELD_MS, type Lines, Scheduler } from './scheduler.ts';
import { TopSender } from './top/sender.ts';
import type { Update } from './update.ts';

/** A page made for the moment, which stands in for any stored page of its number. */
interface Overlay {
  page: string;
  onAir: AirPage;
  until: number;
  /** A blank version, sent when the time is up. Televisions keep showing a page that merely stops. */
  blank: Frame | undefined;
}

/** How long the blank version is repeated before the stored page, if any, comes back. */
const BLANK_MS = 15_000;

/** A service on air: the relay's updates, captions and notices go in, and fields of packets come out. */
export class Station {
  readonly replica = new Replica();
  private settings: AirSettings = defaultSettings('edgefax');
  private readonly offsetAt: ZoneOffset;
  private readonly scheduler: Scheduler;
  private chosenLines: Lines | undefined;
  private readonly top: TopSender;
  private track: CaptionTrack | undefined;
  private overlays: Overlay[] = [];
  private noticeOnAir: Notice | null = null;
  private noticeTimes = { start: 0, end: 0 };

  /** `offsetAt` replaces `Intl` as the source of time zones. */
  constructor(offsetAt: ZoneOffset = utcOffset) {
    this.offsetAt = offsetAt;
    this.scheduler = new Scheduler(this.settings, undefined, offsetAt);
    this.top = new TopSender(this.scheduler, () => {
      const { captionPage, initialPage } = this.settings;
      const captions = this.track?.blank ?? this.overlays.find(({ page }) => page === captionPage)?.onAir;
      return { pages: [...this.replica.pages.values(), ...(captions ? [captions] : [])], initialPage };
    });
  }

  get lines(): Lines {
    return this.scheduler.lines;
  }

  /** Without `lines`, the service's own setting applies. */
  setLines(lines: Lines | undefined): void {
    this.chosenLines = lines;
    this.scheduler.configure(this.settings, lines);
  }

  /** Takes an update that the replica `follows`. */
  apply(update: Update): void {
    const isEdit = this.replica.isWhole && update.from > 0;
    this.top.changed();
    const previous = JSON.stringify(this.replica.notice);
    for (const page of this.replica.apply(update)) {
      const isCovered = [this.track?.blank, ...this.overlays].some((cover) => cover?.page === page.page);
      if (!isCovered) this.scheduler.put(page, isEdit);
    }
    if (JSON.stringify(update.settings) !== JSON.stringify(this.settings)) {
      this.settings = update.settings;
      this.setLines(this.chosenLines);
    }
    if (JSON.stringify(update.notice) !== previous) {
      this.endNotice();
      this.noticeTimes = update.notice
        ? { start: Date.parse(update.notice.start), end: noticeEnd(update.notice) }
        : { start: 0, end: 0 };
    }
  }

  showCaption({ text, seconds }: Caption, time: number): void {
    this.show(this.settings.captionPage, captionFrame(text), time + seconds * 1000, captionFrame(''));
  }

  /** Sends a film's captions in place of any stored caption page, timed from the next field. They must not overlap. */
  playCaptions(cues: readonly Cue[]): void {
    this.track = new CaptionTrack(this.scheduler, this.settings.captionPage, cues);
    this.scheduler.put({ ...this.track.blank, frames: [] }, false);
    this.top.changed();
  }

  /** The next two fields, even then odd. */
  nextFrame(time: number): Uint8Array {
    const [even, odd] = this.lines;
    const packets = new Uint8Array((even + odd) * PACKET_SIZE);
    this.nextField(time + FIELD_MS, packets, this.nextField(time, packets));
    return packets;
  }

  /** As `Scheduler.nextField`. */
  nextField(time: number, out: Uint8Array, offset = 0): number {
    const { notice } = this.replica;
    if (notice && time < this.noticeTimes.end) {
      if (!this.noticeOnAir) this.beginNotice(notice);
      // The newsflash announces a programme ahead of time, but the label would start recorders.
      if (time >= this.noticeTimes.start)
        this.scheduler.label ??= labelOf(notice, this.settings.timeZone, this.offsetAt);
    } else if (this.noticeOnAir) this.endNotice();
    for (let index = this.overlays.length - 1; index >= 0; index--) {
      if (time >= this.overlays[index].until) this.expire(this.overlays[index], time);
    }
    this.track?.tick();
    if (this.settings.top) this.top.tick();
    return this.scheduler.nextField(time, out, offset);
  }

  private beginNotice(notice: Notice): void {
    this.noticeOnAir = notice;
    const frame = noticeFrame(notice, this.settings.timeZone, this.offsetAt);
    this.show(this.settings.noticePage, frame, Number.POSITIVE_INFINITY, {
      ...frame,
      codes: frame.codes.map(() => 0x20),
      packets: [],
    });
  }

  private endNotice(): void {
    this.noticeOnAir = null;
    this.scheduler.label = undefined;
    for (const overlay of this.overlays) if (overlay.until === Number.POSITIVE_INFINITY) overlay.until = 0;
  }

  private show(page: string, frame: Frame, until: number, blank: Frame | undefined): void {
    const onAir = toAirPage({ id: page, frames: [frame] }, false);
    this.overlays = [...this.overlays.filter((overlay) => overlay.page !== page), { page, onAir, until, blank }];
    this.scheduler.put(onAir, true);
    this.top.changed();
  }

  private expire(overlay: Overlay, time: number): void {
    const { page, blank } = overlay;
    if (blank) {
      this.show(page, blank, time + BLANK_MS, undefined);
      return;
    }
    this.overlays = this.overlays.filter((other) => other !== overlay);
    this.scheduler.put(this.replica.pages.get(page) ?? { page, data: false, frames: [] }, false);
    this.top.changed();
  }
}
