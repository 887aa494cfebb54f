// What a paired screen keeps across reloads. Some televisions' browsers refuse storage; those just start afresh.
import { type FrameContext, type FrameJson, frameFromJson, frameToJson } from '@edgefax/core/pages';
import type { ScreenState } from '@edgefax/core/protocols';
import type { Screen } from '@edgefax/screen';
import type { Carousel } from './carousel.ts';

interface Remembered {
  /** The secret that makes this screen the same one to its senders. */
  key: string;
  showing: {
    state: ScreenState;
    token?: string | undefined;
    /** A page that was given: its first frame, and any that turn with it. */
    frame?: FrameJson | undefined;
    others?: FrameJson[] | undefined;
    context?: FrameContext | undefined;
  };
}

export function recall<K extends keyof Remembered>(name: K): Remembered[K] | undefined {
  try {
    return JSON.parse(localStorage.getItem(`edgefax.screen.${name}`) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember<K extends keyof Remembered>(name: K, value: Remembered[K] | undefined): void {
  try {
    const item = `edgefax.screen.${name}`;
    const text = JSON.stringify(value ?? null);
    if (localStorage.getItem(item) !== text) localStorage.setItem(item, text);
  } catch {
    // Nothing is lost but the convenience.
  }
}

export function rememberShowing({ state, tuned, frame, context }: Screen, { frames }: Carousel): void {
  const [first = frame, ...others] = frames;
  // A turning carousel is not worth a write to a kiosk's SD card.
  const steady = { ...state, frame: state.hold ? state.frame : undefined, frames: undefined };
  remember('showing', {
    state: steady,
    token: tuned?.service.client.token,
    frame: !tuned && first ? frameToJson(first) : undefined,
    others: frames.length > 0 ? others.map(frameToJson) : undefined,
    context: tuned ? undefined : context,
  });
}

/** Puts back what the screen showed. If the server is not up yet, as after a power cut, it keeps trying. */
export async function restoreShowing(screen: Screen, carousel: Carousel, showing = recall('showing')): Promise<void> {
  if (!showing || screen.state.mode !== 'idle') return;
  const { service, page, frame, reveal, mix, box, grid, smooth, level } = showing.state;
  try {
    if (service) await screen.tune(service, page, { frame, token: showing.token });
    else if (showing.frame && showing.others)
      carousel.turn([showing.frame, ...showing.others].map(frameFromJson), showing.context);
    else if (showing.frame) carousel.showStill(frameFromJson(showing.frame));
    screen.set({ reveal, mix, box, grid, smooth, level });
  } catch (error) {
    if (!(error as { status?: number }).status) setTimeout(() => restoreShowing(screen, carousel, showing), 3000);
  }
}
