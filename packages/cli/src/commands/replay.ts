import { FIELDS_PER_SECOND, type Lines, Monitor, PACKET_SIZE, packetsIn } from '@edgefax/core/air';
import { concatenate, Failure, looksLikePackets, looksLikeTransportStream } from '@edgefax/core/internal';
import { type FlagValues, linesFor, OUTPUT_FLAGS, parseOutputOptions } from '@edgefax/transmitter';
import { Command } from 'commander';
import { readInput } from '../files/input.ts';
import { Unwrapper } from '../files/unwrap.ts';
import { withExamples, withFlags } from '../flags.ts';
import { playOut } from '../play-out.ts';
import { say } from '../terminal.ts';

/** The lines that a recording was made with, from the spacing of its clock packets; 16 if it has none. */
function recordedLines(recording: Uint8Array): Lines {
  const monitor = new Monitor();
  for (const packet of packetsIn(recording.subarray(0, 200_000 * PACKET_SIZE))) monitor.add(packet);
  const perFrame = Math.max(1, Math.round(monitor.report().packetsPerFrame));
  return [Math.ceil(perFrame / 2), Math.floor(perFrame / 2)];
}

function asT42(bytes: Uint8Array, pid: number | undefined): Uint8Array {
  if (!looksLikeTransportStream(bytes)) return bytes;
  const unwrapper = new Unwrapper(pid);
  return concatenate([concatenate(unwrapper.add(bytes)), ...unwrapper.end((warning) => say(`warning: ${warning}`))]);
}

async function replay(file: string, flags: FlagValues): Promise<void> {
  // One --pid serves both what is read and what is written, whichever is a transport stream.
  const { pid } = parseOutputOptions({ format: 'ts', pid: flags.pid });
  const options = { ...parseOutputOptions({ ...flags, pid: undefined }), pid };
  const bytes = asT42(await readInput(file), pid);
  if (!looksLikePackets(bytes)) throw new Failure(`${file} is not a T42 recording or a transport stream.`);
  const recording = bytes.subarray(0, bytes.length - (bytes.length % PACKET_SIZE));
  const recorded = recordedLines(recording);
  const lines = linesFor(options, {}, recorded) ?? recorded;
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
    .argument('<FILE>', 'a .t42 or .ts recording');
  const flags = OUTPUT_FLAGS.map((flag) =>
    flag.name === 'pid' ? { ...flag, help: 'the teletext’s PID, in a transport stream that is read or written' } : flag,
  );
  withFlags(command, flags).option('--once', 'do not loop').option('--fast', 'without the pacing').action(replay);
  return withExamples(command, [
    'edgefax replay ceefax.t42 | teletext -',
    'edgefax replay ceefax.t42 --once --fast --format ts > ceefax.ts',
  ]);
}
