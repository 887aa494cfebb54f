// The relay's text messages. `docs/relay.md` describes the protocol.
import type { Output } from '../../air/lines.ts';
import type { Caption, Programme } from '../../model/announcements.ts';
import type { Changes } from '../api/changes.ts';

/** The version that a client asks for with `?protocol=`. */
export const RELAY_PROTOCOL = 1;

/** Sent as they are, not as JSON, so that the platform can answer without waking the service's object. */
export const PING = 'ping';
/** The answer to `PING`. */
export const PONG = 'pong';

/** Browsers cannot set headers on a WebSocket, so a token may travel as a subprotocol after this one. */
export const TOKEN_SUBPROTOCOL = 'edgefax.bearer';

/** What a client can ask for: pages to loop, the paced stream, or only news of changes. */
export const RELAY_MODES = ['carousel', 'live', 'watch'] as const;
/** One of `RELAY_MODES`. */
export type RelayMode = (typeof RELAY_MODES)[number];

/** The codes with which the relay closes a socket. */
export const CLOSE = { retuned: 4000, refused: 4001, stalled: 4002, gone: 4004, misbehaved: 4008 } as const;

/** What a transmitter reports of itself. */
export interface TransmitterStatus {
  revision: number;
  packetsPerSecond: number;
  underruns: number;
}

/** A text message from the relay. */
export type ServerMessage =
  | {
      type: 'hello';
      protocol: number;
      service: string;
      revision: number;
      output: Output;
      /** That of the updates to come. */
      edition?: number;
      lines?: readonly [number, number];
      /** For a watcher that has asked for pages. */
      epoch?: string;
    }
  | ({ type: 'changed'; revision: number; pages: string[]; changes?: Changes } & Programme)
  | ({ type: 'caption' } & Caption)
  | { type: 'report' }
  /** To a watcher, just before its socket is closed with this code. A browser may take two seconds to report that. */
  | { type: 'closing'; code: number; reason: string };

/** A text message to the relay. */
export type ClientMessage =
  { type: 'sync'; epoch: string; revision: number } | ({ type: 'status' } & TransmitterStatus);
