// What a screen's replica of a service is sent: a snapshot in parts, and then whatever changes.

import { type Frame, SPACE } from '../../model/frame.ts';
import { type FrameJson, frameFromJson } from '../../model/frame-json.ts';
import { unpack } from '../../model/packing.ts';

/** A frame with a character for each code, and 128 added to control codes. That compresses a fifth better than `packed`. */
export interface CompactFrame extends Omit<FrameJson, 'packed'> {
  codes: string;
}

/** The pages that changed after one revision, up to another. One that has been deleted has no frames. */
export interface Changes {
  epoch: string;
  /** 0 if the revision that was asked for means nothing here: whatever is held must then go. */
  from: number;
  to: number;
  /** Whether there may be changes after `to`. */
  more: boolean;
  /** From 0, about how many frames the whole service has. */
  size?: number;
  pages: { page: string; frames: CompactFrame[] }[];
}

export function toCompactFrame({ packed, ...fields }: FrameJson): CompactFrame {
  return { ...fields, codes: String.fromCharCode(...unpack(packed).map((code) => (code < SPACE ? code + 128 : code))) };
}

export function fromCompactFrame({ codes, ...fields }: CompactFrame): Frame {
  const frame = frameFromJson({ ...fields, packed: '' });
  for (let cell = 0; cell < codes.length; cell++) frame.codes[cell] = codes.charCodeAt(cell) & 127;
  return frame;
}
