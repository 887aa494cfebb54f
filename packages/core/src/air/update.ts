// Carousel mode's binary message, which is also the body of a transmitter's cache file:
// the length of a JSON index as four bytes, high first; the index; then each frame's packets in the index's order.

import type { Notice } from '../model/announcements.ts';
import type { Cycle } from '../model/frame.ts';
import { concatenate, PACKET_SIZE } from '../packets/packet.ts';
import type { AirPage, AirSettings } from './page.ts';

/** Rises when pages come to carry more, so that a copy from an earlier server is fetched again. Absent means 1. */
export const UPDATE_EDITION = 2;

/** What takes a copy of a service from one revision to a later one. */
export interface Update {
  /** Names one life of a service. Revisions from different epochs cannot be compared. */
  epoch: string;
  /** The revision that this follows on from. 0 starts the service afresh. */
  from: number;
  to: number;
  /** Whether the client should ask again at once. */
  more: boolean;
  settings: AirSettings;
  notice: Notice | null;
  pages: AirPage[];
  /** The server's `UPDATE_EDITION`. */
  edition?: number | undefined;
}

interface Index extends Omit<Update, 'pages'> {
  pages: (Omit<AirPage, 'frames'> & { frames: { packets: number; cycle: Cycle }[] })[];
}

/** An update as the relay's binary message. */
export function encodeUpdate(update: Update): Uint8Array<ArrayBuffer> {
  const pages = update.pages.map(({ frames, ...page }) => ({
    ...page,
    frames: frames.map(({ packets, cycle }) => ({ packets: packets.length / PACKET_SIZE, cycle })),
  }));
  const index = new TextEncoder().encode(JSON.stringify({ ...update, pages } satisfies Index));
  const length = new Uint8Array(4);
  new DataView(length.buffer).setUint32(0, index.length);
  return concatenate([length, index, ...update.pages.flatMap(({ frames }) => frames.map(({ packets }) => packets))]);
}

/** Throws if the bytes are not a whole update. Frames are copies, so keeping one does not keep the whole message. */
export function decodeUpdate(bytes: Uint8Array): Update {
  let offset = 4 + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0);
  const index = JSON.parse(new TextDecoder().decode(bytes.subarray(4, offset))) as Index;
  const take = (packets: number): Uint8Array => {
    offset += packets * PACKET_SIZE;
    return new Uint8Array(bytes.subarray(offset - packets * PACKET_SIZE, offset));
  };
  const pages = index.pages.map((page) => ({
    ...page,
    frames: page.frames.map(({ packets, cycle }) => ({ packets: take(packets), cycle })),
  }));
  if (offset !== bytes.length) throw new Error(`an update of ${offset} bytes came as ${bytes.length}`);
  return { ...index, pages };
}
