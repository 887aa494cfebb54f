import { hasStatus } from '@edgefax/client';
import { causeOf } from '@edgefax/core/internal';
import type { Log } from '../../terminal.ts';
import type { Picture } from './media-receiver.ts';
import { LEAST_SECONDS, type Slide, type SlideSource, type View } from './slide-sources.ts';

const MINUTE_MS = 60_000;
/** A dongle that is sent nothing for much longer than this goes back to its own pictures. */
const AWAKE_MS = 5 * MINUTE_MS;
const RETRY_MS = 3000;

/** Just after the minute turns, by the server's clock too. */
const nextMinute = (now: number): number => now - (now % MINUTE_MS) + MINUTE_MS + 1000;

/** Does for pictures what a screen does for itself: turns carousels, follows edits, and keeps the clock to the minute. */
export class Slideshow {
  private readonly project: (picture: Picture) => Promise<void>;
  private readonly warn: Log;
  private source: SlideSource | undefined;
  private unwatch: (() => void) | undefined;
  private view: View = { smooth: true, reveal: false };
  private isHeld = false;
  /** Undefined when they must be loaded again. */
  private slides: Promise<Slide[]> | undefined;
  private number: number | undefined;
  private shown = { key: '', turnAt: Number.POSITIVE_INFINITY, refreshAt: 0 };
  /** Changes are made one at a time, in order. */
  private queue: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private trouble = '';
  private fail: (error: unknown) => void = () => undefined;
  /** Rejects on a refusal, which no waiting would mend. */
  readonly failed = new Promise<never>((_, reject) => {
    this.fail = reject;
  });

  constructor(project: (picture: Picture) => Promise<void>, warn: Log) {
    this.project = project;
    this.warn = warn;
  }

  /** Resolves once the first picture is up. With `frame`, that is held. Later troubles are warned of, and outlasted. */
  play(source: SlideSource, frame?: number): Promise<void> {
    this.stop();
    this.source = source;
    this.number = frame;
    this.isHeld = frame !== undefined;
    this.shown.turnAt = Number.POSITIVE_INFINITY;
    this.unwatch = source.watch?.(() => {
      this.slides = undefined;
      this.updateSoon();
    });
    return this.update();
  }

  set({ smooth, reveal, level, hold }: View & { hold: boolean }): void {
    this.view = { smooth, reveal, level };
    this.isHeld = hold;
    this.updateSoon();
  }

  stop(): void {
    this.unwatch?.();
    clearTimeout(this.timer);
    [this.source, this.unwatch, this.slides] = [undefined, undefined, undefined];
  }

  private updateSoon(): void {
    this.update().catch((error) => {
      if (hasStatus(error, 401)) this.fail(error);
      else if (this.source && causeOf(error) !== this.trouble) this.warn(`warning: ${causeOf(error)} Trying again.`);
      this.trouble = causeOf(error);
    });
  }

  private update(): Promise<void> {
    const done = this.queue.then(() => this.step());
    this.queue = done.catch(() => {
      this.slides = undefined;
      this.wakeAt(Date.now() + RETRY_MS);
    });
    return done;
  }

  private async step(): Promise<void> {
    const { source } = this;
    if (!source) return;
    this.slides ??= source.load();
    const slides = await this.slides;
    if (source !== this.source) return;
    const isTurning = slides.length > 1 && !this.isHeld;
    const isDue = isTurning && Date.now() >= this.shown.turnAt;
    const index = Math.max(
      0,
      slides.findIndex(({ number }) => number === this.number),
    );
    const slide = slides[(index + Number(isDue)) % slides.length];
    const key = JSON.stringify([slide.content, this.view]);
    const isNew = key !== this.shown.key || Date.now() >= this.shown.refreshAt;
    if (isNew) {
      // If the load fails, the screen may be left blank.
      this.shown.key = '';
      await this.project(slide.picture(this.view));
      if (source !== this.source) return;
    }
    this.number = slide.number;
    this.trouble = '';
    this.plan(slide, key, { isTurning, isDue, isNew });
  }

  private plan(slide: Slide, key: string, { isTurning, isDue, isNew }: Record<string, boolean>): void {
    const now = Date.now();
    const stay = isTurning ? 1000 * Math.max(LEAST_SECONDS, slide.seconds) : Number.POSITIVE_INFINITY;
    // An edit does not restart the carousel's time.
    const turnAt = isDue || !isTurning ? now + stay : Math.min(this.shown.turnAt, now + stay);
    const fresh = slide.hasClock && stay > MINUTE_MS ? nextMinute(now) : now + AWAKE_MS;
    this.shown = { key, turnAt, refreshAt: isNew ? fresh : this.shown.refreshAt };
    this.wakeAt(Math.min(turnAt, this.shown.refreshAt));
  }

  private wakeAt(time: number): void {
    clearTimeout(this.timer);
    if (this.source) this.timer = setTimeout(() => this.updateSoon(), time - Date.now());
  }
}
