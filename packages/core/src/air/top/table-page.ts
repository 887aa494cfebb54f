// What TOP's tables and the MIP have in common.
import { COLUMNS, createFrame, FLAGS } from '../../model/frame.ts';
import { readHeader } from '../../packets/header.ts';
import { type AirPage, toAirPage } from '../page.ts';

/** Page functions, EN 300 706 table 3. */
export const FUNCTION = { mot: 6, mip: 7, btt: 8, ait: 9, mpt: 10, mptEx: 11 } as const;

/** A nibble as a frame keeps it. */
export const nibble = (value: number): number => 0x40 | (value & 15);

const SUBTITLE = 1 << FLAGS.indexOf('subtitle');

/** What the tables say of a page. */
export interface Listing {
  id: string;
  subpages: number;
  function: number;
  title: string;
  isSubtitle: boolean;
  subcode: number;
  /** Its national option. */
  option: number;
}

export function listingOf({ page, frames, function: pageFunction = 0, title = '' }: AirPage): Listing {
  const { flags = 0, subcode = 0, option = 0 } = readHeader(frames[0].packets) ?? {};
  const isSubtitle = (flags & SUBTITLE) !== 0;
  return { id: page, subpages: frames.length, function: pageFunction, title, isSubtitle, subcode, option };
}

/** `codes` fill the page from row 1. */
export function tablePage(
  id: string,
  fields: { function: number; coding: number; charset?: number },
  codes: number[],
): AirPage {
  const frame = createFrame({ ...fields, flags: ['suppressHeader', 'outOfSequence'] });
  frame.codes.set(codes, COLUMNS);
  return toAirPage({ id, frames: [frame] }, false);
}
