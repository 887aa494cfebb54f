// Spends a page's X/26 triplets on a picture. One can change the foreground or the background without taking a cell, or
// put a mosaic where a spacing code is. For a price per triplet the best use in each row is found exactly, and the price
// is then lowered as far as the page has room.
import { codeOfBlocks } from '../../charsets/sextants.ts';
import { SEE_THROUGH } from '../../display/enhanced/colour-map.ts';
import { MODE, type Placement } from '../../packets/enhancements.ts';
import { ATTRIBUTE_MODE } from '../../packets/triplet-list.ts';
import { errorBetween, mixed, type Point, pointOf, type Rgb } from './colour.ts';
import { COVERAGE } from './costs.ts';

const COLOURS = 32;
/** A pair is 32 × its foreground + its background. */
const PAIRS = COLOURS * COLOURS;
/** Under the least, a triplet makes no difference that can be seen. Over the most, none is worth its price. */
const PRICE = { least: 20, most: 2 ** 24, steps: 10 };

/** How a cell looks. */
export interface Look {
  ink: number;
  paper: number;
  blocks: number;
  isSeparated: boolean;
}

/** A cell as the spacing codes leave it. */
export interface PictureCell extends Look {
  row: number;
  column: number;
  /** Whether a code sets the colour here, and so ends that of any triplet before. */
  setsInk: boolean;
  setsPaper: boolean;
  /** The picture's six blocks. A cell just past its right edge has none, and must be left as it is. */
  targets: Point[];
}

interface CellCosts {
  cell: PictureCell;
  /** By pair: the error with the cell's own mosaic, the least with any, and which that is. */
  kept: Float32Array;
  least: Float32Array;
  bestBlocks: Uint8Array;
}

function priced(cell: PictureCell, points: Point[], halfTones: () => Point[]): CellCosts {
  const { targets, blocks, isSeparated } = cell;
  const kept = new Float32Array(PAIRS).fill(Number.POSITIVE_INFINITY);
  const least = kept.slice();
  const bestBlocks = new Uint8Array(PAIRS);
  if (targets.length === 0) kept[COLOURS * cell.ink + cell.paper] = 0;
  const errors = targets.map((target) => points.map((point) => errorBetween(target, point)));
  for (let pair = 0; pair < PAIRS && targets.length > 0; pair++) {
    const ink = pair >> 5;
    const paper = pair & 31;
    if (ink === SEE_THROUGH || paper === SEE_THROUGH) continue;
    kept[pair] = least[pair] = 0;
    for (let block = 0; block < 6; block++) {
      const lit = errors[block][ink];
      const unlit = errors[block][paper];
      if (!((blocks >> block) & 1)) kept[pair] += unlit;
      else kept[pair] += isSeparated ? errorBetween(targets[block], halfTones()[pair]) : lit;
      least[pair] += Math.min(lit, unlit);
      if (lit < unlit) bestBlocks[pair] |= 1 << block;
    }
  }
  return { cell, kept, least, bestBlocks };
}

/** Lets one of a pair's colours change for a price. `stride` is 32 for the foreground and 1 for the background. */
function allowChange(costs: Float32Array, stride: number, setTo: number | undefined, price: number): void {
  for (let other = 0; other < COLOURS; other++) {
    const first = (other * COLOURS) / stride;
    const end = first + COLOURS * stride;
    let least = Number.POSITIVE_INFINITY;
    for (let at = first; at < end; at += stride) if (costs[at] < least) least = costs[at];
    const changed = least + price;
    for (let at = first; at < end; at += stride) if (setTo !== undefined || changed < costs[at]) costs[at] = changed;
    if (setTo !== undefined) costs[first + setTo * stride] = least;
  }
}

/** The triplets that a cell needs for its colours, given the pair before it. */
function colourTriplets(
  { ink, paper, setsInk, setsPaper }: PictureCell,
  before: number,
  pair: number,
): [boolean, boolean] {
  return [pair >> 5 !== (setsInk ? ink : before >> 5), (pair & 31) !== (setsPaper ? paper : before & 31)];
}

export interface TouchUp {
  marks: Placement[];
  /** For each cell that was given. */
  looks: Look[];
}

function touchUpRow(row: CellCosts[], price: number): TouchUp {
  // For each cell and pair, the least cost of the row up to the cell before.
  const upTo = [new Float32Array(PAIRS)];
  for (const { cell, kept, least } of row) {
    const costs = upTo[upTo.length - 1].slice();
    allowChange(costs, COLOURS, cell.setsInk ? cell.ink : undefined, price);
    allowChange(costs, 1, cell.setsPaper ? cell.paper : undefined, price);
    for (let pair = 0; pair < PAIRS; pair++) costs[pair] += Math.min(kept[pair], least[pair] + price);
    upTo.push(costs);
  }
  const cheapest = (costOf: (pair: number) => number): number => {
    let best = 0;
    for (let pair = 0, lowest = Number.POSITIVE_INFINITY; pair < PAIRS; pair++) {
      const cost = costOf(pair);
      if (cost >= lowest) continue;
      lowest = cost;
      best = pair;
    }
    return best;
  };
  const result: TouchUp = { marks: [], looks: [] };
  let pair = cheapest((last) => upTo[row.length][last]);
  for (let at = row.length - 1; at >= 0; at--) {
    const { cell, kept, least, bestBlocks } = row[at];
    const ink = pair >> 5;
    const paper = pair & 31;
    const before = cheapest((each) => {
      const [changesInk, changesPaper] = colourTriplets(cell, each, pair);
      return upTo[at][each] + price * (Number(changesInk) + Number(changesPaper));
    });
    const [changesInk, changesPaper] = colourTriplets(cell, before, pair);
    const isRedrawn = least[pair] + price < kept[pair];
    const place = { row: cell.row, column: cell.column };
    if (changesInk) result.marks.push({ ...place, mode: ATTRIBUTE_MODE.foreground, data: ink });
    if (changesPaper) result.marks.push({ ...place, mode: ATTRIBUTE_MODE.background, data: paper });
    if (isRedrawn) result.marks.push({ ...place, mode: MODE.g1, data: codeOfBlocks(bestBlocks[pair]) });
    result.looks[at] = isRedrawn
      ? { ink, paper, blocks: bestBlocks[pair], isSeparated: false }
      : { ...cell, ink, paper };
    pair = before;
  }
  return result;
}

/** `rows` must each start with a cell that sets both its colours. `fits` says whether the page has room for some marks. */
export function touchUp(
  rows: PictureCell[][],
  palette: readonly Rgb[],
  fits: (marks: Placement[]) => boolean,
): TouchUp {
  const points = palette.map(pointOf);
  let mixtures: Point[] | undefined;
  const halfTones = (): Point[] => {
    mixtures ??= palette.flatMap((ink) => palette.map((paper) => pointOf(mixed(paper, ink, COVERAGE))));
    return mixtures;
  };
  const all = rows.map((row) => row.map((cell) => priced(cell, points, halfTones)));
  let best: TouchUp = { marks: [], looks: rows.flat() };
  let { least, most } = PRICE;
  for (let step = 0; step < PRICE.steps; step++) {
    const price = Math.sqrt(least * most);
    const done = all.map((row) => touchUpRow(row, price));
    const marks = done.flatMap((row) => row.marks);
    if (fits(marks)) {
      best = { marks, looks: done.flatMap((row) => row.looks) };
      most = price;
    } else least = price;
  }
  return best;
}
