import type { Screen } from './screen.ts';

const VIEWDATA: Record<string, string | undefined> = { '*': '*', '#': '#', _: '#', Enter: '#', Backspace: 'erase' };

/** By `KeyboardEvent.key`: a computer's keyboard, then the names that remote controls use. */
const BY_NAME: Record<string, string | undefined> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowLeft: 'left',
  ArrowRight: 'right',
  PageUp: 'up',
  PageDown: 'down',
  '+': 'up',
  '-': 'down',
  r: 'red',
  g: 'green',
  y: 'yellow',
  c: 'cyan',
  b: 'cyan',
  i: 'index',
  Home: 'index',
  h: 'hold',
  '?': 'reveal',
  '/': 'reveal',
  m: 'mix',
  s: 'smooth',
  l: 'level',
  L: 'level',
  Backspace: 'back',
  ChannelUp: 'up',
  ChannelDown: 'down',
  MediaTrackNext: 'right',
  MediaTrackPrevious: 'left',
  MediaPlayPause: 'hold',
  MediaPause: 'hold',
  MediaPlay: 'hold',
  ColorF0Red: 'red',
  ColorF1Green: 'green',
  ColorF2Yellow: 'yellow',
  ColorF3Blue: 'cyan',
  Teletext: 'index',
  Info: 'reveal',
  GoBack: 'back',
  BrowserBack: 'back',
};

/** Smart TVs that follow HbbTV give their remote's keys a code and no name. */
const BY_CODE: Record<number, string | undefined> = {
  403: 'red',
  404: 'green',
  405: 'yellow',
  406: 'cyan',
  427: 'up',
  428: 'down',
  457: 'reveal',
  461: 'back',
  10009: 'back',
};

/** The screen's key for a keyboard or remote control's. Capitals A to F are hex digits. */
export function keyOf(
  { key = '', keyCode, ctrlKey, metaKey, altKey }: KeyboardEvent,
  { tuned }: Screen,
): string | undefined {
  if (ctrlKey || metaKey || altKey) return undefined;
  if (tuned?.settings.viewdata && VIEWDATA[key]) return VIEWDATA[key];
  if (tuned?.navigator.field && key.length === 1) return key;
  return /^[0-9A-F]$/.test(key) ? key.toLowerCase() : (BY_NAME[key] ?? BY_CODE[keyCode]);
}
