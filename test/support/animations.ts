// Moving pictures made by formula, and their size in the plain scheme.
import { gzipSync } from 'node:zlib';
import type { TeletextData } from '@edgefax/embed/animation';
import { varints } from '../../packages/embed/src/animation/bytes.ts';
import { writeHeader } from '../../packages/embed/src/animation/header.ts';

type Scene = (x: number, y: number, time: number) => number[];

const RAMP = ' .:-=+*#%@';
const noise = (seed: number): number => Math.abs(Math.sin(seed * 12.9898) * 43758.5453) % 1;
const waves: Scene = (x, y, time) =>
  [0, 1, 2].map(
    (channel) => 128 + 60 * Math.sin(x / 9 + time / 5 + channel) + 60 * Math.sin(y / 5 - time / 7 + 2 * channel),
  );
const texture = (x: number, y: number): number[] =>
  waves(x, y, 0).map((value) => value * (0.5 + noise(x + 1000 * y) / 2));

const SCENES: Record<string, Scene> = {
  plasma: waves,
  pan: (x, y, time) => texture(x + time, y + (time >> 1)),
  sprite: (x, y, time) =>
    Math.hypot(x - 2 * time, 2 * (y - 15 - 8 * Math.sin(time / 3))) < 10 ? [255, 200 - 4 * y, 0] : texture(x, y),
  'grainy video': (x, y, time) =>
    waves(x, y, time).map(
      (value, channel) =>
        value + 8 * noise(x + 1e3 * y + 1e6 * time) + 3 * noise(channel + 3 * x + 7e3 * y + 1e5 * time),
    ),
};

function film(scene: Scene, columns: number, rows: number, length: number): TeletextData {
  const frames = Array.from({ length }, (_, time) => {
    const cells = Array.from({ length: columns * rows }, (_, at) =>
      Uint8ClampedArray.from(scene(at % columns, Math.floor(at / columns), time)),
    );
    return {
      columns,
      rows,
      chars: cells.map(([r, g, b]) => RAMP[Math.floor((r + g + b) / 77)]),
      colors: cells.map(([r, g, b]) => (r << 16) | (g << 8) | b),
    };
  });
  return { fps: 12, frames };
}

export const ANIMATIONS = Object.fromEntries(
  Object.entries(SCENES).map(([name, scene]) => [name, film.bind(undefined, scene)]),
);

/** A byte for a space and four for a character, gzipped. Its own header is not published, so it is given ours. */
export function plainSize({ fps, frames }: TeletextData): number {
  const table = [...new Set([' ', ...frames.flatMap(({ chars }) => Array.from(chars))])];
  const { columns, rows } = frames[0];
  const head = [
    ...writeHeader({ flags: 4, columns, rows, frames: frames.length, fps }),
    ...varints([table.length - 1, ...table.slice(1).map((char) => char.codePointAt(0) ?? 0)]),
  ];
  const cells = frames.map(({ chars, colors }) =>
    Buffer.from(
      Array.from(chars).flatMap((char, at) =>
        char === ' ' ? [0] : [table.indexOf(char), colors[at] >> 16, colors[at] >> 8, colors[at]],
      ),
    ),
  );
  return gzipSync(Buffer.concat([Buffer.from(head), ...cells])).length;
}
