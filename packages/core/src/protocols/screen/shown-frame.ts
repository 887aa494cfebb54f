import type { Frame } from '../../model/frame.ts';
import { frameToJson } from '../../model/frame-json.ts';
import type { ShownFrame } from './messages.ts';

export function shownFrameOf(frame: Frame): ShownFrame {
  const { packed, charset, flags, cycle, packets } = frameToJson(frame);
  return { packed, charset, flags, cycle, packets };
}
