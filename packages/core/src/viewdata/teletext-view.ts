// A teletext frame on a viewdata terminal, which has one row fewer and no coloured keys.

import { formatOutputLine } from '../charsets/output-line.ts';
import { liveFrame } from '../display/live.ts';
import type { ZonedTime } from '../model/clock/templates.ts';
import { COLUMNS, type Frame, isBlank, rowOf } from '../model/frame.ts';
import type { Page } from '../model/page.ts';
import { drawMessage } from './draw.ts';
import { CLEAR, CURSOR_OFF, moveTo, RETURN, TERMINAL_ROWS, videotexOfRows } from './videotex.ts';

/** The letters that stand for the Fastext keys, in the order of a frame's links. */
export const FASTEXT_LETTERS = 'rgycni';

export function teletextPrompt({ id, frames }: Page, frame: Frame): string {
  const position = frames.length > 1 ? ` ${frames.indexOf(frame) + 1}/${frames.length}, # for more` : '';
  return `[B][n][Y]P${id}${position}[W]Page: [_+]`;
}

/** The Fastext prompts if there are any, and otherwise the page's number. */
export function drawTeletextFoot(page: Page, frame: Frame): string {
  const prompts = rowOf(frame.codes, 24);
  if (isBlank(prompts)) return drawMessage(teletextPrompt(page, frame));
  return moveTo(TERMINAL_ROWS - 1, 0) + CURSOR_OFF + formatOutputLine(prompts.subarray(0, COLUMNS - 1)) + RETURN;
}

/** Rows 1-23, moved up into the header's place. */
export function drawTeletext(page: Page, frame: Frame, moment: ZonedTime): string {
  const { codes } = liveFrame(frame, { ...moment, template: '', page: page.id });
  return CLEAR + CURSOR_OFF + videotexOfRows(codes, 1, TERMINAL_ROWS - 1) + drawTeletextFoot(page, frame);
}
