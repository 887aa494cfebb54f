// A picture at Level 2.5. Its spacing codes serve both levels: they are chosen for how they look in the picture's own
// colours, and partly for how they look in Level 1's. Triplets then add what only Level 2.5 will see.
import { blocksOf } from '../../charsets/sextants.ts';
import { decodeDisplay } from '../../display/page-display.ts';
import { ATTRIBUTE, isColourCode } from '../../model/attributes.ts';
import { Failure } from '../../model/failure.ts';
import { COLUMNS, type Frame, rowOf } from '../../model/frame.ts';
import type { Placement } from '../../packets/enhancements.ts';
import { byChannel, type Point, pointOf, type Rgb } from './colour.ts';
import { type BlockCosts, bothCosts, plainCosts, thresholdOf } from './costs.ts';
import { Host } from './host.ts';
import { blockAt, type PictureOptions, type Rectangle } from './options.ts';
import { refitted, type Usage } from './palette.ts';
import { solvePicture } from './rows.ts';
import { sharpened } from './sharpen.ts';
import { type Look, type PictureCell, touchUp } from './touch-up.ts';

/** With less, Level 1 gets false colours; with more, Level 2.5 loses shades. */
const LEVEL_1_WEIGHT = 0.6;
const SHARPENING = 0.4;
/** About half of the gap between two of a picture's colours. */
const DITHER_SWING = 20;
const ROUNDS = { codes: 3, triplets: 3 };
const SIX = [0, 1, 2, 3, 4, 5];

function dithered(colours: Rgb[], across: number): Rgb[] {
  return colours.map((colour, block) => {
    const swing = (thresholdOf(block, across) - 7.5) / 7.5;
    return byChannel((at) => colour[at] + swing * Math.min(DITHER_SWING, colour[at], 255 - colour[at]));
  });
}

function cellsOf(
  frame: Frame,
  { column: left, row: top, width, height }: Rectangle,
  targets: Point[],
): PictureCell[][] {
  const rows = decodeDisplay(frame).rows.slice(top, top + height);
  return rows.map((cells, y) => {
    const codes = rowOf(frame.codes, top + y);
    return cells.slice(left, Math.min(COLUMNS, left + width + 1)).map(({ char, fg, bg, separated }, x) => {
      const code = codes[left + x];
      return {
        row: top + y,
        column: left + x,
        ink: fg,
        paper: bg,
        blocks: blocksOf(char) ?? 0,
        isSeparated: separated,
        setsInk: x === 0 || isColourCode(codes[left + x - 1]),
        setsPaper: x === 0 || code === ATTRIBUTE.newBackground || code === ATTRIBUTE.blackBackground,
        targets: x < width ? SIX.map((block) => targets[blockAt(width, y, x, block)]) : [],
      };
    });
  });
}

export function drawInOwnColours(
  frame: Frame,
  rectangle: Rectangle,
  picture: Rgb[],
  level1Costs: (weight: number) => BlockCosts,
  options: PictureOptions,
): void {
  const { column: left, row: top, width } = rectangle;
  const host = new Host(frame, rectangle, options);
  if (!host.kept)
    throw new Failure(
      'The page has objects or row colours, among which a Level 2.5 picture cannot be placed. Draw it at Level 1.',
    );
  const sharp = sharpened(picture, 2 * width, SHARPENING);
  const colours = options.dither ? dithered(sharp, 2 * width) : sharp;
  const targets = colours.map(pointOf);
  let { palette } = host;
  let { codes } = frame;
  let cells: PictureCell[][] = [];

  const drawn = (marks: Placement[]): Frame => {
    const result = host.with(codes, palette, marks);
    if (!result) throw new Failure('The page’s X/26 packets are full, so it has no room for a Level 2.5 picture.');
    return result;
  };
  // A separated block shows a mixture, which says little about either colour.
  const usagesOf = (looks: Look[]): Usage[] =>
    cells.flat().flatMap(({ row, column, targets: points }, at) => {
      const { ink, paper, blocks, isSeparated } = looks[at];
      return (isSeparated ? [] : points).map((point, block) => ({
        point,
        colour: colours[blockAt(width, row - top, column - left, block)],
        entry: (blocks >> block) & 1 ? ink : paper,
      }));
    });
  const fits = (marks: Placement[]): boolean => host.with(codes, palette, marks) !== undefined;

  // Unless the codes' own colours are remapped, and so can change, one round is as good as three.
  const rounds = host.extension.remapping > 0 ? ROUNDS.codes : 1;
  for (let round = 0; round < rounds; round++) {
    const costs = bothCosts(plainCosts(targets, host.tablesIn(palette)), level1Costs(LEVEL_1_WEIGHT));
    codes = solvePicture(frame, rectangle, costs, options);
    cells = cellsOf(drawn([]), rectangle, targets);
    palette = refitted(palette, host.free, usagesOf(cells.flat()));
  }
  for (let round = 1; round < ROUNDS.triplets; round++)
    palette = refitted(palette, host.free, usagesOf(touchUp(cells, palette, fits).looks));
  const result = drawn(touchUp(cells, palette, fits).marks);
  frame.codes.set(result.codes);
  frame.packets = result.packets;
}
