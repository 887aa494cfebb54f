// The frame that a picture is drawn on: what of its enhancements stays, and which colours are free.

import { type Cell, isEnhanced } from '../../display/cell.ts';
import { channelsOf, FIRST_OWN, OWN_TABLES } from '../../display/enhanced/colour-map.ts';
import { FrameLinks } from '../../display/enhanced/links.ts';
import { REMAPPINGS } from '../../display/enhanced/presentation.ts';
import { decodeDisplay } from '../../display/page-display.ts';
import { COLUMNS, type Frame, findPacket, ROWS, setPacket } from '../../model/frame.ts';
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
import { LEVEL_BIT } from '../../packets/triplet-list.ts';
import { LEVEL_1_COLOURS, type Rgb } from './colour.ts';
import type { Tables } from './costs.ts';
import type { PictureOptions, Rectangle } from './options.ts';

const BLACK_BACKGROUND = 24;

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
  /** The page's other triplets. Undefined if it has objects or row colours, and so they cannot be written again. */
  readonly kept: Placement[] | undefined;
  /** Whether the page came with Level 1's colours remapped. */
  readonly wasRemapped: boolean;
  private readonly frame: Frame;

  constructor(frame: Frame, { column: left, row: top, width, height }: Rectangle, options: PictureOptions) {
    const { level, page = '', findPage = () => undefined } = options;
    const isInside = (row: number, column: number): boolean =>
      row >= top && row < top + height && column >= left && column < left + width;
    const isWhole = width === COLUMNS && top <= 1 && top + height === ROWS;
    const { mot, magazinePackets } = new FrameLinks(frame, page, LEVEL_BIT['2.5'], findPage);
    const triplets = enhancementTriplets(frame);
    // Any X/26 at all would turn a page's default objects off.
    const isSimple = triplets.length > 0 ? triplets.every(isMovable) : !mot?.defaultObjects.length;
    this.frame = frame;
    if (isWhole) this.kept = [];
    else if (isSimple) this.kept = placementsOf(frame).filter(({ row, column }) => !isInside(row, column));

    const withMagazine = { ...frame, packets: [...frame.packets, ...magazinePackets] };
    const stored = (findPacket(frame, 28, 0) ?? findPacket(withMagazine, 29, 0))?.data;
    const before = stored ? readExtension(stored) : DEFAULT_EXTENSION;
    const { palette, rows, screenColour, rowColours } = decodeDisplay(frame, { page, findPage });
    const outside = rows.flatMap((cells, row) => cells.filter((_, column) => row > 0 && !isInside(row, column)));
    const coloursOf = ({ char, fg, bg }: Cell): number[] => (char === ' ' ? [bg] : [fg, bg]);
    const used = new Set([screenColour, ...rowColours, ...outside.flatMap(coloursOf)]);
    const isAlone = isWhole || [...used].every((entry) => palette[entry] === '#000000');
    const charsets = { charset: frame.charset, ...declaredCharsets(frame.charset < 8 ? withMagazine : frame) };
    const remapping = isEnhanced(level) ? OWN_TABLES : 0;
    this.wasRemapped = before.remapping !== 0;
    this.extension = isAlone ? { ...DEFAULT_EXTENSION, ...charsets, remapping } : { ...before, ...charsets };
    this.palette = palette.map((colour, entry) =>
      isAlone && entry >= FIRST_OWN ? LEVEL_1_COLOURS[entry & 7] : channelsOf(colour),
    );
    this.free = [...palette.keys()].filter(
      (entry) => entry >= FIRST_OWN && (isAlone ? entry !== BLACK_BACKGROUND : !used.has(entry)),
    );
  }

  /** The colours that the spacing codes give, with a palette. */
  tablesIn(palette: readonly Rgb[]): Tables {
    const [inks, papers] = REMAPPINGS[this.extension.remapping].map((table) => palette.slice(8 * table, 8 * table + 8));
    return { inks, papers };
  }

  /** For a Level 1 picture: takes away the triplets that would lie over it, and any remapping that only it would have. */
  clear(): void {
    const { frame, kept, extension } = this;
    if (this.wasRemapped && extension.remapping === 0) setPacket(frame, 28, writeExtension(0, extension));
    if (!kept || kept.length === placementsOf(frame).length) return;
    setEnhancementTriplets(frame, []);
    placeCharacters(frame, kept);
  }

  /** The frame with a picture's codes, palette and marks. Undefined if it has no room for the marks. */
  with(codes: Uint8Array, palette: readonly Rgb[], marks: Placement[]): Frame | undefined {
    const { kept = [] } = this;
    const frame = { ...this.frame, codes };
    const own = palette.slice(FIRST_OWN).map((rgb) => rgb.reduce((colour, value) => 16 * colour + value / 17, 0));
    setPacket(frame, 28, writeExtension(0, { ...this.extension, palette: own }));
    setEnhancementTriplets(frame, []);
    const isNew = (mark: Placement): boolean =>
      !kept.some(({ row, column, mode }) => row === mark.row && column === mark.column && mode === mark.mode);
    return placeCharacters(frame, [...marks.filter(isNew), ...kept]).length === 0 ? frame : undefined;
  }
}
