import { decodeDisplay, type Level, type PageDisplay } from '@edgefax/core/display';
import { isEnhanced, magazinePageOf, motPageOf, plainDisplay } from '@edgefax/core/internal';
import type { Frame } from '@edgefax/core/pages';
import { cellsOf, type Editor } from '@edgefax/editor';
import { plainScene, type Scene } from '@edgefax/screen';
import { sceneOf } from '@edgefax/screen/enhanced';

/** How the page is being shown. None of it is part of the page. */
export const view = { level: '2.5' as Level, smooth: false, reveal: true, codes: false, grid: false, boxed: false };

export type ViewSwitch = Exclude<keyof typeof view, 'level'>;

/** Whether a frame looks the same at every level, so that the quicker decoder will do. */
function isPlain({ around: { page, findPage } }: Editor, { packets }: Frame): boolean {
  return packets.length === 0 && !findPage(motPageOf(page)) && !findPage(magazinePageOf(page));
}

export function displayOf(editor: Editor, frame: Frame): PageDisplay {
  if (isPlain(editor, frame)) return plainDisplay(cellsOf(frame));
  return decodeDisplay(frame, { ...editor.around, level: view.level });
}

export const sceneFor = (editor: Editor, frame: Frame, display: PageDisplay): Scene =>
  isEnhanced(view.level) && !isPlain(editor, frame) ? sceneOf(display) : plainScene(display.rows);
