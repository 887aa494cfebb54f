// Chooses a picture's colours: each free entry becomes the mean of the blocks that it is used for, as in k-means.
import { byChannel, errorBetween, type Point, pointOf, type Rgb } from './colour.ts';

/** How many of the picture's colours are tried for an entry that is not in use, and on how many blocks. */
const CANDIDATES = 60;
const SAMPLES = 700;

/** Where green, yellow, cyan and white text is remapped to. The header uses them too, and must still be read. */
const HEADER_ENTRIES = [18, 19, 22, 23];
const LEGIBLE = 0.45;

/** A block of the picture, and the entry that shows it. */
export interface Usage {
  colour: Rgb;
  point: Point;
  entry: number;
}

/** Four bits to a channel. */
const rounded = (colour: Rgb): Rgb => byChannel((at) => 17 * Math.round(colour[at] / 17));

/** Some of a list, from all along it. The step is irrational, so that it cannot keep to one column of a picture. */
function sampleOf<T>(items: readonly T[], count: number): T[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  return items.length <= count
    ? [...items]
    : Array.from({ length: count }, (_, at) => items[Math.floor(((at * golden) % 1) * items.length)]);
}

/** A new palette. An entry that is free and shows nothing is given the colour that is most missed. */
export function refitted(palette: readonly Rgb[], free: readonly number[], usages: readonly Usage[]): Rgb[] {
  const fitted = [...palette];
  const idle: number[] = [];
  for (const entry of free) {
    const shown = usages.filter((usage) => usage.entry === entry);
    if (shown.length === 0) idle.push(entry);
    else
      fitted[entry] = rounded(byChannel((at) => shown.reduce((sum, { colour }) => sum + colour[at], 0) / shown.length));
  }
  const samples = sampleOf(usages, SAMPLES);
  const inUse = fitted.filter((_, entry) => !idle.includes(entry)).map(pointOf);
  const errors = samples.map(({ point }) => Math.min(...inUse.map((other) => errorBetween(point, other))));
  const candidates = sampleOf(usages, CANDIDATES).map(({ colour }) => {
    const point = pointOf(rounded(colour));
    return {
      colour: rounded(colour),
      isLight: point[0] >= LEGIBLE,
      errors: samples.map((sample) => errorBetween(sample.point, point)),
    };
  });
  for (const entry of idle) {
    const allowed = candidates.filter(({ isLight }) => isLight || !HEADER_ENTRIES.includes(entry));
    const gains = allowed.map((each) =>
      each.errors.reduce((sum, error, at) => sum + Math.max(0, errors[at] - error), 0),
    );
    const gain = Math.max(0, ...gains);
    if (gain === 0) continue;
    const chosen = allowed[gains.indexOf(gain)];
    fitted[entry] = chosen.colour;
    for (const [at, error] of chosen.errors.entries()) errors[at] = Math.min(errors[at], error);
  }
  return fitted;
}
