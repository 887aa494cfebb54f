import { tunedFrame } from '../display/live.ts';
import type { Frame } from '../model/frame.ts';
import type { Page } from '../model/page.ts';
import type { Settings } from '../model/settings.ts';
import { drawViewdata } from './draw.ts';
import { visitOf } from './placeholders.ts';
import { drawTeletext } from './teletext-view.ts';
import { Videotex } from './videotex.ts';

/**
 * One of a page's frames as a screen that follows its service shows it at a moment. Telstar's fields are left out,
 * since the formats that are written from them would show none of it.
 */
export function frameOnScreen(page: Page, frame: Frame, settings: Settings, time: number): Frame {
  const { viewdata, ...plain } = frame;
  if (!settings.viewdata) return tunedFrame(plain, settings, { page: page.id, time });
  const visit = visitOf(settings, time);
  const videotex = viewdata
    ? drawViewdata({ page: page.id, frame: frame.number }, viewdata, settings, visit)
    : drawTeletext(page, frame, visit);
  // A terminal has one character set, and knows nothing of control bits or enhancement packets.
  return { ...plain, codes: new Videotex().write(videotex).codes, charset: 0, flags: [], packets: [] };
}
