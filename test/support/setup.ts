import * as fc from 'fast-check';
import { afterAll, vi } from 'vitest';
import { stopProcesses } from './processes.ts';

// FUZZ_RUNS and FUZZ_SEED are how `npm run fuzz` makes the same properties run for longer.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1974), numRuns: Number(process.env.FUZZ_RUNS ?? 60) });

// Files share a process, so each must leave it as it found it.
afterAll(async () => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  await stopProcesses();
});
