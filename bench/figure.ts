/** One row of the table. */
export interface Figure {
  name: string;
  ours: string;
  /** A peer or baseline, measured in the same run. */
  beside?: string;
  target?: string;
  met?: boolean;
}

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const percentile = (times: number[], share: number): number =>
  [...times].sort((a, b) => a - b)[Math.floor(share * (times.length - 1))];
