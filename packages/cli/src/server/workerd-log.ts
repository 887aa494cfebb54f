import { setTimeout as sleep } from 'node:timers/promises';

/** It says this whenever V8 has flags, as `serve` gives it. */
const HARMLESS = /bootstrap compile cache failed/;
const STORAGE_FAULT = /SQLite failed;.* = (.*SQLITE_(CORRUPT|NOTADB|FULL|IOERR)\w*)/;
const RECENT_MS = 3000;
/** The log comes by a pipe, and so may be behind the request that asks about it. */
const LAG_MS = 20;

/** What workerd prints. A fault in storage is named only here, with a stack that helps nobody. */
export class WorkerdLog {
  private readonly print: (message: string) => void;
  private fault = { cause: '', at: -Infinity };
  private last = '';

  constructor(print: (message: string) => void) {
    this.print = print;
  }

  write(message: string): void {
    const cause = STORAGE_FAULT.exec(message)?.[1];
    if (cause) this.fault = { cause, at: performance.now() };
    // While a fault lasts, every request says the same of it.
    if (cause || HARMLESS.test(message) || (this.isFailing && message === this.last)) return;
    this.last = message;
    this.print(message);
  }

  /** Empty if there has been none. */
  async recentFault(): Promise<string> {
    for (let tries = 0; tries < 10 && !this.isFailing; tries++) await sleep(LAG_MS);
    return this.isFailing ? this.fault.cause : '';
  }

  private get isFailing(): boolean {
    return performance.now() - this.fault.at < RECENT_MS;
  }
}
