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

/** Leaves out the events that changed nothing, which would flatter the figures. */
const drawn = (times: number[]): number[] => times.filter((time) => !Number.isNaN(time));

export interface Spread {
  text: string;
  /** What 99% of all took no longer than. */
  nearlyAll: number;
  /** The slowest event by its median. One slow run of it may be the computer's doing. */
  dearest: number;
}

/** Of runs that each have the same events. One that takes longer than the `limit` is late. */
export function spreadOf(runs: number[][], limit: number): Spread {
  const times = drawn(runs.flat());
  const nearlyAll = percentile(times, 0.99);
  const dearest = Math.max(
    ...drawn(runs[0].map((_, event) => median(drawn(runs.map((run) => run[event]))) ?? Number.NaN)),
  );
  const late = times.filter((time) => time > limit).length;
  const usual = `${median(times).toFixed(1)} ms, 99% within ${nearlyAll.toFixed(1)}, the dearest ${dearest.toFixed(1)}`;
  return {
    text: `${usual}; ${late} of ${times.length} late, the slowest ${Math.max(...times).toFixed(0)}`,
    nearlyAll,
    dearest,
  };
}
