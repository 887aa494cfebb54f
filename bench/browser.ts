import type { Page as Tab } from 'playwright-core';

/** Gives a function that reads the milliseconds for which a tab's main thread has been busy. */
export async function mainThreadClock(tab: Tab): Promise<() => Promise<number>> {
  const session = await tab.context().newCDPSession(tab);
  await session.send('Performance.enable');
  return async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return 1000 * (metrics.find(({ name }) => name === 'TaskDuration')?.value ?? Number.NaN);
  };
}
