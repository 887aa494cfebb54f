// The messages of the relay and of screens, for writing a transmitter, a sender or a screen.

export { decodeUpdate, encodeUpdate } from './air/update.ts';
export type { CastPage } from './formats/cast/page.ts';
export type { Programme } from './model/announcements.ts';
export {
  CLOSE,
  type ClientMessage,
  PING,
  PONG,
  RELAY_MODES,
  RELAY_PROTOCOL,
  type RelayMode,
  type ServerMessage,
  TOKEN_SUBPROTOCOL,
  type TransmitterStatus,
} from './protocols/relay/messages.ts';
export {
  CAST_NAMESPACE,
  MAX_SCREEN_MESSAGE_BYTES,
  type Presence,
  SCREEN_COMMANDS,
  type ScreenCommand,
  type ScreenNotice,
  type ScreenReply,
  type ScreenRequest,
  type ScreenSettings,
  type ScreenState,
  type ShownFrame,
  type Switches,
  TTXCASTER_NAMESPACE,
  type TuneOptions,
} from './protocols/screen/messages.ts';
export { screenRequestSchema } from './protocols/screen/schemas.ts';
