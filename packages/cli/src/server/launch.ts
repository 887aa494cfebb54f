import { fork } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf, Failure } from '@edgefax/core/internal';
import { installed } from '../installation.ts';
import type { LocalCast, RuntimeOptions } from './runtime.ts';
import type { CastAnswer, CastQuestion, RuntimeReply } from './runtime-process.ts';
import { suitableNode } from './suitable-node.ts';

/**
 * A finished request's buffers are outside V8's heap, and go only in a full collection. The heap itself grows so slowly
 * that by default workerd passes 700 MB before it makes one.
 */
const WORKERD_FLAGS = '--initial-old-space-size=4 --optimize-for-size';

export interface Launched {
  url: string;
  /** Resolves if the runtime ends. */
  ended: Promise<unknown>;
  /** Says who answers the Worker's calls about Cast devices. */
  onCast(cast: LocalCast): void;
  stop(): Promise<void>;
}

/**
 * Waits a moment for a busy port, which a server that has just been killed may still be letting go of. Returns the port,
 * which for 0 is any that is free.
 */
async function checkPort(host: string, port: number): Promise<number> {
  for (let attempt = 0; ; attempt++) {
    const probe = createServer().listen(port, host);
    try {
      await once(probe, 'listening');
      const free = (probe.address() as AddressInfo).port;
      await once(probe.close(), 'close');
      return free;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'EADDRINUSE')
        throw new Failure(
          `Cannot listen on ${host} port ${port}: ${code === 'EADDRNOTAVAIL' ? 'this computer has no such address' : causeOf(error)}.`,
        );
      if (attempt === 10) throw new Failure(`Port ${port} is in use. Stop what is using it, or give another --port.`);
      await sleep(100);
    }
  }
}

export async function launch(options: Omit<RuntimeOptions, 'built' | 'cast'>): Promise<Launched> {
  const { host } = options;
  const free = await checkPort(host, options.port);
  // For most other hosts, Miniflare reports the port of a second socket that it keeps for itself.
  const port = host === '127.0.0.1' ? options.port : free;
  const child = fork(installed('dist/cli/runtime-process.js'), {
    execPath: suitableNode(),
    execArgv: ['--max-semi-space-size=1', '--disable-warning=ExperimentalWarning'],
    env: { MINIFLARE_WORKERD_V8_FLAGS: WORKERD_FLAGS, ...process.env },
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  const ended = once(child, 'exit');
  const stop = async (): Promise<void> => {
    if (child.connected) child.disconnect();
    await ended;
  };
  child.send({ ...options, port, built: installed('dist') } satisfies RuntimeOptions);
  let onCast: Launched['onCast'] = () => undefined;
  const cast = new Promise<LocalCast>((resolve) => (onCast = resolve));
  const reply = await new Promise<RuntimeReply>((resolve) => {
    ended.then(() => resolve({ error: 'it exited' }));
    child.on('message', async (message: RuntimeReply | CastQuestion) => {
      if (!('call' in message)) return resolve(message);
      const answer = await (await cast)(message.call);
      if (child.connected) child.send({ number: message.number, answer } satisfies CastAnswer);
    });
  });
  if ('error' in reply) {
    await stop();
    throw new Failure(`The Workers runtime did not start: ${reply.error.split('\n')[0]}`);
  }
  const address = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  const reachable = address.includes(':') ? `[${address}]` : address;
  return { url: `http://${reachable}:${port || reply.port}`, ended, onCast, stop };
}
