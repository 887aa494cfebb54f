// Reading long recordings with the command, from its start to its exit, beside libzvbi.
import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Figure, median, timed } from './figure.ts';
import { edgefax, FOLDER, outputOf, scratchFolder, withServer } from './setting.ts';

/** The kernel's own figure, since `getrusage` counts the memory of the parent from before the program began. */
const SAY_PEAK = `import { readFileSync } from 'node:fs';
process.on('exit', () => console.error(readFileSync('/proc/self/status', 'utf8')));`;
const SAYS_PEAK = { NODE_OPTIONS: `--import=data:text/javascript;base64,${Buffer.from(SAY_PEAK).toString('base64')}` };
const ROUNDS = 5;
/** In a noisy recording. Then a third of the rows have an error, and hardly any two copies of a page are the same. */
const BITS_PER_ERROR = 1000;

type Usage = { seconds: number; megabytes: number };

async function* withNoise(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let seed = 1;
  let bit = 0;
  for await (const chunk of chunks) {
    for (; bit < 8 * chunk.length; bit += Math.ceil(-BITS_PER_ERROR * Math.log(seed / 0x7fffffff))) {
      chunk[bit >> 3] ^= 1 << (bit & 7);
      seed = (seed * 48271) % 0x7fffffff;
    }
    bit -= 8 * chunk.length;
    yield chunk;
  }
}

async function record(minutes: number, kind: 'clean' | 'noisy' | 'ts'): Promise<string> {
  const format = kind === 'ts' ? 'ts' : 't42';
  const file = join(scratchFolder(), `recording.${format}`);
  const { stdout, stderr } = edgefax([
    'stream',
    FOLDER,
    '--fast',
    '--seconds',
    String(60 * minutes),
    '--format',
    format,
  ]);
  stderr.resume();
  await pipeline(kind === 'noisy' ? withNoise(stdout) : stdout, createWriteStream(file));
  return file;
}

async function usageOf(start: () => ChildProcessWithoutNullStreams, rounds = ROUNDS): Promise<Usage> {
  const runs: Usage[] = [];
  while (runs.length < rounds) {
    let said = '';
    const milliseconds = await timed(() => {
      const child = start();
      child.stderr.on('data', (chunk) => {
        said += chunk;
      });
      return outputOf(child);
    });
    runs.push({ seconds: milliseconds / 1000, megabytes: Number(/VmHWM:\s+(\d+)/.exec(said)?.[1]) / 1024 });
  }
  return { seconds: median(runs.map((run) => run.seconds)), megabytes: median(runs.map((run) => run.megabytes)) };
}

const converting = (file: string): Promise<Usage> =>
  usageOf(() => edgefax(['convert', file, '--to', 'txt'], SAYS_PEAK));
const describe = ({ seconds, megabytes }: Usage): string => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;

export async function recordings(): Promise<Figure[]> {
  const peer = join(scratchFolder(), 'libzvbi');
  execFileSync('cc', ['-O2', '-o', peer, 'bench/libzvbi.c', '-lzvbi']);
  const figures: Figure[] = [];
  for (const kind of ['clean', 'noisy'] as const) {
    let short: Usage | undefined;
    for (const minutes of [15, 150]) {
      const file = await record(minutes, kind);
      const ours = await converting(file);
      const theirs = await usageOf(() => spawn(peer, [file]));
      short ??= ours;
      figures.push({
        name: `Reading a ${kind} T42 recording of ${minutes} minutes`,
        ours: `${describe(ours)} (${(ours.seconds / theirs.seconds).toFixed(1)}× the time)`,
        beside: `libzvbi: ${describe(theirs)}`,
        target: ours === short ? '≤ 3× the time' : '≤ 3× the time, ≤ 1.5× the memory of 15 minutes',
        met: ours.seconds <= 3 * theirs.seconds && ours.megabytes <= 1.5 * short.megabytes,
      });
    }
  }
  figures.push({
    name: 'Reading 15 minutes as a transport stream',
    ours: describe(await converting(await record(15, 'ts'))),
  });
  const tape = await record(180, 'noisy');
  const importing = await withServer((url) =>
    usageOf(() => edgefax(['import', tape, '--service', 'tape', '--url', url], SAYS_PEAK), 1),
  );
  return [...figures, { name: 'Importing three noisy hours, 363 MB', ours: describe(importing) }];
}
