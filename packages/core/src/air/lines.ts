import type { Lines } from './scheduler.ts';

/** How a Pi's `teletext` program is set up. A mask's set bits are lines left free. */
export interface Output {
  evenMask?: number | undefined;
  oddMask?: number | undefined;
  whiteLevel?: number | undefined;
  fullField?: boolean | undefined;
}

/** raspi-teletext's lines in each field. */
const VBI_LINES = 16;
/** The same with `-f`. */
const FULL_FIELD_LINES = 288;

const setBits = (mask: number): number => mask.toString(2).replace(/0/g, '').length;

/** The lines that raspi-teletext reads with these settings; undefined if they say nothing of lines. One mask serves both fields. */
export function linesOf({ evenMask, oddMask, fullField }: Output): Lines | undefined {
  if (evenMask === undefined && oddMask === undefined && !fullField) return undefined;
  const all = fullField ? FULL_FIELD_LINES : VBI_LINES;
  return [all - setBits(evenMask ?? oddMask ?? 0), all - setBits(oddMask ?? evenMask ?? 0)];
}
