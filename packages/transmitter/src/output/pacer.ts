import type { Producer } from './producer.ts';
import type { Sink } from './sink.ts';

/** How far ahead of the clock the stream runs, so that a late timer does not starve the reader. */
const LEAD_MS = 40;
/** No more is written while the reader has this many frames waiting. */
const MAX_BACKLOG_FRAMES = 3;
/** A pipe that was empty is looked at again after this many frames. */
const FRAMES_BETWEEN_LOOKS = 3;
/** A reader that leads is offered a little more than its nominal rate, and the backlog limit trims it to the real one. */
const LEADING_RATE = 1.02;
/** The lead, and the 80 ms that raspi-teletext queues, with a margin. A longer silence shows on the television. */
const UNDERRUN_MS = 200;
/** After a longer hold-up than this the stream carries on from the present, rather than send a burst. */
const MAX_CATCH_UP_MS = 1000;

/** Where the stream has other readers, they do not wait longer than this for the sink's. */
const PATIENCE_MS = 250;

/** Writes frames to a sink at the pace of the clock, or of the reader where that differs. */
export class Pacer {
  /** How often the reader was ready and we had nothing for it in time. */
  underruns = 0;
  /** The size of the last frame. */
  frameBytes = 1;
  private readonly producer: Producer;
  private readonly sink: Sink;
  private readonly isShared: boolean;
  private timer: NodeJS.Timeout | undefined;
  private frames = 0;
  private nextLook = 0;
  private sentUntil = 0;
  private fedAt = 0;
  private readyAt = Number.NEGATIVE_INFINITY;
  /** The frame count at two moments some seconds apart. */
  private samples = [{ at: performance.now(), frames: 0 }];

  /** If it `isShared`, frames go on being made while the sink's reader has stalled, and that reader misses them. */
  constructor(producer: Producer, sink: Sink, isShared = false) {
    this.isShared = isShared;
    this.producer = producer;
    this.sink = sink;
  }

  get framesPerSecond(): number {
    const [{ at, frames }] = this.samples;
    return ((this.frames - frames) * 1000) / Math.max(1000, performance.now() - at);
  }

  /** Resolves when `seconds` of stream have been written. */
  run(seconds = Number.POSITIVE_INFINITY): Promise<void> {
    const total = Math.max(1, Math.round((seconds * 1000) / this.producer.frameMs));
    this.sentUntil = this.fedAt = performance.now();
    this.samples = [{ at: this.sentUntil, frames: 0 }];
    return new Promise((resolve, reject) => {
      const tick = (): void => {
        try {
          this.tick(total);
          if (this.frames >= total) resolve();
        } catch (error) {
          reject(error);
        }
      };
      this.timer = setInterval(tick, this.producer.frameMs);
      tick();
    });
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(total: number): void {
    const now = performance.now();
    if (now - this.samples[this.samples.length - 1].at > 5000)
      this.samples = [...this.samples.slice(-1), { at: now, frames: this.frames }];
    const { pipe } = this.sink;
    const backlog = pipe && this.frames >= this.nextLook ? pipe.backlog() / this.frameBytes : 0;
    if (backlog === 0 && this.frames >= this.nextLook) this.nextLook = this.frames + FRAMES_BETWEEN_LOOKS;
    const ready = backlog < MAX_BACKLOG_FRAMES ? pipe : undefined;
    if (ready) this.readyAt = now;
    else if (!this.isShared || now - this.readyAt < PATIENCE_MS) {
      this.sentUntil = Math.max(this.sentUntil, now + LEAD_MS - this.producer.frameMs);
      this.fedAt = now;
      return;
    }
    this.sentUntil = Math.max(this.sentUntil, now - MAX_CATCH_UP_MS);
    while (this.sentUntil <= now + LEAD_MS && this.frames < total) {
      const frame = this.producer.next(Date.now() + this.sentUntil - now);
      if (!frame) return;
      if (this.frames > 0 && now - this.fedAt > UNDERRUN_MS) this.underruns++;
      ready?.write(frame);
      this.frames++;
      this.frameBytes = frame.length;
      this.fedAt = now;
      this.sentUntil += this.producer.frameMs / (ready && this.sink.leads ? LEADING_RATE : 1);
    }
  }
}
