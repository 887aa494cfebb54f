import { shownFrameOf } from '@edgefax/core/internal';
import type { ScreenState } from '@edgefax/core/protocols';
import type { Screen } from '@edgefax/screen';
import { ttxcaster } from '@edgefax/sender';

/** All that viewer and television should agree on. Carousels turn by themselves on each, so a frame counts only when held. */
function summary({ service, page, frame, hold, reveal, mix, smooth, level }: ScreenState): string {
  return JSON.stringify([service, page, hold && frame, reveal, mix, smooth, level]);
}

/** Keeps a connected screen and the viewer on the same page, whichever of them is used. */
export class Mirror {
  private readonly screen: Screen;
  private readonly complain: (cause: string) => void;
  private agreed = '';
  private exchanges = 0;
  /** Whether to adopt what the television shows on connecting, as after a reload, instead of replacing it. */
  isJoining = false;

  constructor(screen: Screen, complain: (cause: string) => void) {
    this.screen = screen;
    this.complain = complain;
    ttxcaster.castStateChanged.attach(() => {
      if (ttxcaster.getCastState() !== 'CONNECTED') return;
      // After a break in which nothing was done here, it is the television that knows best.
      this.isJoining ||= this.agreed === summary(this.screen.state);
      this.agreed = '';
      this.push();
    });
    ttxcaster.stateChanged.attach((_, state) => this.pull(state));
  }

  /** The next screen to connect is a new one, and is given the viewer's page. */
  forget(): void {
    this.agreed = '';
    this.isJoining = false;
  }

  /** Call whenever the viewer changes. */
  push(): void {
    const { state, tuned, frame, context } = this.screen;
    if (ttxcaster.getCastState() !== 'CONNECTED' || !tuned || !frame || this.exchanges > 0 || this.isJoining) return;
    // A private service's token stays in this browser, so its pages are sent as pictures of the moment.
    const picture =
      tuned.settings.private || tuned.navigator.at || tuned.navigator.isPersonal ? shownFrameOf(frame) : undefined;
    const wanted = summary(state) + (picture ? JSON.stringify([picture, context]) : '');
    if (wanted === this.agreed) return;
    this.agreed = wanted;
    const { page, hold, reveal, mix, smooth, level } = state;
    const there = ttxcaster.state;
    const isThere = there?.service === tuned.name && there.page === page && (!hold || there.frame === state.frame);
    this.exchange(async () => {
      if (picture) await ttxcaster.displayFrames([picture], context);
      else if (!isThere) await ttxcaster.tune(tuned.name, page, { frame: hold ? state.frame : undefined });
      await ttxcaster.set({ hold, reveal, mix, smooth, level });
    });
  }

  private pull(state: ScreenState): void {
    const { service, page, frame, hold, reveal, mix, smooth, level } = state;
    const wasJoining = this.isJoining;
    this.isJoining = false;
    if (service === undefined || service.includes('/')) {
      if (wasJoining) this.push();
      return;
    }
    if (this.exchanges > 0) return;
    // A screen of the first release has no level to disagree about.
    this.agreed = summary({ ...state, level: level ?? this.screen.state.level });
    if (this.agreed === summary(this.screen.state)) return;
    this.exchange(async () => {
      const here = this.screen.state;
      try {
        if (here.service !== service || here.page !== page || hold)
          await this.screen.tune(service, page, { frame: hold ? frame : undefined });
      } catch (error) {
        // The television may have a service that is closed to us. It keeps it until something is done here.
        this.agreed = summary(this.screen.state);
        throw error;
      }
      this.screen.set({ hold, reveal, mix, smooth, level });
    });
  }

  /** While one side is being brought into line, what it reports on the way is not news. */
  private async exchange(work: () => Promise<void>): Promise<void> {
    this.exchanges++;
    const succeeded = await work().then(
      () => true,
      (error: Error) => this.complain(`The screen: ${error.message}`),
    );
    this.exchanges--;
    this.push();
    if (succeeded && ttxcaster.state) this.pull(ttxcaster.state);
  }
}
