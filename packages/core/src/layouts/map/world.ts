// The countries of Natural Earth, which is in the public domain.
import { COUNTRIES, STEPS_PER_DEGREE } from './countries.generated.ts';

export interface Position {
  latitude: number;
  longitude: number;
}

export interface Box {
  west: number;
  east: number;
  south: number;
  north: number;
}

/** A coast or a border, all the way round. One that crosses the date line runs on past 180. */
export interface Ring extends Box {
  country: number;
  longitudes: number[];
  latitudes: number[];
}

let rings: Ring[] | undefined;

function ringOf(steps: number[], country: number): Ring {
  const [longitudes, latitudes] = [0, 1].map((axis) => {
    let sum = 0;
    return steps
      .filter((_, at) => at % 2 === axis)
      .map((step) => {
        sum += step;
        return sum / STEPS_PER_DEGREE;
      });
  });
  const [west, south] = [longitudes, latitudes].map((all) => Math.min(...all));
  const [east, north] = [longitudes, latitudes].map((all) => Math.max(...all));
  return { country, longitudes, latitudes, west, east, south, north };
}

/** Every ring, each moved by a whole turn if that brings it nearer to a longitude. */
export function ringsRound(longitude: number): Ring[] {
  rings ??= (JSON.parse(COUNTRIES) as number[][][]).flatMap((own, country) =>
    own.map((steps) => ringOf(steps, country)),
  );
  return rings.map((ring) => {
    const turn = 360 * Math.round((longitude - (ring.west + ring.east) / 2) / 360);
    return turn === 0
      ? ring
      : {
          ...ring,
          west: ring.west + turn,
          east: ring.east + turn,
          longitudes: ring.longitudes.map((each) => each + turn),
        };
  });
}

/** The longitudes at which a ring crosses a latitude. */
export function crossings({ longitudes: xs, latitudes: ys, south, north }: Ring, latitude: number): number[] {
  const found: number[] = [];
  if (latitude < south || latitude > north) return found;
  for (let at = 0, last = xs.length - 1; at < xs.length; last = at++)
    if (ys[at] > latitude !== ys[last] > latitude)
      found.push(xs[at] + ((xs[last] - xs[at]) * (latitude - ys[at])) / (ys[last] - ys[at]));
  return found;
}

/** Whether a place is inside what some rings enclose, given where they cross its latitude. */
export const isInside = (crossed: number[], longitude: number): boolean =>
  crossed.filter((each) => each < longitude).length % 2 === 1;
