// A page as an animated GIF: each subpage for its own time, flashing as it does on a screen.
import { Raster, smoothPatches } from '@edgefax/core/display';
import { cycleSeconds, fullRows, GrowingPalette, withoutVideo } from '@edgefax/core/internal';
import type { Editor } from '@edgefax/editor';
import type { Scene } from '@edgefax/screen';
import { GifWriter } from 'omggif';
import { displayOf, sceneFor, view } from './view.ts';

const CELL_WIDTH = 18;
const HEIGHT = 600;
const SECOND_MS = 1000;
const MOST_SECONDS = 60;
const BLACK = 0xff000000;

/** One of the pictures that a subpage goes through in a second. */
interface Phase {
  indexes: Uint8Array;
  milliseconds: number;
}

/** The subpage in the middle of a picture that is `width` across, in colours that are added to its palette. */
function phasesOf(scene: Scene, columns: number, width: number, palette: GrowingPalette): Phase[] {
  const raster = new Raster(CELL_WIDTH * columns, HEIGHT, columns);
  const margin = (width - raster.width) >> 1;
  const phases: Phase[] = [];
  for (let time = 0; time < SECOND_MS; time += phases[phases.length - 1].milliseconds) {
    const { picture, lasts = SECOND_MS } = scene.at({ reveal: view.reveal }, time);
    raster.paint(picture, view.smooth ? smoothPatches(picture) : []);
    // The page's own colours come before any blend of them, so that they are exact.
    for (const ink of raster.inks) palette.indexOf(ink);
    const indexes = new Uint8Array(width * HEIGHT);
    for (let y = 0; y < HEIGHT; y++)
      for (let x = 0; x < raster.width; x++)
        indexes[y * width + margin + x] = palette.indexOf(raster.pixels[y * raster.width + x]);
    phases.push({ indexes, milliseconds: Math.min(lasts, SECOND_MS - time) });
  }
  return phases;
}

/** The first and the last row of pixels that differ. A picture must have one, even if none does. */
function bandBetween(a: Uint8Array, b: Uint8Array, width: number): [top: number, end: number] {
  const first = a.findIndex((index, at) => index !== b[at]);
  const last = a.findLastIndex((index, at) => index !== b[at]);
  return first < 0 ? [0, 1] : [Math.floor(first / width), Math.floor(last / width) + 1];
}

function coloursOf(palette: GrowingPalette): number[] {
  const bytes = palette.bytes();
  return Array.from({ length: 256 }, (_, at) => (bytes[3 * at] << 16) | (bytes[3 * at + 1] << 8) | bytes[3 * at + 2]);
}

export function gifOf(editor: Editor): Uint8Array {
  const displays = editor.frames.map((frame) => displayOf(editor, frame));
  const width = CELL_WIDTH * Math.max(...displays.map((display) => fullRows(display)[0].length));
  const bytes: number[] = [];
  const writer = new GifWriter(bytes, width, HEIGHT, { loop: 0 });
  for (const [index, display] of displays.entries()) {
    const colours = new GrowingPalette([BLACK]);
    const scene = sceneFor(editor, editor.frames[index], withoutVideo(display));
    const phases = phasesOf(scene, fullRows(display)[0].length, width, colours);
    const palette = coloursOf(colours);
    const seconds = displays.length > 1 ? Math.min(MOST_SECONDS, cycleSeconds(editor.frames[index].cycle)) : 1;
    const isStill = phases.length === 1;
    const bands = phases.map(({ indexes }, at) =>
      bandBetween(indexes, phases[(at || phases.length) - 1].indexes, width),
    );
    let time = 0;
    for (let turn = 0; turn < (isStill ? 1 : seconds * phases.length); turn++) {
      const { indexes, milliseconds } = phases[turn % phases.length];
      const [top, end] = turn === 0 ? [0, HEIGHT] : bands[turn % phases.length];
      // A GIF counts in hundredths of a second, and the rounding must not add up.
      const until = time + (isStill ? seconds * SECOND_MS : milliseconds);
      const delay = Math.round(until / 10) - Math.round(time / 10);
      const pixels = indexes.subarray(top * width, end * width) as unknown as number[];
      writer.addFrame(0, top, width, end - top, pixels, { palette, delay, disposal: 1 });
      time = until;
    }
  }
  writer.end();
  return Uint8Array.from(bytes);
}
