// Shapes on the grid of mosaic blocks, 80 across and 75 down.

export interface Point {
  x: number;
  y: number;
}

export function line(from: Point, to: Point): Point[] {
  const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y));
  return Array.from({ length: steps + 1 }, (_, step) => {
    const along = steps === 0 ? 0 : step / steps;
    return { x: Math.round(from.x + along * (to.x - from.x)), y: Math.round(from.y + along * (to.y - from.y)) };
  });
}

/** The points of a box that pass a test, or only those of them that have a neighbour which does not. */
function region(a: Point, b: Point, isFilled: boolean, isInside: (x: number, y: number) => boolean): Point[] {
  const points: Point[] = [];
  for (let y = Math.min(a.y, b.y); y <= Math.max(a.y, b.y); y++) {
    for (let x = Math.min(a.x, b.x); x <= Math.max(a.x, b.x); x++) {
      const isEdge = !(isInside(x - 1, y) && isInside(x + 1, y) && isInside(x, y - 1) && isInside(x, y + 1));
      if (isInside(x, y) && (isFilled || isEdge)) points.push({ x, y });
    }
  }
  return points;
}

export function rectangle(a: Point, b: Point, isFilled: boolean): Point[] {
  return region(a, b, isFilled, (x, y) => (x - a.x) * (x - b.x) <= 0 && (y - a.y) * (y - b.y) <= 0);
}

/** The ellipse that touches the sides of a box. */
export function ellipse(a: Point, b: Point, isFilled: boolean): Point[] {
  const offset = (value: number, from: number, to: number): number =>
    (2 * value - from - to) / (Math.abs(to - from) + 1);
  return region(a, b, isFilled, (x, y) => offset(x, a.x, b.x) ** 2 + offset(y, a.y, b.y) ** 2 <= 1);
}

/** What a round brush, `size` blocks across, covers along a path. */
export function trail(path: Point[], size: number): Point[] {
  const first = -(size >> 1);
  const dab = ellipse({ x: first, y: first }, { x: first + size - 1, y: first + size - 1 }, true);
  const points = new Map<number, Point>();
  for (const centre of path) {
    for (const offset of dab) {
      const x = centre.x + offset.x;
      const y = centre.y + offset.y;
      if (!points.has(1000 * y + x)) points.set(1000 * y + x, { x, y });
    }
  }
  return [...points.values()];
}

/** All that can be reached from a point without a change of colour. Outside the picture, the colour is undefined. */
export function flood(start: Point, colourAt: (point: Point) => number | undefined): Point[] {
  const colour = colourAt(start);
  if (colour === undefined) return [];
  const points = [start];
  const seen = new Set([`${start.x} ${start.y}`]);
  for (const { x, y } of points) {
    for (const next of [
      { x: x - 1, y },
      { x: x + 1, y },
      { x, y: y - 1 },
      { x, y: y + 1 },
    ]) {
      const key = `${next.x} ${next.y}`;
      if (!seen.has(key) && colourAt(next) === colour) points.push(next);
      seen.add(key);
    }
  }
  return points;
}
