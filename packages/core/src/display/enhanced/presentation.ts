// What holds for a whole frame: its colours, character sets and panels (EN 300 706 clauses 9.4.2, 12.4 and annex A.5).
import { COLUMNS, type Frame, findPacket, ROWS } from '../../model/frame.ts';
import {
  DEFAULT_EXTENSION,
  declaredCharsets,
  type Extension,
  NO_SECOND_CHARSET,
  readExtension,
} from '../../packets/extension.ts';
import type { Level } from '../cell.ts';
import { charsetsOf } from '../decode.ts';
import { PANEL_COLUMNS } from './areas.ts';
import { FIXED_COLOURS, paletteOf } from './colour-map.ts';
import type { FrameLinks } from './links.ts';
import type { Layer } from './objects.ts';

/** By X/28's remapping, the colour tables that Level 1's foregrounds and backgrounds come from. */
export const REMAPPINGS = [
  [0, 0],
  [0, 1],
  [0, 2],
  [1, 1],
  [1, 2],
  [2, 1],
  [2, 2],
  [2, 3],
];

export interface Presentation {
  palette: string[];
  screenColour: number;
  rowColours: number[];
  /** The palette entries that Level 1's colour 0 stands for. */
  firstInk: number;
  firstPaper: number;
  substitutesBlack: boolean;
  /** The panels' widths. */
  left: number;
  right: number;
  charsets: [number, number];
  /** X/28/1 or M/29/1. */
  drcsColours: Uint8Array | undefined;
}

function extensionAt(frame: Frame, row: number, designation: number): Extension | undefined {
  const packet = findPacket(frame, row, designation);
  const extension = packet && readExtension(packet.data);
  // On a data page, all that follows the function and coding is reserved.
  return row === 28 && extension?.function !== 0 ? undefined : extension;
}

function panelsOf({ leftPanel, rightPanel, panelStatus, panelColumns }: Extension, level: Level): [number, number] {
  if (!panelStatus && level !== '3.5') return [0, 0];
  const left = leftPanel ? panelColumns || PANEL_COLUMNS : 0;
  return [left, rightPanel ? PANEL_COLUMNS - (left || panelColumns) : 0];
}

/** A frame that names a region itself is broadcast with an X/28 that says so, which outranks its magazine's. */
function charsetsWithin(frame: Frame, withMagazine: Frame): [number, number] {
  if (frame.charset < 8 || declaredCharsets(frame)) return charsetsOf(withMagazine);
  const second = declaredCharsets(withMagazine)?.secondCharset ?? NO_SECOND_CHARSET;
  return [frame.charset, second === NO_SECOND_CHARSET ? frame.charset : second];
}

function surroundOf(active: Layer[], defaults: Extension): Pick<Presentation, 'screenColour' | 'rowColours'> {
  const exact: number[] = [];
  const onward: number[] = [];
  let screenColour: number | undefined;
  for (const { list, row: top } of active.filter(({ column }) => column < COLUMNS)) {
    screenColour = list.screenColour ?? screenColour;
    for (const { row, colour, isOnward } of list.rowColours) {
      exact[top + row] = colour;
      if (isOnward) onward[top + row] = colour;
    }
  }
  let standing = screenColour ?? defaults.rowColour;
  const rowColours = Array.from({ length: ROWS }, (_, row) => {
    standing = onward[row] ?? standing;
    return exact[row] ?? standing;
  });
  return { screenColour: screenColour ?? defaults.screenColour, rowColours };
}

export function presentationOf(own: Frame, level: Level, links: FrameLinks, active: Layer[]): Presentation {
  // A recorded frame has the M/29 of its own time, which comes first.
  const frame = { ...own, packets: [...own.packets, ...links.magazinePackets] };
  const [page, magazine] = [28, 29].map((row) => ({
    upper: extensionAt(frame, row, 0),
    lower: level === '3.5' ? extensionAt(frame, row, 4) : undefined,
  }));
  const given = page.upper ?? page.lower ?? magazine.upper ?? magazine.lower;
  const extension = given ?? DEFAULT_EXTENSION;
  const [left, right] = panelsOf(extension, level);
  const [inkTable, paperTable] = REMAPPINGS[extension.remapping];
  return {
    palette: paletteOf(
      (page.lower ?? magazine.lower)?.palette ?? FIXED_COLOURS,
      (page.upper ?? magazine.upper ?? DEFAULT_EXTENSION).palette,
    ),
    ...surroundOf(active, extension),
    firstInk: 8 * inkTable,
    firstPaper: 8 * paperTable,
    substitutesBlack: extension.blackSubstitution === 1,
    left,
    right,
    ...(!given && links.mot?.fallback),
    charsets: charsetsWithin(own, frame),
    drcsColours: (findPacket(frame, 28, 1) ?? findPacket(frame, 29, 1))?.data,
  };
}
