import type { Frame } from '@edgefax/core/pages';

export type Side = 'mine' | 'theirs';

/** One thing as it was, and as each of two people has left it. */
export interface Three<T> {
  base: T;
  mine: T;
  theirs: T;
}

/** Two changes that cannot both be kept. */
export interface Clash {
  /** Such as "Subpage 2, row 5". It is the same each time that the same versions are merged. */
  name: string;
  /** The subpage on each side, unless it has been deleted there. */
  mine: Frame | undefined;
  theirs: Frame | undefined;
  /** The cells at issue, or the values. */
  cells: number[];
  values?: Record<Side, string>;
}

/** Says whose change stands. */
export type ClashResolver = (clash: Clash) => Side;

export function mapThree<T, U>({ base, mine, theirs }: Three<T>, change: (value: T) => U): Three<U> {
  return { base: change(base), mine: change(mine), theirs: change(theirs) };
}

/** The side whose value to take. Undefined if both have changed it, and differently. */
export function changedSide({ base, mine, theirs }: Three<unknown>): Side | undefined {
  const [was, ours, others] = [base, mine, theirs].map((value) => JSON.stringify(value));
  if (ours === was || ours === others) return 'theirs';
  return others === was ? 'mine' : undefined;
}
