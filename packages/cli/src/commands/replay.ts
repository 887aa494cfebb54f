import { FIELDS_PER_SECOND, type Lines, Monitor, PACKET_SIZE, packetsIn } from '@edgefax/core/air';
import { Failure, looksLikePackets } from '@edgefax/core/internal';
import { type FlagValues, linesFor, OUTPUT_FLAGS, parseOutputOptions } from '@edgefax/transmitter';
import { Command } from 'commander';
import { readInput } from '../files/input.ts';
import { withExamples, withFlags } from '../flags.ts';
import { playOut } from '../play-out.ts';

/** The lines that a recording was made with, from the spacing of its clock packets; 16 if it has none. */
function recordedLines(recording: Uint8Array): Lines {
  const monitor = new Monitor();
  for (const packet of packetsIn(recording.subarray(0, 200_000 * PACKET_SIZE))) monitor.add(packet);
  const perFrame = Math.max(1, Math.round(monitor.report().packetsPerFrame));
  return [Math.ceil(perFrame / 2), Math.floor(perFrame / 2)];
}

async function replay(file: string, flags: FlagValues): Promise<void> {
  const options = parseOutputOptions(flags);
  const bytes = await readInput(file);
  if (!looksLikePackets(bytes)) throw new Failure(`${file} is not a T42 recording.`);
  const recording = bytes.subarray(0, bytes.length - (bytes.length % PACKET_SIZE));
  const lines = linesFor(options, {}) ?? recordedLines(recording);
  const frameSize = (lines[0] + lines[1]) * PACKET_SIZE;
  if (flags.once)
    options.seconds = Math.min(
      options.seconds ?? Number.POSITIVE_INFINITY,
      (2 * Math.ceil(recording.length / frameSize)) / FIELDS_PER_SECOND,
    );
  let position = 0;
  const nextFrame = (): Uint8Array => {
    const size = flags.once ? Math.min(frameSize, recording.length - position) : frameSize;
    return new Uint8Array(size).map(() => recording[position++ % recording.length]);
  };
  await playOut({ lines, settings: undefined, nextFrame }, options, flags);
}

export function replayCommand(): Command {
  const command = new Command('replay')
    .description('send a T42 recording again, paced and looping')
    .argument('<FILE>', 'a recording');
  withFlags(command, OUTPUT_FLAGS)
    .option('--once', 'do not loop')
    .option('--fast', 'without the pacing')
    .action(replay);
  return withExamples(command, [
    'edgefax replay ceefax.t42 | teletext -',
    'edgefax replay ceefax.t42 --once --fast --format ts > ceefax.ts',
  ]);
}
