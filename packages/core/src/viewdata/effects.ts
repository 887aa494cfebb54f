import type { Page } from '../model/page.ts';
import type { Place, ResponseData } from '../model/viewdata.ts';

/** What came of sending a form. */
export interface ActionResult {
  ok: boolean;
  /** Frames for this visitor alone. They replace any from before. */
  pages?: Page[] | undefined;
  /** The user's name, after a login. */
  name?: string | undefined;
}

/** What a session asks of the world outside it. Those with an answer are resumed with it. */
export type Effect =
  | { type: 'send'; videotex: string }
  /** Drop what has been sent but not yet shown. */
  | { type: 'cancel' }
  /** Call `timeUp` after so long, in place of any earlier timer; with no time, do not call it. */
  | { type: 'timer'; milliseconds?: number | undefined }
  /** Answer: the page, or undefined. */
  | { type: 'load'; page: string }
  /** Answer: an `ActionResult`. */
  | { type: 'act'; place: Place; form: ResponseData; isPersonal: boolean; values: string[] }
  /** Answer, once the call is over: whether it was ever connected. */
  | { type: 'gateway'; address: string; port: number }
  | { type: 'hangUp' };

/** A stretch of a session. It yields effects, and is resumed with their answers. */
export type Steps<T = void> = Generator<Effect, T, unknown>;
