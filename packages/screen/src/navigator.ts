import type { Frame, FrameContext, Page } from '@edgefax/core/pages';
import type { ResponseField } from '@edgefax/core/viewdata';
import type { ServiceEvent } from './service.ts';

/** What a screen shows of a service, and how keys change it: a teletext `Tuner` or a viewdata `Caller`. */
export interface Navigator {
  readonly pageId: string;
  readonly page: Page | undefined;
  readonly frame: Frame | undefined;
  /** What the frame draws on at Levels 2.5 and 3.5. */
  readonly context?: FrameContext | undefined;
  /** Why the page could not be fetched, while it is being tried again. */
  readonly failure?: Error | undefined;
  /** The field of a form that is waiting to be typed in. */
  readonly field?: ResponseField | undefined;
  /** Whether what is shown is this visitor's alone, so that another screen could not fetch it. */
  readonly isPersonal?: boolean;
  /** Whether the carousel is stopped by the viewer, and whether by the screen, which nobody can see. */
  readonly hold: boolean;
  isPaused: boolean;
  /** Shows the service as it was at this time. */
  at: string | undefined;
  setHold(hold: boolean): void;
  /** Without a page, goes to where the service starts. */
  go(page: string | undefined, frame?: number): Promise<void>;
  /** Returns undefined for a key that is not the navigator's. */
  press(key: string): Promise<void> | undefined;
  /** The frame to show at this moment. */
  compose(now: number): Frame;
  hear(event: ServiceEvent): void;
  dispose(): void;
}
