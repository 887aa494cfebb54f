// A screen's Levels 2.5 and 3.5. It is a module of its own, so that an embed can wait until a page needs it.
import {
  type Cells,
  decodeDisplay,
  type FindPage,
  type Level,
  type PageDisplay,
  pictureOfDisplay,
  type View,
} from '@edgefax/core/display';
import { fullRows, paletteOf } from '@edgefax/core/internal';
import { COLUMNS, type Frame, type FrameContext, findLinked, type LinkedJson, ROWS } from '@edgefax/core/pages';
import type { Overlays } from './overlays.ts';
import type { Scene } from './scene.ts';

const SECOND_MS = 1000;
/** Three phases, twice a second. */
const FAST_STEPS = 6;
/** Messages over the page have colours of their own, after its 32, so that they can be read whatever those are. */
const OVERLAY_COLOURS = paletteOf().slice(0, 8);

const finders = new WeakMap<LinkedJson, FindPage>();

export function displayIn(frame: Frame, level: Level, context: FrameContext | undefined): PageDisplay {
  if (context && !finders.has(context.linked)) finders.set(context.linked, findLinked(context.linked));
  return decodeDisplay(frame, { level, page: context?.page, findPage: context && finders.get(context.linked) });
}

/** The steps of a second at which a page's flashing changes. Beside the additional kinds, Level 1's is on for half. */
function flashSteps(cells: Cells): number[] {
  const flashing = cells
    .flat()
    .filter(({ flash, char, drcs, underline }) => flash && (char !== ' ' || drcs || underline));
  if (flashing.some((cell) => cell.flashing?.phase)) return [1, 2, 3, 4, 5, 6];
  if (flashing.some((cell) => cell.flashing)) return [3, 6];
  return flashing.length > 0 ? [4.5, 6] : [];
}

function surroundOf(display: PageDisplay, { mix, boxed }: View, height: number, ratio: number): Record<string, string> {
  const { left, right, palette, screenColour, rowColours } = display;
  const columns = left[0].length + COLUMNS + right[0].length;
  const shape = { '--wide': String(columns / COLUMNS), '--left': `${(100 * left[0].length) / columns}%` };
  // The margins are outside every box, so the video has them.
  if (mix || boxed) return shape;
  // Each stop is on the same pixel as the edge of its row. The height is given, since a margin may round its own differently.
  const edge = (row: number): string => `${(100 * Math.round((row * height) / ROWS)) / height}%`;
  const stops = rowColours.map((colour, row) => `${palette[colour]} ${edge(row)},${palette[colour]} ${edge(row + 1)}`);
  return {
    ...shape,
    '--screen': palette[screenColour],
    '--rows': `linear-gradient(${stops.join()}) 0 0/100% ${height / ratio}px no-repeat`,
  };
}

export function sceneOf(page: PageDisplay, overlays?: Overlays): Scene {
  const rows = overlays?.over(page.rows, page.palette.length) ?? page.rows;
  const display = { ...page, rows, palette: [...page.palette, ...OVERLAY_COLOURS] };
  const steps = flashSteps(fullRows(display));
  return {
    at(view, time) {
      if (time === undefined || steps.length === 0)
        return { picture: pictureOfDisplay(display, view), lasts: undefined };
      const step = ((time % SECOND_MS) * FAST_STEPS) / SECOND_MS;
      const blink = step >= (steps.length > 2 ? FAST_STEPS / 2 : steps[0]);
      const next = steps.find((each) => each > step) ?? FAST_STEPS;
      return {
        picture: pictureOfDisplay(display, { ...view, blink, phase: 1 + (Math.floor(step) % 3) }),
        lasts: Math.ceil(((next - step) * SECOND_MS) / FAST_STEPS),
      };
    },
    surround: (view, height, ratio = 1) => surroundOf(page, view, height, ratio),
  };
}
