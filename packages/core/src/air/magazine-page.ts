// Page FF of a magazine is never sent. As in vbit2, it holds the magazine's header and its M/29.
import { textOfCodes } from '../model/codes.ts';
import { isBlank, rowOf } from '../model/frame.ts';
import type { Page } from '../model/page.ts';
import { CODING, protect } from '../packets/coding.ts';
import { HEADER_COLUMN } from '../packets/header.ts';
import { PACKET_SIZE, writeAddress } from '../packets/packet.ts';

/** What holds for all the pages of a magazine. */
export interface MagazineDefaults {
  /** A template, in place of the service's. */
  header?: string;
  /** Its M/29 packets, as bytes of T42. */
  packets: number[][];
}

/** Undefined if the page has neither a header nor an M/29. */
export function magazineDefaultsOf({ id, frames: [frame] }: Page): MagazineDefaults | undefined {
  if (!frame) return undefined;
  const header = rowOf(frame.codes, 0).subarray(HEADER_COLUMN);
  const packets = frame.packets
    .filter(({ row }) => row === 29)
    .map(({ row, data }) => {
      const packet = new Uint8Array(PACKET_SIZE);
      writeAddress(packet, 0, Number(id[0]), row);
      protect(data, CODING.triplets, packet, 2);
      return [...packet];
    });
  if (!isBlank(header)) return { header: textOfCodes(header), packets };
  return packets.length > 0 ? { packets } : undefined;
}
