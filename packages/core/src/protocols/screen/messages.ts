// What senders and screens say to each other, over Google Cast or the relay alike. `docs/casting.md` describes it.
import type { Level } from '../../display/cell.ts';
import type { CastPage } from '../../formats/cast/page.ts';
import type { FrameJson } from '../../model/frame-json.ts';
import type { FrameContext } from '../../model/linked-json.ts';

/** Where senders and our receiver talk over Google Cast. */
export const CAST_NAMESPACE = 'urn:x-cast:org.edgefax.screen';
/** Where the original ttxcaster sends its commands. */
export const TTXCASTER_NAMESPACE = 'urn:x-cast:uk.ltd.techandsoftware.teletext';
/** Cast allows 64 KB, its own envelope included. */
export const MAX_SCREEN_MESSAGE_BYTES = 60_000;

/** The original ttxcaster's commands. */
export const SCREEN_COMMANDS = ['clear', 'grid', 'reveal', 'mix', 'box', 'smoothmosaic', 'blockmosaic'] as const;
/** One of `SCREEN_COMMANDS`. */
export type ScreenCommand = (typeof SCREEN_COMMANDS)[number];

/** As much of a frame's JSON as decides how it looks, and for how long. */
export type ShownFrame = Pick<FrameJson, 'packed' | 'charset' | 'flags' | 'cycle' | 'packets'>;

/** A screen's ways of showing a page, each on or off. */
export interface Switches {
  reveal: boolean;
  mix: boolean;
  box: boolean;
  grid: boolean;
  smooth: boolean;
  hold: boolean;
}

/** A screen's switches, and the level at which it draws. */
export interface ScreenSettings extends Switches {
  /** 2.5 until it is changed. A screen of the first release has none, and draws Level 1.5. */
  level?: Level | undefined;
}

/** What a screen is showing. */
export interface ScreenState extends ScreenSettings {
  /** `page` is a page that a sender has displayed. */
  mode: 'idle' | 'page' | 'tuned';
  service?: string | undefined;
  page?: string | undefined;
  frame?: number | undefined;
  /** The numbers of all the page's frames. */
  frames?: number[] | undefined;
}

/** A programme to announce over the page. */
export interface ScreenNotice {
  title: string;
  /** An ISO 8601 time, milliseconds since 1970, or HH:MM today. The last full hour unless given. */
  start?: string | number | undefined;
  /** Minutes; 60 unless given. */
  duration?: number | undefined;
}

/** How a screen is to follow a service. */
export interface TuneOptions {
  /** Shows this frame, and holds it. */
  frame?: number | undefined;
  /** For a private service. Every sender of the screen can then read that service, so use a reader token. */
  token?: string | undefined;
  /** Sets the screen's level too. */
  level?: Level | undefined;
}

/** What a sender may ask of a screen. */
export type ScreenRequest =
  /** `frames` are shown in turn, in place of `page`, by a screen that knows of them. `context` is what they draw on. */
  | {
      type: 'display';
      page: string | CastPage;
      frames?: ShownFrame[] | undefined;
      context?: FrameContext | undefined;
      level?: Level | undefined;
    }
  | { type: 'command'; name: ScreenCommand }
  | ({ type: 'tune'; service: string; page?: string | undefined } & TuneOptions)
  | { type: 'press'; key: string }
  | ({ type: 'set' } & Partial<ScreenSettings>)
  | ({ type: 'notice' } & ScreenNotice)
  | { type: 'state' };

/** A request with an `id` is answered by an `ack` with the same. */
export type ScreenReply =
  { type: 'ack'; id: string; state: ScreenState; error?: string | undefined } | { type: 'state'; state: ScreenState };

/** What the pairing relay itself says: to senders, whether the screen is there; to the screen, how many senders are. */
export type Presence = { type: 'presence'; screen: boolean; senders: number };
