// Which part of the world a map shows: the whole of a place's country, or the region round it if that is large.
import { type Box, crossings, isInside, type Position, type Ring, ringsRound } from './world.ts';

export const SEA = 0;
export const HOME = 1;
export const ABROAD = 2;

export interface View {
  /** `SEA`, `HOME` or `ABROAD`, for each block of each row. */
  blocks: number[][];
  /** In blocks from the top left. */
  place(position: Position): { x: number; y: number };
}

/** Heights of a map, in degrees of latitude. One is 111 km. */
const SPAN = { least: 2.5, region: 10, country: 18, most: 40 };
/** A block's width over its height. */
const BLOCK_SHAPE = 9 / 8;
/** Islands count as part of the country if they are this large, and this near. */
const ISLAND = { size: 1.8, distance: 3 };

const squeezeAt = (latitude: number): number => Math.max(0.15, Math.cos((latitude * Math.PI) / 180));
const middleOf = ({ west, east, south, north }: Box): Position => ({
  latitude: (south + north) / 2,
  longitude: (west + east) / 2,
});
const sizeOf = (box: Box): number =>
  Math.hypot(box.north - box.south, (box.east - box.west) * squeezeAt(middleOf(box).latitude));
const gapBetween = (a: Box, b: Box): number =>
  Math.max(a.west - b.east, b.west - a.east, a.south - b.north, b.south - a.north);
const boxOf = ({ latitude, longitude }: Position): Box => ({
  west: longitude,
  east: longitude,
  south: latitude,
  north: latitude,
});

function union(boxes: Box[]): Box {
  const [west, south] = (['west', 'south'] as const).map((side) => Math.min(...boxes.map((box) => box[side])));
  const [east, north] = (['east', 'north'] as const).map((side) => Math.max(...boxes.map((box) => box[side])));
  return { west, east, south, north };
}

/** The land that a place is on. A town on the coast can fall just outside it, so failing that, the nearest. */
function landAt(rings: Ring[], place: Position): Ring | undefined {
  const { latitude, longitude } = place;
  const near = rings.filter((ring) => gapBetween(ring, boxOf(place)) < 1);
  const around = near.filter((ring) => isInside(crossings(ring, latitude), longitude));
  // A country within another is also a hole in that, with the same outline.
  const inside = around.find(({ country }) => around.filter((ring) => ring.country === country).length % 2 === 1);
  const distance = (ring: Ring): number =>
    Math.min(...ring.latitudes.map((y, at) => Math.hypot(y - latitude, ring.longitudes[at] - longitude)));
  return inside ?? near.filter((ring) => distance(ring) < 1).sort((a, b) => distance(a) - distance(b))[0];
}

function viewAt(
  rings: Ring[],
  home: Ring | undefined,
  centre: Position,
  span: number,
  [width, height]: number[],
): View {
  const down = span / height;
  const across = (down * BLOCK_SHAPE) / squeezeAt(centre.latitude);
  const [north, west] = [centre.latitude + span / 2, centre.longitude - (across * width) / 2];
  const shown = rings.filter(
    (ring) => gapBetween(ring, { north, south: north - span, west, east: west + across * width }) < 0,
  );
  const blocks = Array.from({ length: height }, (_, y) => {
    const [own, foreign] = [true, false].map((isOwn) =>
      shown
        .filter(({ country }) => (country === home?.country) === isOwn)
        .flatMap((ring) => crossings(ring, north - (y + 0.5) * down)),
    );
    return Array.from({ length: width }, (_, x): number => {
      const longitude = west + (x + 0.5) * across;
      if (isInside(own, longitude)) return HOME;
      return isInside(foreign, longitude) ? ABROAD : SEA;
    });
  });
  const nearest = (longitude: number): number => longitude + 360 * Math.round((centre.longitude - longitude) / 360);
  return {
    blocks,
    place: ({ latitude, longitude }) => ({ x: (nearest(longitude) - west) / across, y: (north - latitude) / down }),
  };
}

/** `width` and `height` are in blocks. */
export function viewRound(place: Position, width: number, height: number): View {
  const rings = ringsRound(place.longitude);
  const home = landAt(rings, place);
  const islands = rings.filter(
    (ring) =>
      ring.country === home?.country &&
      (ring === home || (sizeOf(ring) > ISLAND.size && gapBetween(ring, home) < ISLAND.distance)),
  );
  const spanOf = (box: Box): number =>
    1.06 *
    Math.max(
      box.north - box.south,
      ((box.east - box.west) * squeezeAt(middleOf(box).latitude) * height) / (width * BLOCK_SHAPE),
    );
  const country = union([boxOf(place), ...islands]);
  if (home && spanOf(country) <= SPAN.country)
    return viewAt(rings, home, middleOf(country), Math.max(SPAN.least, spanOf(country)), [width, height]);
  // Far inland, or far out to sea, it widens until there is an outline to go by.
  for (let span = SPAN.region; ; span *= 1.5) {
    const view = viewAt(rings, home, place, span, [width, height]);
    const all = view.blocks.flat();
    if (span * 1.5 > SPAN.most || all.filter((block) => block !== (home ? HOME : SEA)).length > all.length / 8)
      return view;
  }
}
