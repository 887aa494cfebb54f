import { withLocalClocks } from '@edgefax/core/internal';
import type { Frame, FrameContext } from '@edgefax/core/pages';
import { type Screen, SubpageTimer } from '@edgefax/screen';

/** Turns the frames that a sender has given, for as long as the screen shows nothing else. */
export class Carousel {
  /** Empty unless they are turning. */
  frames: Frame[] = [];
  private readonly screen: Screen;
  private context: FrameContext | undefined;
  private index = 0;
  private clock: number | undefined;
  private readonly subpageTimer = new SubpageTimer(() => this.turnTo((this.index + 1) % this.frames.length));

  constructor(screen: Screen) {
    this.screen = screen;
  }

  /** As ttxcaster does: just as it is. */
  showStill(frame: Frame): void {
    this.stop();
    this.screen.show(frame);
  }

  /** Their clock templates keep this screen's time. */
  turn(frames: Frame[], context?: FrameContext): void {
    this.stop();
    this.frames = frames;
    this.context = context;
    this.turnTo(0);
  }

  private turnTo(index: number): void {
    this.index = index;
    this.subpageTimer.start(this.frames, index);
    this.tick();
  }

  private tick(): void {
    const now = Date.now();
    clearTimeout(this.clock);
    this.clock = window.setTimeout(() => this.tick(), 1000 - (now % 1000));
    this.screen.show(withLocalClocks(this.frames[this.index], now), this.context);
  }

  stop(): void {
    clearTimeout(this.clock);
    this.subpageTimer.stop();
    this.frames = [];
  }
}
