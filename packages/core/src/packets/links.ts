// X/27/0: Fastext links (EN 300 706 clause 9.6.1).
import { COLUMNS, type Frame, findPacket, isBlank, LINK_NAMES, type Links, rowOf } from '../model/frame.ts';
import { isTeletextPage } from '../model/page.ts';
import { ANY_SUBCODE, hex, NO_PAGE } from './packet.ts';

export interface Link {
  /** 0x100-0x8FF. */
  page: number;
  subcode: number;
}

const CONTROL = 37;
/** The link control nibble that asks for row 24 to be shown. */
export const SHOW_ROW_24 = 0xf;

/** A link as six nibbles. Its magazine is sent relative to that of the packet. */
export function linkNibbles({ page, subcode }: Link, magazine: number): number[] {
  const relative = ((page >> 8) ^ magazine) & 7;
  const s2 = ((subcode >> 4) & 7) | ((relative & 1) << 3);
  const s4 = ((subcode >> 12) & 3) | ((relative & 6) << 1);
  return [page & 15, (page >> 4) & 15, subcode & 15, s2, (subcode >> 8) & 15, s4];
}

export function linkOfNibbles(nibbles: ArrayLike<number>, magazine: number): Link {
  const [units, tens, s1, s2, s3, s4] = Array.from(nibbles, (code) => code & 15);
  const linked = (((s2 >> 3) | ((s4 >> 1) & 6)) ^ magazine) & 7 || 8;
  return { page: (linked << 8) | (tens << 4) | units, subcode: s1 | ((s2 & 7) << 4) | (s3 << 8) | ((s4 & 3) << 12) };
}

export function readLinkPacket(codes: Uint8Array, magazine: number): { links: Link[]; control: number } {
  const links = LINK_NAMES.map((_, index) => linkOfNibbles(codes.subarray(1 + 6 * index, 7 + 6 * index), magazine));
  return { links, control: codes[CONTROL] & 15 };
}

export function writeLinkPacket(links: Link[], control: number, magazine: number): Uint8Array {
  const codes = new Uint8Array(COLUMNS);
  codes.set([0, ...links.flatMap((link) => linkNibbles(link, magazine)), control]);
  return codes.map((nibble) => 0x40 | nibble);
}

export function linkedPages(links: Link[]): Links {
  return links.map(({ page }) => ((page & NO_PAGE) === NO_PAGE ? null : hex(page, 3)));
}

/** Whether `Frame.links` says all that these links do, so that their packet need not be kept. */
export function arePlainLinks({ links, control }: { links: Link[]; control: number }): boolean {
  return (
    control === SHOW_ROW_24 &&
    links.every(({ page, subcode }) => subcode === ANY_SUBCODE || (page & NO_PAGE) === NO_PAGE)
  );
}

/** The X/27/0 to send with a frame. Row 24 needs one even without links, or televisions hide it. */
export function linkPacketOf(frame: Frame, magazine: number): Uint8Array | undefined {
  const stored = findPacket(frame, 27, 0)?.data;
  if (stored && linkedPages(readLinkPacket(stored, magazine).links).join() === frame.links.join()) return stored;
  if (frame.links.every((link) => link === null) && (frame.function !== 0 || isBlank(rowOf(frame.codes, 24))))
    return undefined;
  const links = frame.links.map((link) => ({
    page: link !== null && isTeletextPage(link) ? Number.parseInt(link, 16) : 0x800 | NO_PAGE,
    subcode: ANY_SUBCODE,
  }));
  return writeLinkPacket(links, SHOW_ROW_24, magazine);
}
