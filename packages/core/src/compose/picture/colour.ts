// Colours as the eye tells them apart: points whose distance is their perceived difference. The weights were set by eye.

/** Red, green and blue, from 0 to 255. */
export type Rgb = readonly [number, number, number];
/** Oklab's lightness and its two axes of colour, then two for hue alone. */
export type Point = readonly [number, number, number, number, number];

const GAMMA = 2.2;
const CHROMA_WEIGHT = 0.8;
/**
 * Teletext's colours are all extremes, so by Oklab alone a face or a pale leaf is nearest to white. Hue therefore counts
 * by itself as well, however faint, once a colour is about this far from grey.
 */
const HUE = { weight: 0.48, from: 0.29 };
/** Errors are whole numbers, of which black for white is this. No other reaches twice as much. */
const SCALE = 2 ** 15;
/** Between 1, which makes a pattern too light from afar, and the screen's own, which makes it too sparse close up. */
const MIXING_GAMMA = 1.5;

/** Oklab's own lightness sets dark colours too far from black. This is its author's correction for a screen. */
function toe(lightness: number): number {
  const k3 = 1.206 / 1.03;
  const offset = k3 * lightness - 0.206;
  return (offset + Math.sqrt(offset ** 2 + 0.12 * k3 * lightness)) / 2;
}

export function pointOf(rgb: Rgb): Point {
  const red = (rgb[0] / 255) ** GAMMA;
  const green = (rgb[1] / 255) ** GAMMA;
  const blue = (rgb[2] / 255) ** GAMMA;
  const long = Math.cbrt(0.4122214708 * red + 0.5363325363 * green + 0.0514459929 * blue);
  const medium = Math.cbrt(0.2119034982 * red + 0.6806995451 * green + 0.1073969566 * blue);
  const short = Math.cbrt(0.0883024619 * red + 0.2817188376 * green + 0.6299787005 * blue);
  const lightness = toe(0.2104542553 * long + 0.793617785 * medium - 0.0040720468 * short);
  const a = 1.9779984951 * long - 2.428592205 * medium + 0.4505937099 * short;
  const b = 0.0259040371 * long + 0.7827717662 * medium - 0.808675766 * short;
  // Hue is taken round the RGB hexagon, on which teletext's six are evenly spaced.
  const x = (rgb[0] - (rgb[1] + rgb[2]) / 2) / 255;
  const y = (Math.sqrt(0.75) * (rgb[1] - rgb[2])) / 255;
  const hue = HUE.weight / Math.hypot(x, y, HUE.from);
  // The lightness of a vivid colour matters less: full yellow can stand for gold, and full green for a leaf.
  const pulled = lightness + Math.hypot(a, b) * (0.5 - lightness);
  return [pulled, CHROMA_WEIGHT * a, CHROMA_WEIGHT * b, hue * x, hue * y];
}

export function errorBetween(a: Point, b: Point): number {
  const squares =
    (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2 + (a[3] - b[3]) ** 2 + (a[4] - b[4]) ** 2;
  return (SCALE * squares + 0.5) | 0;
}

export const byChannel = (valueAt: (channel: number) => number): Rgb => [valueAt(0), valueAt(1), valueAt(2)];

/** What a fine pattern of two colours looks like, with this share of the second. */
export function mixed(first: Rgb, second: Rgb, share: number): Rgb {
  return byChannel(
    (at) => ((1 - share) * first[at] ** MIXING_GAMMA + share * second[at] ** MIXING_GAMMA) ** (1 / MIXING_GAMMA),
  );
}

export const LEVEL_1_COLOURS = [0, 1, 2, 3, 4, 5, 6, 7].map((colour) => byChannel((at) => 255 * ((colour >> at) & 1)));
