// The process that holds the runtime. It is apart from `serve` because it may need a newer Node, and because it can
// then stop workerd however `serve` ends, even by SIGKILL.
import { once } from 'node:events';
import type { LocalCastAnswer, LocalCastCall } from '@edgefax/core/internal';
import { enableShrinking } from './database-file.ts';
import { type RuntimeOptions, startRuntime } from './runtime.ts';

export type RuntimeReply = { port: number } | { error: string };
/** Casting is done by `serve`, so the Worker's calls are passed up to it, and answered by number. */
export type CastQuestion = { number: number; call: LocalCastCall };
export type CastAnswer = { number: number; answer: LocalCastAnswer };

const orphaned = once(process, 'disconnect');
const reply = (message: RuntimeReply | CastQuestion): unknown => process.connected && process.send?.(message);
const [options] = (await once(process, 'message')) as [RuntimeOptions];

const waiting = new Map<number, (answer: LocalCastAnswer) => void>();
let questions = 0;
process.on('message', ({ number, answer }: CastAnswer) => {
  waiting.get(number)?.(answer);
  waiting.delete(number);
});

function cast(call: LocalCastCall): Promise<LocalCastAnswer> {
  const number = ++questions;
  reply({ number, call });
  return new Promise((resolve) => waiting.set(number, resolve));
}

try {
  enableShrinking(options.state);
} catch (error) {
  console.error(`warning: the database could not be compacted: ${(error as Error).message}.`);
}

try {
  const { runtime, port, cron } = await startRuntime({ ...options, cast });
  reply({ port });
  const tick = (): unknown => cron().catch(console.error);
  setInterval(tick, 60_000);
  tick();
  await orphaned;
  await runtime.dispose();
} catch (error) {
  reply({ error: (error as Error).message });
  await orphaned;
}
process.exit();
