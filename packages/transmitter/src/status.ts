// A file that says whether packets are being taken. The installer and the doctor read it.
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { causeOf } from '@edgefax/core/internal';
import type { Log } from './log.ts';
import type { Pipe } from './output/pipe.ts';

export interface Status {
  /** Milliseconds since 1970. */
  at: number;
  /** Whether one reader has kept up with at least half of the stream, through the last two intervals. */
  isTaken: boolean;
  /** Whether that is the service, and not the transmitter's own page. */
  hasService: boolean;
}

export const STATUS_INTERVAL_MS = 2000;

interface Sample {
  pipe: Pipe | undefined;
  bytesPerSecond: number;
  hasService: boolean;
}

/** Keeps the file current until the function returned is called, which removes it. */
export function keepStatus(path: string, sample: () => Sample, log: Log): () => void {
  let last: { pipe: Pipe | undefined; written: number } | undefined;
  let intervals = 0;
  const timer = setInterval(() => {
    const { pipe, bytesPerSecond, hasService } = sample();
    // Queues swallow the first packets even if nothing draws them, so only what follows counts.
    const taken = pipe && pipe === last?.pipe ? pipe.written - last.written : 0;
    intervals = taken >= (bytesPerSecond * STATUS_INTERVAL_MS) / 2000 ? intervals + 1 : 0;
    last = { pipe, written: pipe?.written ?? 0 };
    try {
      const status: Status = { at: Date.now(), isTaken: intervals >= 2, hasService };
      writeFileSync(`${path}.new`, `${JSON.stringify(status)}\n`);
      renameSync(`${path}.new`, path);
    } catch (error) {
      log(`Cannot write ${path}: ${causeOf(error)}.`);
      clearInterval(timer);
    }
  }, STATUS_INTERVAL_MS);
  return () => {
    clearInterval(timer);
    rmSync(path, { force: true });
  };
}
