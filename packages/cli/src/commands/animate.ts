import { writeFile } from 'node:fs/promises';
import { type Bitmap, drawPicture, type PictureOptions } from '@edgefax/core/compose';
import { causeOf, Failure, fitToBlocks } from '@edgefax/core/internal';
import { createFrame, LIMITS, type Page } from '@edgefax/core/pages';
import {
  animationOfPage,
  encode,
  frameOfPage,
  MAX_CELLS,
  type TeletextData,
  type TeletextFrame,
} from '@edgefax/embed/animation';
import { Command } from 'commander';

import { clientFor } from '../client.ts';
import { readInput } from '../files/input.ts';
import { decodePictures, isPicture } from '../files/pictures.ts';
import {
  pageId,
  positiveNumber,
  type ServerFlags,
  serviceName,
  wholeNumber,
  withExamples,
  withServer,
} from '../flags.ts';
import { fileLibrary, serviceLibrary } from '../show/library.ts';
import { count, emit, progress, say } from '../terminal.ts';
import { withPictureFlags } from './image.ts';

interface Flags extends ServerFlags, PictureOptions {
  service?: string;
  page?: string;
  frame?: number;
  history?: boolean;
  columns?: number;
  fps?: number;
  out?: string;
}

/** From dark to light. */
const RAMP = ' .:-=+*#%@';
/** A typed cell's width, for its height. */
const CELL_SHAPE = 0.6;
const HISTORY_FPS = 2;

function typed(bitmap: Bitmap, columns: number): TeletextFrame {
  const rows = Math.max(1, Math.round((columns * CELL_SHAPE * bitmap.height) / bitmap.width));
  const rgb = fitToBlocks(bitmap, columns, rows, 'cover', 0, 1 / CELL_SHAPE);
  const cells = Array.from({ length: columns * rows }, (_, at) => rgb.subarray(3 * at, 3 * at + 3));
  return {
    columns,
    rows,
    chars: cells.map((cell) => RAMP[Math.floor((Math.max(...cell) * RAMP.length) / 256)]),
    colors: cells.map(([red, green, blue]) => (red << 16) | (green << 8) | blue),
  };
}

/** A GIF gives each frame its own delay. An animation has one rate, so a frame that stays longer is repeated. */
async function fromPicture(bytes: Uint8Array, file: string, flags: Flags): Promise<TeletextData> {
  const { bitmaps, delays } = await decodePictures(bytes, file, true);
  // Browsers show a frame with no delay, or next to none, for a tenth of a second.
  const times = bitmaps.map((_, index) => (delays[index] > 10 ? delays[index] : 100));
  const shortest = Math.min(...times);
  const frames = bitmaps.flatMap((bitmap, index) => {
    progress(`Drawing frame ${index + 1} of ${bitmaps.length}`);
    const page = createFrame();
    if (!flags.columns)
      drawPicture(page, bitmap, { ...flags, rectangle: { column: 0, row: 0, width: 40, height: 25 } });
    return new Array<TeletextFrame>(flags.fps ? 1 : Math.round(times[index] / shortest)).fill(
      flags.columns ? typed(bitmap, flags.columns) : frameOfPage(page),
    );
  });
  return { fps: 1000 / shortest, frames };
}

async function fromPages(paths: string[], flags: Flags): Promise<TeletextData> {
  const library = await (flags.service ? serviceLibrary(clientFor(flags), flags.service) : fileLibrary(paths));
  const id = flags.page ?? library.start;
  const pages: Page[] = [];
  for (const version of (await library.versions(id)).slice(flags.history ? -Math.floor(MAX_CELLS / 1000) : -1)) {
    const page = await version.load();
    if (page) progress(`Read ${count(pages.push(page), 'version')}`);
  }
  if (pages.length === 0) throw new Failure(`There is no page ${id} in ${library.name}.`);
  if (!flags.history) return animationOfPage(pages[0]);
  const frames = pages.flatMap((page) => page.frames.find(({ number }) => number === (flags.frame ?? number)) ?? []);
  if (frames.length === 0) throw new Failure(`Page ${id} has never had a frame ${flags.frame}.`);
  return { fps: HISTORY_FPS, frames: frames.map((frame) => frameOfPage(frame)) };
}

async function animate(paths: string[], flags: Flags): Promise<void> {
  if (paths.length > 0 === (flags.service !== undefined)) throw new Failure('Give either files or --service.');
  if (flags.out === undefined && process.stdout.isTTY) throw new Failure('Give --out, or redirect stdout.');
  const bytes = paths.length === 1 && paths[0] !== '-' ? await readInput(paths[0]).catch(() => undefined) : undefined;
  const { fps, frames } = await (bytes && isPicture(bytes)
    ? fromPicture(bytes, paths[0], flags)
    : fromPages(paths, flags));
  const encoded = await encode({ fps: flags.fps ?? fps, frames }).catch((error: Error) =>
    Promise.reject(new Failure(error.message)),
  );
  if (flags.out === undefined) await emit(encoded);
  else
    await writeFile(flags.out, encoded).catch((error) =>
      Promise.reject(new Failure(`Cannot write ${flags.out}: ${causeOf(error)}.`)),
    );
  say(
    `${count(frames.length, 'frame')} of ${frames[0].columns} by ${frames[0].rows}, in ${count(encoded.length, 'byte')}.`,
  );
}

export function animateCommand(): Command {
  const command = new Command('animate')
    .description('make a .ttxa animation from a carousel, a page’s history or an animated GIF')
    .argument('[PATH...]', 'page files, or one picture')
    .option('--service <S>', 'take the page from a service instead', serviceName)
    .option('--page <P>', 'the first unless given', pageId)
    .option('--history', 'a frame for each version, instead of each subpage')
    .option('--frame <N>', 'with --history, the subpage to follow', wholeNumber(1, LIMITS.framesPerPage))
    .option(
      '--columns <N>',
      'draw a picture in typed characters and full colour, instead of as teletext',
      wholeNumber(1, 1000),
    )
    .option('--fps <N>', 'frames a second', positiveNumber)
    .option('--out <FILE>', 'stdout unless given')
    .action(animate);
  return withExamples(withServer(withPictureFlags(command)), [
    'edgefax animate P200.tti --out carousel.ttxa',
    'edgefax animate --service zdf --page 171 --history --out weather.ttxa',
    'edgefax animate dance.gif --columns 90 --out dance.ttxa',
  ]);
}
