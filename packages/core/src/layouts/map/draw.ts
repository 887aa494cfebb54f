// A map as rows of mosaics, with labels on it.
import { sextantsOf } from '../../compose/text/block-art.ts';
import { CODE } from '../../model/attributes.ts';
import { COLUMNS } from '../../model/frame.ts';
import { HOME, SEA, type View, viewRound } from './view.ts';
import type { Position } from './world.ts';

export interface MapLabel extends Position {
  label: string;
}

/** A character, and the codes that must be in force for it. The sea needs none. */
interface MapCell {
  char: string;
  colour?: string;
  texture?: string | undefined;
}

const START = CODE.blue + CODE.newBackground + CODE.mosaicGreen + CODE.hold;
const WIDTH = COLUMNS - START.length;
const MAX_LABEL = 16;
/** Rows by which a label may be moved, to keep clear of another. */
const NUDGES = [0, 1, -1];

function landOf({ blocks }: View): MapCell[][] {
  const rows = sextantsOf(blocks.map((row) => row.map((block) => (block === SEA ? '.' : '#')).join('')));
  return rows.map((line, row) =>
    [...line].map((char, column) => {
      const own = blocks.slice(3 * row, 3 * row + 3).flatMap((each) => each.slice(2 * column, 2 * column + 2));
      const land = own.filter((block) => block !== SEA);
      const isHome = 2 * land.filter((block) => block === HOME).length >= land.length;
      if (land.length === 0) return { char };
      return { char, colour: CODE.mosaicGreen, texture: isHome ? CODE.contiguous : CODE.separated };
    }),
  );
}

/** A code takes the cell before the one that needs it, unless that is a label's. Mosaics are held, so it leaves no hole. */
function lineOf(cells: MapCell[]): string {
  const chars = cells.map(({ char }) => char);
  const pen: Omit<MapCell, 'char'> = { colour: CODE.mosaicGreen, texture: CODE.contiguous };
  let free = 0;
  for (const [column, cell] of cells.entries()) {
    const change = (['colour', 'texture'] as const).find((kind) => cell[kind] && cell[kind] !== pen[kind]);
    if (change) {
      const isLabel = !cell.texture;
      const at = isLabel ? column - 1 : Math.max(free, column - 1);
      chars[at] = pen[change] = cell[change] as string;
      free = at + 1;
    }
    if (cell.colour && !cell.texture) free = column + 1;
  }
  return START + chars.join('');
}

/** The first place decides the view, and its label is yellow. `unplaced` are those that are off the map, or have no room. */
export function drawMap(places: MapLabel[], height: number): { lines: string[]; unplaced: MapLabel[] } {
  const view = viewRound(places[0], 2 * WIDTH, 3 * height);
  const cells = landOf(view);
  const taken = new Set<MapCell>();
  const unplaced = places.filter((place, index) => {
    const chars = [...place.label].slice(0, MAX_LABEL);
    const { x, y } = view.place(place);
    if (!(x >= 0 && x < 2 * WIDTH && y >= 0 && y < 3 * height)) return true;
    const column = Math.max(1, Math.min(WIDTH - chars.length, Math.round(x / 2 - chars.length / 2)));
    const isFree = (row: MapCell[] | undefined): boolean =>
      row?.slice(column - 1, column + chars.length + 1).every((cell) => !taken.has(cell)) ?? false;
    const row = NUDGES.map((nudge) => cells[Math.floor(y / 3) + nudge]).find(isFree);
    if (!row) return true;
    for (const [at, char] of chars.entries())
      taken.add(
        Object.assign(row[column + at], { char, texture: undefined, colour: index === 0 ? CODE.yellow : CODE.white }),
      );
    return false;
  });
  return { lines: cells.map(lineOf), unplaced };
}
