import type { Output } from '@edgefax/core/air';
import { causeOf, Failure } from '@edgefax/core/internal';
import type { Log } from '../log.ts';
import type { OutputOptions } from '../options.ts';
import { Pipe } from './pipe.ts';
import { Supervisor } from './supervisor.ts';

/** Where the stream goes. */
export interface Sink {
  /** Undefined while there is no reader. */
  readonly pipe: Pipe | undefined;
  /** Whether the reader has a clock of its own, which the stream should follow even if it is fast. */
  readonly leads: boolean;
  /** Settles if the sink can take no more: quietly if its reader has simply gone. */
  readonly ended: Promise<void>;
  /** `given` is the same without the masks that follow from the lines. */
  configure(output: Output, given: Output): void;
  close(): Promise<void>;
}

function stdoutSink(): Sink {
  if (process.stdout.isTTY)
    throw new Failure('The stream is binary, and stdout is a terminal. Redirect it, pipe it, or use --exec.');
  const pipe = new Pipe(process.stdout, 1);
  const ended = new Promise<void>((resolve, reject) => {
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'EPIPE' || error.code === 'ECONNRESET') resolve();
      else reject(new Failure(`Cannot write the stream: ${causeOf(error)}.`));
    });
  });
  return { pipe, leads: false, ended, configure() {}, close: () => pipe.flush() };
}

/** For a terminal, while the stream goes only to a packet server. */
const noSink = (): Sink => ({
  pipe: undefined,
  leads: false,
  ended: new Promise(() => undefined),
  configure() {},
  async close() {},
});

export function openSink({ exec, format, packetServer }: OutputOptions, log: Log): Sink {
  if (exec) return new Supervisor(exec, format, log);
  return packetServer && process.stdout.isTTY ? noSink() : stdoutSink();
}
