import { createReadStream } from 'node:fs';
import { addAbortSignal } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@edgefax/client';
import { isFinal } from '@edgefax/client';
import { causeOf, Failure } from '@edgefax/core/internal';
import { clientFor } from './client.ts';
import { Unwrapper } from './files/unwrap.ts';
import type { ServerFlags } from './flags.ts';
import { say } from './terminal.ts';

export interface SourceFlags extends ServerFlags {
  service?: string;
  pid?: number;
}

const RECONNECT_MS = 1000;

function openFile(file: string | undefined, signal: AbortSignal): AsyncIterable<Uint8Array> {
  if (file !== undefined && file !== '-') return createReadStream(file, { signal });
  if (process.stdin.isTTY) throw new Failure('Give a file or --service, or pipe a stream in.');
  return addAbortSignal(signal, process.stdin);
}

/** Once it has begun, it outlasts a deploy, a reset and a server that is away. Only a refusal ends it. */
async function* livePackets(client: Client, service: string, signal: AbortSignal): AsyncGenerator<Uint8Array[]> {
  let hasBegun = false;
  let isBroken = false;
  for (;;) {
    let cause = 'the server ended it';
    try {
      const { body } = await client.service(service).open('/stream.t42', {}, signal);
      if (isBroken) say('The stream is back.');
      [hasBegun, isBroken] = [true, false];
      const unwrapper = new Unwrapper();
      for await (const chunk of body as AsyncIterable<Uint8Array>) yield unwrapper.add(chunk);
    } catch (error) {
      if (!hasBegun || isFinal(error) || signal.aborted) throw error;
      cause = causeOf(error);
    }
    if (!isBroken) say(`warning: there is a gap in the stream: ${cause.replace(/\.$/, '')}. Reconnecting.`);
    isBroken = true;
    await sleep(RECONNECT_MS, undefined, { signal });
  }
}

/** Whole packets, as they come, from a file, standard input or a service's live stream. It ends quietly on `signal`. */
export async function* readPackets(
  file: string | undefined,
  flags: SourceFlags,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array[]> {
  const { service } = flags;
  if (service !== undefined && file !== undefined) throw new Failure('Give a file or --service, not both.');
  try {
    if (service !== undefined) return yield* livePackets(clientFor(flags), service, signal);
    const unwrapper = new Unwrapper(flags.pid);
    for await (const chunk of openFile(file, signal)) yield unwrapper.add(chunk);
    yield unwrapper.end((warning) => say(`warning: ${warning}`));
  } catch (error) {
    if (signal.aborted) return;
    throw error instanceof Failure
      ? error
      : new Failure(`Cannot read ${service ?? file ?? 'the input'}: ${causeOf(error)}.`);
  }
}
