// A frame as plain JSON: what the `json` format holds, what D1 stores, and what screens are sent.
import { codesOfText, textOfCodes } from './codes.ts';
import { createFrame, FLAGS, type Frame, setPacket } from './frame.ts';
import type { LinkedJson } from './linked-json.ts';
import { pack, unpack } from './packing.ts';
import type { Page } from './page.ts';

/** A frame with its codes packed and its packets as text. */
export interface FrameJson extends Omit<Frame, 'codes' | 'packets'> {
  packed: string;
  packets: { row: number; data: string }[];
}

/** A page as the `json` format and the HTTP API have it. */
export interface PageJson {
  page: string;
  frames: FrameJson[];
  /** ISO 8601. A page that is posted with a time goes into its history at that time. */
  at?: string;
  /** With `?linked=1`, the pages that it draws on at Levels 2.5 and 3.5. */
  linked?: LinkedJson;
}

/** Keys are always in this order, so that equal frames give equal text. */
export function frameToJson(frame: Frame): FrameJson {
  return {
    number: frame.number,
    packed: pack(frame.codes),
    charset: frame.charset,
    flags: FLAGS.filter((flag) => frame.flags.includes(flag)),
    transmit: frame.transmit,
    links: frame.links,
    cycle: { length: frame.cycle.length, unit: frame.cycle.unit },
    function: frame.function,
    coding: frame.coding,
    description: frame.description,
    packets: frame.packets.map(({ row, data }) => ({ row, data: textOfCodes(data) })),
    ...(frame.subcode ? { subcode: frame.subcode } : {}),
    ...(frame.anchors && { anchors: frame.anchors }),
    ...(frame.viewdata && { viewdata: frame.viewdata }),
  };
}

/** For JSON that has been validated. Fields left out take their defaults. */
export function frameFromJson({ packed, packets = [], ...fields }: Partial<FrameJson> & { packed: string }): Frame {
  const frame = createFrame({ ...fields, codes: unpack(packed) });
  for (const { row, data } of packets) setPacket(frame, row, codesOfText(data));
  return frame;
}

/** A page as the `json` format and the HTTP API have it. */
export function pageToJson({ id, frames, at }: Page): PageJson {
  return { page: id, frames: frames.map(frameToJson), ...(at !== undefined && { at: new Date(at).toISOString() }) };
}

/** For JSON that has been validated, such as the HTTP API's. It leaves out `at`. */
export function pageFromJson({ page, frames }: PageJson): Page {
  return { id: page, frames: frames.map(frameFromJson) };
}
