import { once } from 'node:events';
import type { Log } from '../log.ts';
import type { OutputOptions } from '../options.ts';
import { Outlet } from './outlet.ts';
import type { FrameSource } from './producer.ts';

/** Resolves when a signal is aborted; never, without one. */
export async function aborted(signal: AbortSignal | undefined): Promise<void> {
  if (!signal?.aborted) await (signal ? once(signal, 'abort') : new Promise(() => undefined));
}

/** Sends frames that need no relay, at their proper pace, until `seconds` are done, `signal` aborts or the reader goes. */
export async function play(source: FrameSource, options: OutputOptions, log: Log, signal?: AbortSignal): Promise<void> {
  const outlet = new Outlet(source, options, log);
  try {
    outlet.configure({});
    await Promise.race([outlet.pacer.run(options.seconds), outlet.ended, aborted(signal)]);
  } finally {
    await outlet.close();
  }
}
