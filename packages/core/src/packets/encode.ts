import {
  designationOf,
  type ExtraPacket,
  type Frame,
  findPacket,
  flagBits,
  isBlank,
  ROWS,
  rowOf,
} from '../model/frame.ts';
import type { Page } from '../model/page.ts';
import { codingOfRow, protect } from './coding.ts';
import { stampCrc } from './crc.ts';
import { impliedExtension } from './extension.ts';
import { withParity } from './hamming.ts';
import { HEADER_COLUMN, HEADER_TEXT_OFFSET, subcodeOfFrame, writeHeader } from './header.ts';
import { linkPacketOf } from './links.ts';
import { PACKET_SIZE, writeAddress } from './packet.ts';

/** Object pages, downloaded characters and the tables that point to them: data for the decoder, not carousels. */
export function isDataFunction(pageFunction: number): boolean {
  return pageFunction >= 2 && pageFunction <= 7;
}

/** What follows the header, in the order that decoders need: X/27, X/28, M/29, X/26, then the rows. */
function bodyOf(frame: Frame, magazine: number, sendBlankRows: boolean): ExtraPacket[] {
  const stored = (row: number): ExtraPacket[] => frame.packets.filter((packet) => packet.row === row);
  const links = linkPacketOf(frame, magazine);
  const extension = findPacket(frame, 28, 0) ? undefined : impliedExtension(frame);
  const rows = Array.from({ length: ROWS - 1 }, (_, index) => ({
    row: index + 1,
    data: rowOf(frame.codes, index + 1),
  }));
  return [
    ...(links ? [{ row: 27, data: links }] : []),
    ...stored(27).filter((packet) => designationOf(packet) !== 0),
    ...(extension ? [{ row: 28, data: extension }] : []),
    ...stored(28),
    ...stored(29),
    ...stored(26),
    ...rows.filter(({ data }) => (sendBlankRows && frame.function === 0) || !isBlank(data)),
    ...stored(25),
  ];
}

function subcodeOf(page: Page, frame: Frame, body: ExtraPacket[]): number {
  if (!isDataFunction(frame.function))
    return page.frames.length > 1 ? subcodeOfFrame(frame.number) : (frame.subcode ?? 0);
  // Annex A.1: S1 counts subpages from 0, S2 counts updates, S3 and S4 give the last packet to wait for.
  const numbers = body
    .filter(({ row }) => row <= 26)
    .map((packet) => (packet.row === 26 ? 26 + designationOf(packet) : packet.row));
  return ((frame.number - 1) & 15) | (Math.max(0, ...numbers) << 8);
}

/** One frame of a teletext page as T42 packets, with its stored header text. */
export function encodeFrame(page: Page, frame: Frame, sendBlankRows = false): Uint8Array {
  const number = Number.parseInt(page.id, 16);
  const magazine = number >> 8;
  const body = bodyOf(frame, magazine, sendBlankRows);
  const packets = new Uint8Array((1 + body.length) * PACKET_SIZE);
  const subcode = subcodeOf(page, frame, body);
  writeHeader(packets, 0, { page: number, subcode, flags: flagBits(frame.flags), option: frame.charset & 7 });
  packets.set(rowOf(frame.codes, 0).subarray(HEADER_COLUMN).map(withParity), HEADER_TEXT_OFFSET);
  for (const [index, { row, data }] of body.entries()) {
    const offset = (1 + index) * PACKET_SIZE;
    writeAddress(packets, offset, magazine, row);
    protect(data, codingOfRow(row, data[0] & 15, frame.coding), packets, offset + 2);
  }
  stampCrc(packets);
  return packets;
}
