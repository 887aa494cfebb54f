// The relay's text messages. `docs/relay.md` describes the protocol.
import type { Output } from '../../air/lines.ts';
import type { Caption, Programme } from '../../model/announcements.ts';

export const RELAY_PROTOCOL = 1;

/** Sent as they are, not as JSON, so that the platform can answer without waking the service's object. */
export const PING = 'ping';
export const PONG = 'pong';

/** Browsers cannot set headers on a WebSocket, so a token may travel as a subprotocol after this one. */
export const TOKEN_SUBPROTOCOL = 'edgefax.bearer';

export const RELAY_MODES = ['carousel', 'live', 'watch'] as const;
export type RelayMode = (typeof RELAY_MODES)[number];

export const CLOSE = { retuned: 4000, refused: 4001, stalled: 4002, gone: 4004, misbehaved: 4008 } as const;

export interface TransmitterStatus {
  revision: number;
  packetsPerSecond: number;
  underruns: number;
}

export type ServerMessage =
  | {
      type: 'hello';
      protocol: number;
      service: string;
      revision: number;
      output: Output;
      lines?: readonly [number, number];
    }
  | ({ type: 'changed'; revision: number; pages: string[] } & Programme)
  | ({ type: 'caption' } & Caption)
  | { type: 'report' };

export type ClientMessage =
  { type: 'sync'; epoch: string; revision: number } | ({ type: 'status' } & TransmitterStatus);
