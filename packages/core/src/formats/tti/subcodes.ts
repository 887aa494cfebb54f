// `SC` lines. In a carousel they are often wrong, so its subpages count by position. A lone page's is kept, as vbit2 does.
import { SUBCODE_BITS } from '../../model/frame.ts';
import type { Page } from '../../model/page.ts';
import { printable } from '../../model/warnings.ts';
import { isDataFunction } from '../../packets/encode.ts';
import { subcodeOfFrame } from '../../packets/header.ts';
import type { Source } from '../format.ts';
import type { Command } from './commands.ts';

/** `subpage` is the number that follows the page's in its `PN` line. */
export function keepSubcode({ frames }: Page, subpage: number, { value, line }: Command, warn: Source['warn']): void {
  const [frame] = frames;
  if (frames.length > 1 || isDataFunction(frame.function)) return;
  const subcode = /^\s*[0-9a-f]{0,4}\s*$/i.test(value) ? Number.parseInt(`0${value.trim()}`, 16) : -1;
  // A frame that was exported by itself has its number there.
  const isNumber =
    frame.number > 1 && subpage === Math.min(frame.number, 99) && subcode === subcodeOfFrame(frame.number);
  if (subcode !== (subcode & SUBCODE_BITS))
    warn(`SC needs hex digits no higher than those of 3F7F, not "${printable(value, 20)}"; the line is left out`, line);
  else if (subcode > 0 && !isNumber) frame.subcode = subcode;
}
