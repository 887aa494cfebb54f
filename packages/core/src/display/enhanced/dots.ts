// The dots of a DRCS character, as much of them as a cell shows.
import { SEXTANTS } from '../../charsets/sextants.ts';
import type { Cell } from '../cell.ts';
import { channelsOf } from './colour-map.ts';

/** Of a character's rows of dots, those that fall in a cell, which may hold only a part of it. */
export function dotsIn({ height, width }: Cell, dots: readonly string[]): readonly string[] {
  if (height === 'normal' && width === 'normal') return dots;
  // Five rows can be halved only once each has been doubled.
  const doubled = dots.flatMap((line) => [line, line]);
  const half = { normal: dots, top: doubled.slice(0, dots.length), bottom: doubled.slice(dots.length) }[height];
  const middle = dots[0].length / 2;
  return half.map((line) => ({ normal: line, left: line.slice(0, middle), right: line.slice(middle) })[width]);
}

/** The mean red, green and blue under each of a mosaic's six blocks. */
function blockMeans(dots: readonly string[], channelsOfDot: (dot: string) => number[]): number[][] {
  const sums = Array.from({ length: 6 }, () => [0, 0, 0, 0]);
  for (const [y, line] of dots.entries()) {
    for (const [x, dot] of [...line].entries()) {
      const sum = sums[2 * Math.floor((3 * y + 1.5) / dots.length) + Number(2 * x >= line.length)];
      for (const [channel, value] of [...channelsOfDot(dot), 1].entries()) sum[channel] += value;
    }
  }
  return sums.map((sum) => sum.slice(0, 3).map((value) => value / sum[3]));
}

/** For where a cell can have only two colours: a character of more as the mosaic that is nearest to it. */
export function inTwoColours(cell: Cell, palette: readonly string[]): Cell {
  if (!cell.drcs?.mode) return cell;
  const dots = dotsIn(cell, cell.drcs.dots);
  const channels = palette.map(channelsOf);
  const means = blockMeans(dots, (dot) => channels[Number.parseInt(dot, 32)]);
  const choices = [...new Set(dots.join(''))].map((dot) => {
    const colour = Number.parseInt(dot, 32);
    const errorIn = (mean: number[]): number =>
      mean.reduce((sum, value, at) => sum + (value - channels[colour][at]) ** 2, 0);
    return { colour, errors: means.map(errorIn) };
  });
  const pairs = choices.flatMap((ink) =>
    choices.map((paper) => ({
      ink,
      paper,
      error: ink.errors.reduce((sum, error, block) => sum + Math.min(error, paper.errors[block]), 0),
    })),
  );
  const { ink, paper } = pairs.reduce((best, pair) => (pair.error < best.error ? pair : best));
  const blocks = ink.errors.reduce((lit, error, block) => lit | (Number(error < paper.errors[block]) << block), 0);
  return { ...cell, char: SEXTANTS[blocks], fg: ink.colour, bg: paper.colour, height: 'normal', width: 'normal' };
}

/** Runs of one dot along each row, as SVG path data for each kind of dot. A dot is one unit square. */
export function dotPaths(dots: readonly string[]): Map<string, string> {
  const paths = new Map<string, string>();
  for (const [y, line] of dots.entries()) {
    for (const { 0: run, index } of line.matchAll(/(\S)\1*/g))
      paths.set(run[0], `${paths.get(run[0]) ?? ''}M${index} ${y}h${run.length}v1H${index}z`);
  }
  return paths;
}
