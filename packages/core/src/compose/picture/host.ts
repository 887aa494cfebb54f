// The frame that a Level 2.5 picture is drawn on: what of its enhancements stays, and which colours are free.
import type { Cell } from '../../display/cell.ts';
import { channelsOf } from '../../display/enhanced/colour-map.ts';
import { decodeDisplay } from '../../display/page-display.ts';
import { Failure } from '../../model/failure.ts';
import { COLUMNS, type Frame, findPacket, setPacket } from '../../model/frame.ts';
import {
  enhancementTriplets,
  type Placement,
  placeCharacters,
  placementsOf,
  ROW_MODE,
  setEnhancementTriplets,
} from '../../packets/enhancements.ts';
import {
  DEFAULT_EXTENSION,
  declaredCharsets,
  type Extension,
  readExtension,
  writeExtension,
} from '../../packets/extension.ts';
import { LEVEL_1_COLOURS, type Rgb } from './colour.ts';
import type { Rectangle } from './options.ts';

/** Foregrounds from entries 16-23 and backgrounds from 24-31: the only remapping that gives Level 1's codes all sixteen. */
const OWN_TABLES = 7;
const BLACK_BACKGROUND = 24;
const FIRST_OWN = 16;

/** Triplets that only say where the next ones are can be written again in a new order. Others cannot. */
function isMovable(triplet: number): boolean {
  const mode = (triplet >> 6) & 31;
  return (
    (triplet & 63) < COLUMNS ||
    mode === ROW_MODE.setPosition ||
    (mode === ROW_MODE.addressRowZero && triplet >> 11 === 0)
  );
}

export class Host {
  readonly extension: Extension;
  /** All 32 colours to start from, and the entries that nothing else on the page is using. */
  readonly palette: Rgb[];
  readonly free: number[];
  private readonly frame: Frame;
  private readonly kept: Placement[];

  constructor(frame: Frame, { column: left, row: top, width, height }: Rectangle) {
    const isInside = (row: number, column: number): boolean =>
      row >= top && row < top + height && column >= left && column < left + width;
    const isWhole = width === COLUMNS && top <= 1 && top + height === 25;
    if (!isWhole && !enhancementTriplets(frame).every(isMovable))
      throw new Failure(
        'The page has objects or row colours, among which a Level 2.5 picture cannot be placed. Draw it at Level 1.',
      );
    this.frame = frame;
    this.kept = isWhole ? [] : placementsOf(frame).filter(({ row, column }) => !isInside(row, column));

    const stored = (findPacket(frame, 28, 0) ?? findPacket(frame, 29, 0))?.data;
    const before = stored ? readExtension(stored) : DEFAULT_EXTENSION;
    const { palette, rows, screenColour, rowColours } = decodeDisplay(frame);
    const outside = rows.flatMap((cells, row) => cells.filter((_, column) => row > 0 && !isInside(row, column)));
    const coloursOf = ({ char, fg, bg }: Cell): number[] => (char === ' ' ? [bg] : [fg, bg]);
    const used = new Set([screenColour, ...rowColours, ...outside.flatMap(coloursOf)]);
    const isAlone = isWhole || [...used].every((entry) => palette[entry] === '#000000');
    const charsets = { charset: frame.charset, ...declaredCharsets(frame) };
    this.extension = isAlone
      ? { ...DEFAULT_EXTENSION, ...charsets, remapping: OWN_TABLES }
      : { ...before, ...charsets };
    this.palette = palette.map((colour, entry) =>
      isAlone && entry >= FIRST_OWN ? LEVEL_1_COLOURS[entry & 7] : channelsOf(colour),
    );
    this.free = [...palette.keys()].filter(
      (entry) => entry >= FIRST_OWN && (isAlone ? entry !== BLACK_BACKGROUND : !used.has(entry)),
    );
  }

  /** The frame with a picture's codes, palette and marks. Undefined if it has no room for the marks. */
  with(codes: Uint8Array, palette: readonly Rgb[], marks: Placement[]): Frame | undefined {
    const frame = { ...this.frame, codes };
    const own = palette.slice(FIRST_OWN).map((rgb) => rgb.reduce((colour, value) => 16 * colour + value / 17, 0));
    setPacket(frame, 28, writeExtension(0, { ...this.extension, palette: own }));
    setEnhancementTriplets(frame, []);
    const isNew = (mark: Placement): boolean =>
      !this.kept.some(({ row, column, mode }) => row === mark.row && column === mark.column && mode === mark.mode);
    return placeCharacters(frame, [...marks.filter(isNew), ...this.kept]).length === 0 ? frame : undefined;
  }
}
