import { cycleSeconds } from '@edgefax/core/internal';
import type { Frame } from '@edgefax/core/pages';

/** Says when a carousel turns: once the subpage that is showing has had its cycle time. */
export class SubpageTimer {
  private readonly turn: () => void;
  private timer: number | undefined;

  constructor(turn: () => void) {
    this.turn = turn;
  }

  /** Counts from now. A page with one subpage never turns. */
  start(frames: readonly Frame[], index: number): void {
    this.stop();
    if (frames.length > 1) this.timer = window.setTimeout(this.turn, 1000 * cycleSeconds(frames[index].cycle));
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}
