import { cycleSeconds, withLocalClocks } from '@edgefax/core/internal';
import type { Frame, FrameContext } from '@edgefax/core/pages';
import type { Screen } from '@edgefax/screen';

/** Turns the frames that a sender has given, for as long as the screen shows nothing else. */
export class Carousel {
  /** Empty unless they are turning. */
  frames: Frame[] = [];
  private readonly screen: Screen;
  private context: FrameContext | undefined;
  private timer: number | undefined;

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
    this.tick(0, Date.now());
  }

  private tick(index: number, since: number): void {
    const now = Date.now();
    const frame = this.frames[index];
    const turnAt = since + 1000 * cycleSeconds(frame.cycle);
    const isTurn = turnAt <= now + 1000;
    const next = (): void =>
      isTurn ? this.tick((index + 1) % this.frames.length, Date.now()) : this.tick(index, since);
    this.timer = window.setTimeout(next, isTurn ? turnAt - now : 1000 - (now % 1000));
    this.screen.show(withLocalClocks(frame, now), this.context);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.frames = [];
  }
}
