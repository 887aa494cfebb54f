import { Failure } from '@edgefax/core/internal';
import {
  type FlagValues,
  type FrameSource,
  type OutputOptions,
  play,
  producerFor,
  stopSignal,
} from '@edgefax/transmitter';
import { emit, say } from './terminal.ts';

/** Sends frames at their proper pace or, with `--fast`, as fast as they are taken. `from` is the time of the first. */
export async function playOut(
  source: FrameSource,
  options: OutputOptions,
  { fast }: FlagValues,
  from = Date.now(),
): Promise<void> {
  if (!fast) {
    await play(source, options, say, stopSignal());
    process.exit();
  }
  if (options.seconds === undefined || options.exec || options.packetServer)
    throw new Failure('--fast needs --seconds, and writes only to stdout.');
  if (process.stdout.isTTY) throw new Failure('The stream is binary, and stdout is a terminal. Redirect it.');
  const producer = producerFor(options.format, source, options.pid);
  const frames = Math.max(1, Math.round((1000 * options.seconds) / producer.frameMs));
  for (let frame = 0; frame < frames; frame++) await emit(producer.next(from + frame * producer.frameMs) ?? '');
}
