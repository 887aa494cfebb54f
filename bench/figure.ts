/** One row of the table. */
export interface Figure {
  name: string;
  ours: string;
  /** A peer or baseline. */
  beside: string;
}

export const percentile = (values: number[], share: number): number =>
  [...values].sort((a, b) => a - b)[Math.round(share * (values.length - 1))];

export const median = (values: number[]): number => percentile(values, 0.5);

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Leaves out the events that changed nothing, which would flatter the figures. */
export function spreadOf(times: number[]): string {
  const drawn = times.filter((time) => !Number.isNaN(time));
  return `${median(drawn).toFixed(1)} ms, 99% within ${percentile(drawn, 0.99).toFixed(0)}`;
}
