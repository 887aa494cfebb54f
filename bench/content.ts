import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PictureOptions } from '@edgefax/core/compose';
import { writePage } from '@edgefax/core/formats';
import { encode } from '@edgefax/embed/animation';
import sharp from 'sharp';
import { ANIMATIONS, plainSize } from './animations.ts';
import { type Figure, median, timed } from './figure.ts';
import { edgefax, outputOf, PAGES, scratchFolder, withServer } from './setting.ts';

async function medianOf(measure: () => number | Promise<number>): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < 7; run++) times.push(await measure());
  return median(times);
}

async function pictures(): Promise<Figure[]> {
  const { colors, columns: width, rows: height } = ANIMATIONS['grainy video'](640, 480, 1).frames[0];
  const input = Uint8Array.from(Array.from(colors).flatMap((color) => [color >> 16, color >> 8, color, 255]));
  const converting = (options: PictureOptions | null): Promise<number> =>
    medianOf(() => Number(execFileSync(process.execPath, ['bench/picture.ts', JSON.stringify(options)], { input })));
  const plain = await converting({ dither: true });
  const separated = await converting({ separated: true });
  const own = await converting({ level: '2.5' });
  const file = join(scratchFolder(), 'picture.png');
  await sharp(input, { raw: { width, height, channels: 4 } }).toFile(file);
  const command = (...args: string[]): Promise<number> => medianOf(() => timed(() => outputOf(edgefax(args))));
  return [
    {
      name: 'A picture into a full page, the first time',
      ours: `${plain.toFixed(0)} ms; with separated mosaics ${separated.toFixed(0)} ms; at Level 2.5, ${own.toFixed(0)} ms`,
      beside: `one colour by threshold: ${(await converting(null)).toFixed(1)} ms`,
      target: '< 300 ms at Level 1',
      met: Math.max(plain, separated) < 300,
    },
    {
      name: '`edgefax image --separated`, from its start to its exit',
      ours: `${(await command('image', file, '--separated')).toFixed(0)} ms`,
      beside: `\`edgefax --version\`: ${(await command('--version')).toFixed(0)} ms`,
    },
  ];
}

/** Left alone, Node lets rubbish pile up for as long as there is room, which hides what a program needs. */
const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=64 --max-semi-space-size=8' };

/** Seconds, and the command's peak megabytes, to import an archive made of the sample pages. */
function importArchive(subpages: number): Promise<[number, number]> {
  const file = join(scratchFolder(), 'archive.ndjson');
  const frames = PAGES.flatMap((page) => page.frames);
  for (let index = 0; index < subpages; index++) {
    const at = Date.UTC(2022, 0, 1 + Math.floor(index / 2000));
    appendFileSync(
      file,
      writePage(
        { id: String(1000 + (index % 2000)), at, frames: [{ ...frames[index % frames.length], number: 1 }] },
        'ndjson',
      ),
    );
  }
  return withServer(async (url) => {
    const child = edgefax(['import', file, '--service', 'archive', '--url', url], SMALL_HEAP);
    let peak = 0;
    const sampler = setInterval(() => {
      if (child.exitCode === null)
        peak = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1] ?? peak);
    }, 100);
    const time = await timed(() => outputOf(child)).finally(() => clearInterval(sampler));
    return [time / 1000, peak / 1024];
  });
}

export async function content(): Promise<Figure[]> {
  const figures = await pictures();
  const small = await importArchive(2000);
  const large = await importArchive(20_000);
  const describe = ([seconds, megabytes]: number[]): string => `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`;
  figures.push({
    name: 'An archive of 20,000 subpages, in a 64 MB heap',
    ours: describe(large),
    beside: `2,000: ${describe(small)}`,
    target: '≤ 12× the time, ≤ 1.25× the memory',
    met: large[0] <= 12 * small[0] && large[1] <= 1.25 * small[1],
  });
  for (const [name, make] of Object.entries(ANIMATIONS)) {
    const animation = make(91, 51, 85);
    const ours = (await encode(animation)).length;
    const plain = plainSize(animation);
    const saved = 100 * (1 - ours / plain);
    figures.push({
      name: `Animation, 85 frames of 91 by 51: ${name}`,
      ours: `${(ours / 1000).toFixed(0)} KB (${saved.toFixed(0)}% smaller)`,
      beside: `plain scheme: ${(plain / 1000).toFixed(0)} KB`,
      target: '≥ 25%',
      met: saved >= 25,
    });
  }
  return figures;
}
