import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { startRuntime } from '../../packages/cli/src/server/runtime.ts';
import { ADMIN, apiAt } from './api.ts';
import { folder, ROOT } from './files.ts';

let shared = null;

/** The Worker that the files of this process share. A file must keep to the services that it makes. */
export async function sharedWorker() {
  shared ??= launchWorker({ ADMIN_TOKEN: ADMIN }, folder());
  const worker = await shared;
  afterAll(async () => expect((await worker.usage()).violations).toEqual([]));
  return worker;
}

/** A Worker for one file: one that sets variables, the clock or faults, counts usage, or lists all tokens or services. */
export async function startWorker(variables = { ADMIN_TOKEN: ADMIN }, state = folder()) {
  const worker = await launchWorker(variables, state);
  afterAll(async () => {
    const { violations } = await worker.usage();
    await worker.runtime.dispose();
    expect(violations).toEqual([]);
  });
  return worker;
}

/** The built Worker on real workerd, held to the free plan's limits. */
async function launchWorker(variables, state) {
  const script = readFileSync(join(import.meta.dirname, 'free-plan.js'), 'utf8');
  const logs = [];
  const log = (message) => logs.push(message);
  const { runtime, port } = await startRuntime({
    built: join(ROOT, 'dist'),
    host: '127.0.0.1',
    port: 0,
    state,
    variables,
    script,
    log,
  });
  const api = apiAt(`http://127.0.0.1:${port}`);
  /** What has been used since the last call. */
  const usage = () => api.must('GET', '/__test/usage');
  let stoppedAt: number | undefined;
  /** Stops the Worker's clock at a time, or with none lets it run again. */
  function setClock(time) {
    stoppedAt = time;
    return api.must('POST', '/__test/clock', { time });
  }
  /** Stops the clock, if it is running, and moves it on. */
  const advanceClock = (ms) => setClock((stoppedAt ?? Date.now()) + ms);
  /** With PAGE_READS=kv, makes the next pass of copying without waiting for it. */
  async function copyToKv({ name }) {
    await advanceClock(300_000);
    await api.must('POST', '/__test/alarm', { name });
  }
  return {
    ...api,
    port,
    runtime,
    database: () => runtime.getD1Database('DB', 'edgefax'),
    logs,
    usage,
    setClock,
    advanceClock,
    copyToKv,
    /** With PAGE_READS=kv, has a service read from KV: one pass copies its pages, and the next trusts the copies. */
    async settled(service) {
      if (variables.PAGE_READS === 'kv') for (let pass = 0; pass < 2; pass++) await copyToKv(service);
      return service;
    },
    fail: (faults) => api.must('POST', '/__test/faults', faults),
    cron: () => api.must('POST', '/__test/cron'),
  };
}
