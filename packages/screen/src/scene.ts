import { type Cells, type Picture, pictureOf, type View } from '@edgefax/core/display';
import type { Frame, FrameContext } from '@edgefax/core/pages';

/** Flashing text is on for three quarters of each second. */
const FLASH_MS = 1000;
const FLASH_ON_MS = 750;

/** What a canvas is to show, from moment to moment. */
export interface Scene {
  /** Without a time it is still. `lasts` is the milliseconds until it next changes, if it does. */
  at(view: View, time: number | undefined): { picture: Picture; lasts: number | undefined };
  /** CSS custom properties that say what is around the canvas, given its height in pixels, and how many make one of CSS. */
  surround?(view: View, height: number, ratio?: number): Record<string, string>;
}

/** Whether a frame has nothing that Level 1.5 would not draw, so that the quicker decoder will do. */
export function isPlain({ packets }: Frame, context: FrameContext | undefined): boolean {
  return !packets.some(({ row }) => row === 26 || row > 27) && !Object.values(context?.linked ?? {}).some(Boolean);
}

export function plainScene(cells: Cells): Scene {
  const hasFlash = cells.some((row) => row.some(({ flash, char }) => flash && char !== ' '));
  return {
    at(view, time) {
      const phase = hasFlash && time !== undefined ? time % FLASH_MS : undefined;
      const blink = phase !== undefined && phase >= FLASH_ON_MS;
      const until = blink ? FLASH_MS : FLASH_ON_MS;
      return { picture: pictureOf(cells, { ...view, blink }), lasts: phase === undefined ? phase : until - phase };
    },
  };
}
