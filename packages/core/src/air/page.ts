import type { Cycle } from '../model/frame.ts';
import { isTeletextPage, type Page } from '../model/page.ts';
import type { Settings } from '../model/settings.ts';
import { encodeFrame, isDataFunction } from '../packets/encode.ts';

/** A subpage as it is broadcast. */
export interface AirFrame {
  /** Ready-made T42 packets, header first. */
  packets: Uint8Array;
  cycle: Cycle;
}

/** A page as a transmitter holds it. With no frames, it is off the air. */
export interface AirPage {
  page: string;
  /** True for objects, downloaded characters and tables, whose subpages are all needed at once. */
  data: boolean;
  frames: AirFrame[];
}

const AIR_SETTINGS = [
  'header',
  'timeZone',
  'initialPage',
  'statusText',
  'networkCode',
  'countryNetworkCode',
  'linesPerField',
  'sendBlankRows',
  'weights',
  'sharing',
  'magazinePriority',
  'captionPage',
  'noticePage',
] as const;
/** The settings that bear on the broadcast. */
export type AirSettings = Pick<Settings, (typeof AIR_SETTINGS)[number]>;

/** A page's packets, ready for a `Station`. One that is not for broadcast has no frames. */
export function toAirPage(page: Page, sendBlankRows: boolean): AirPage {
  const frames = isTeletextPage(page.id) ? page.frames.filter((frame) => frame.transmit) : [];
  return {
    page: page.id,
    data: frames.some((frame) => isDataFunction(frame.function)),
    frames: frames.map((frame) => ({
      packets: encodeFrame({ id: page.id, frames }, frame, sendBlankRows),
      cycle: frame.cycle,
    })),
  };
}

/** Picks out the settings that bear on the broadcast. */
export function toAirSettings(settings: Settings): AirSettings {
  return Object.fromEntries(AIR_SETTINGS.map((name) => [name, settings[name]])) as AirSettings;
}
