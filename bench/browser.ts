import type { Page as Tab } from 'playwright-core';

/** Milliseconds of a tab's main thread. `cpu` leaves out any for which it waited, or another process had its core. */
export interface ThreadTime {
  busy: number;
  cpu: number;
}

/** Gives a function that says what some work costs a tab's main thread. */
export async function mainThreadTimer(tab: Tab): Promise<(work: () => Promise<unknown>) => Promise<ThreadTime>> {
  const session = await tab.context().newCDPSession(tab);
  await session.send('Performance.enable');
  async function read(): Promise<number[]> {
    const { metrics } = await session.send('Performance.getMetrics');
    return ['TaskDuration', 'ThreadTime'].map(
      (wanted) => metrics.find(({ name }) => name === wanted)?.value ?? Number.NaN,
    );
  }
  return async (work) => {
    const before = await read();
    await work();
    const [busy, cpu] = (await read()).map((seconds, index) => 1000 * (seconds - before[index]));
    return { busy, cpu };
  };
}
