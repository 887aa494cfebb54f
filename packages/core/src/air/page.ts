import type { Cycle } from '../model/frame.ts';
import { isMagazinePage, isTeletextPage, type Page } from '../model/page.ts';
import type { Settings } from '../model/settings.ts';
import { encodeFrame, isDataFunction } from '../packets/encode.ts';
import { type MagazineDefaults, magazineDefaultsOf } from './magazine-page.ts';
import { titleOf } from './top/titles.ts';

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
  /** For page FF, which has no frames. */
  magazine?: MagazineDefaults;
  /** Its page function, unless that is 0. */
  function?: number;
  /** Its name in TOP, as up to 12 codes of its own character set. */
  title?: string;
}

/** Whether it puts anything on air. */
export const isOnAir = ({ frames, magazine }: AirPage): boolean => frames.length > 0 || magazine !== undefined;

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
  'top',
] as const;
/** The settings that bear on the broadcast. */
export type AirSettings = Pick<Settings, (typeof AIR_SETTINGS)[number]>;

/** A page's packets, ready for a `Station`. One that is not for broadcast has no frames. */
export function toAirPage(page: Page, sendBlankRows: boolean): AirPage {
  const frames = isTeletextPage(page.id) ? page.frames.filter((frame) => frame.transmit) : [];
  const magazine = isMagazinePage(page.id) && magazineDefaultsOf(page);
  const title = titleOf(frames);
  return {
    page: page.id,
    data: frames.some((frame) => isDataFunction(frame.function)),
    frames: frames.map((frame) => ({
      packets: encodeFrame({ id: page.id, frames }, frame, sendBlankRows),
      cycle: frame.cycle,
    })),
    ...(magazine && { magazine }),
    ...(frames[0]?.function > 0 && { function: frames[0].function }),
    ...(title && { title }),
  };
}

/** Picks out the settings that bear on the broadcast. */
export function toAirSettings(settings: Settings): AirSettings {
  return Object.fromEntries(
    AIR_SETTINGS.filter((name) => name in settings).map((name) => [name, settings[name]]),
  ) as AirSettings;
}
