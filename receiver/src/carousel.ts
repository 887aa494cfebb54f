import type { Frame } from '@edgefax/core';
import { cycleSeconds } from '@edgefax/core/internal';
import type { Screen } from '@edgefax/screen';

/** Turns the frames that a sender has given, for as long as the screen shows nothing else. */
export class Carousel {
  /** Empty unless they are turning. */
  frames: Frame[] = [];
  private readonly screen: Screen;
  private timer: number | undefined;

  constructor(screen: Screen) {
    this.screen = screen;
  }

  show(frames: Frame[], index = 0): void {
    this.stop();
    if (frames.length > 1) {
      this.frames = frames;
      const turn = (): void => this.show(frames, (index + 1) % frames.length);
      this.timer = window.setTimeout(turn, 1000 * cycleSeconds(frames[index].cycle));
    }
    this.screen.show(frames[index]);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.frames = [];
  }
}
