import { decodeDisplay, decodeFrame, type Level, type PageDisplay } from '@edgefax/core/display';
import { isEnhanced, plainDisplay } from '@edgefax/core/internal';
import type { Frame } from '@edgefax/core/pages';
import type { Editor } from '@edgefax/editor';
import { plainScene, type Scene } from '@edgefax/screen';
import { sceneOf } from '@edgefax/screen/enhanced';

/** How the page is being shown. None of it is part of the page. */
export const view = { level: '2.5' as Level, smooth: false, reveal: true, codes: false, grid: false, boxed: false };

export type ViewSwitch = Exclude<keyof typeof view, 'level'>;

export function displayOf({ around }: Editor, frame: Frame): PageDisplay {
  const { level } = view;
  const isAlone = frame.packets.length === 0 && !['FE', 'FF'].some((table) => around.findPage(around.page[0] + table));
  return isAlone ? plainDisplay(decodeFrame(frame)) : decodeDisplay(frame, { ...around, level });
}

export const sceneFor = (display: PageDisplay): Scene =>
  isEnhanced(view.level) ? sceneOf(display) : plainScene(display.rows);
