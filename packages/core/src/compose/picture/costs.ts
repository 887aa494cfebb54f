// What it costs to show a block of the picture in a pair of colours.
import { errorBetween, mixed, type Point, pointOf, type Rgb } from './colour.ts';

/** How much of its block a separated mosaic covers. */
export const COVERAGE = 0.5;
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];
/** A pattern is seen as well as the colour that it makes, by this share of its contrast. */
const GRAIN = 0.1;

/** The colours that Level 1's eight foregrounds and eight backgrounds are shown in. */
export interface Tables {
  inks: readonly Rgb[];
  papers: readonly Rgb[];
}

/** Adds to `costs` those of a block being unlit and lit. Blocks are counted along each row of the picture. */
export type BlockCosts = (block: number, fg: number, bg: number, isSeparated: boolean, costs: Float64Array) => void;

/** Where a block comes in the dither's pattern, from 0 to 15. */
export const thresholdOf = (block: number, across: number): number =>
  BAYER[4 * (Math.floor(block / across) & 3) + ((block % across) & 3)];

/** Something for each background with each foreground, first joined and then separated. */
function byPair<T>({ inks, papers }: Tables, make: (unlit: Rgb, lit: Rgb) => T): T[] {
  return [1, COVERAGE].flatMap((share) =>
    papers.flatMap((paper) => inks.map((ink) => make(paper, mixed(paper, ink, share)))),
  );
}

const pairOf = (fg: number, bg: number, isSeparated: boolean): number => (isSeparated ? 64 : 0) + 8 * bg + fg;

export function plainCosts(targets: readonly Point[], tables: Tables, weight = 1): BlockCosts {
  const pairs = byPair(tables, (unlit, lit) => [pointOf(unlit), pointOf(lit)]);
  return (block, fg, bg, isSeparated, costs) => {
    const pair = pairs[pairOf(fg, bg, isSeparated)];
    costs[0] += weight * errorBetween(targets[block], pair[0]);
    costs[1] += weight * errorBetween(targets[block], pair[1]);
  };
}

/**
 * Dithers for each pair of colours by itself: a block costs what the pair's best mixture does if it follows the pattern
 * for that mixture. Dithering the picture first would ask for three colours in a cell, and get their average: grey.
 */
export function ditheredCosts(targets: readonly Point[], tables: Tables, across: number): BlockCosts {
  const steps = BAYER.length;
  const ramps = byPair(tables, (unlit, lit) => {
    const contrast = errorBetween(pointOf(unlit), pointOf(lit));
    // Red and green do make brown from far enough away, but blocks are too large for that.
    const clashes = unlit.some((value, at) => value > lit[at]) && unlit.some((value, at) => value < lit[at]);
    return Array.from({ length: steps + 1 }, (_, step) => {
      const share = step / steps;
      return {
        point: pointOf(mixed(unlit, lit, share)),
        grain: (clashes ? 1 : GRAIN) * contrast * share * (1 - share),
      };
    });
  });
  return (block, fg, bg, isSeparated, costs) => {
    const ramp = ramps[pairOf(fg, bg, isSeparated)];
    const target = targets[block];
    const unlit = errorBetween(target, ramp[0].point);
    let least = unlit;
    let best = 0;
    for (let step = 1; step <= steps; step++) {
      const error = errorBetween(target, ramp[step].point) + ramp[step].grain;
      if (error >= least) continue;
      least = error;
      best = step;
    }
    // Breaking the pattern costs enough that, over all of it, one plain colour costs what it should.
    const isLit = thresholdOf(block, across) < best;
    const plain = isLit ? unlit : errorBetween(target, ramp[steps].point);
    const broken = least + ((plain - least) * steps) / (isLit ? best : steps - best);
    costs[0] += isLit ? broken : least;
    costs[1] += isLit ? least : broken;
  };
}

/** For a page that is to be seen in two ways. */
export function bothCosts(first: BlockCosts, second: BlockCosts): BlockCosts {
  return (block, fg, bg, isSeparated, costs) => {
    first(block, fg, bg, isSeparated, costs);
    second(block, fg, bg, isSeparated, costs);
  };
}
