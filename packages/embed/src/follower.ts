import { Refusal } from '@edgefax/client';
import type { Level } from '@edgefax/core/display';
import { type Navigator, Service, Tuner } from '@edgefax/screen';
import { Caller } from '@edgefax/screen/caller';
import { checkPage } from './address.ts';
import type { TeletextFrame } from './animation/types.ts';
import { shownFrame } from './shown-frames.ts';

const RETRY_MS = 5000;

type Listener = (frame: TeletextFrame | undefined, error: Error | undefined) => void;

interface Wanted {
  service: string;
  page: string | undefined;
  token: string | undefined;
  level: Level;
}

/** A page of a service, as a frame each time that it changes. It starts paused, which stops its clock and carousel but not edits. */
export class Follower {
  private readonly tell: Listener;
  private readonly level: Level;
  private tuner: Navigator | undefined;
  private missing: Error | undefined;
  private unwatch: (() => void) | undefined;
  private timer: number | undefined;
  private isPaused = true;
  private isStopped = false;

  constructor(wanted: Wanted, tell: Listener) {
    this.tell = tell;
    this.level = wanted.level;
    this.start(wanted);
  }

  pause(isPaused: boolean): void {
    this.isPaused = isPaused;
    if (!this.tuner || this.isStopped) return;
    this.tuner.isPaused = isPaused;
    this.draw();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
    this.unwatch?.();
    this.tuner?.dispose();
  }

  private async start(wanted: Wanted): Promise<void> {
    try {
      const page = checkPage(wanted.page);
      const asked = Service.at(wanted.service, wanted.token);
      const settings = await asked.settings();
      if (this.isStopped) return;
      const service = asked.shared;
      const tuner = new (settings.viewdata ? Caller : Tuner)(service, settings, () => this.draw());
      tuner.isPaused = this.isPaused;
      this.tuner = tuner;
      this.unwatch = service.watch((event) => tuner.hear(event));
      await tuner.go(page);
      this.missing = tuner.page ? undefined : new Error(`Page ${tuner.pageId} cannot be had.`);
      this.draw();
    } catch (error) {
      if (this.isStopped) return;
      this.tell(undefined, error as Error);
      // A navigator that has started tries again by itself.
      if (this.tuner) return;
      if (!(error instanceof Refusal && error.status < 500))
        this.timer = window.setTimeout(() => this.start(wanted), RETRY_MS);
    }
  }

  private draw(): void {
    clearTimeout(this.timer);
    if (!this.tuner || this.isStopped) return;
    this.tell(
      shownFrame(this.tuner.compose(Date.now()), this.level, this.tuner.context),
      this.tuner.page ? undefined : this.missing,
    );
    if (!this.isPaused) this.timer = window.setTimeout(() => this.draw(), 1000 - (Date.now() % 1000));
  }
}
