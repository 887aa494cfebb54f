import { once } from 'node:events';
import type { Log } from '../log.ts';
import type { OutputOptions } from '../options.ts';
import { Pacer } from './pacer.ts';
import { type FrameSource, producerFor } from './producer.ts';
import { openSink } from './sink.ts';

/** Resolves when a signal is aborted; never, without one. */
export async function aborted(signal: AbortSignal | undefined): Promise<void> {
  if (!signal?.aborted) await (signal ? once(signal, 'abort') : new Promise(() => undefined));
}

/** Sends frames that need no relay, at their proper pace, until `seconds` are done, `signal` aborts or the reader goes. */
export async function play(source: FrameSource, options: OutputOptions, log: Log, signal?: AbortSignal): Promise<void> {
  const sink = openSink(options, log);
  const pacer = new Pacer(producerFor(options.format, source, options.pid), sink);
  try {
    sink.configure(options.output);
    await Promise.race([pacer.run(options.seconds), sink.ended, aborted(signal)]);
  } finally {
    pacer.stop();
    await sink.close();
  }
}
