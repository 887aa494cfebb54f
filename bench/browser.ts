import type { Page as Tab } from 'playwright-core';

export type TimeDomain = 'timeTicks' | 'threadTicks';

/**
 * Gives a function that reads the milliseconds for which a tab's main thread has been busy. `threadTicks`
 * leaves out any time for which another process had the core.
 */
export async function mainThreadClock(tab: Tab, timeDomain: TimeDomain = 'timeTicks'): Promise<() => Promise<number>> {
  const session = await tab.context().newCDPSession(tab);
  await session.send('Performance.enable', { timeDomain });
  return async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return 1000 * (metrics.find(({ name }) => name === 'TaskDuration')?.value ?? Number.NaN);
  };
}
