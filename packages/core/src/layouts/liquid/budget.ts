// What a template may spend. Liquid's own limit is of time, and on Cloudflare the clock stands still while code runs, so
// work is counted. That rests on hooks inside liquidjs, whose version is pinned.
import { Context, type Liquid } from 'liquidjs';

const MAX_STEPS = 400_000;
/** Items of a list, or characters of a text, that cost as much as one tag. */
const ITEMS_PER_STEP = 8;
const CHARACTERS_PER_STEP = 64;
export const MAX_OUTPUT = 500_000;

export class Budget {
  private steps = 0;

  spend(steps: number): void {
    this.steps += steps;
    if (!(this.steps <= MAX_STEPS))
      throw new Error('the template does too much; look for a loop within a loop, or a long range');
  }

  /** Liquid calls this before each tag. */
  check(): void {
    this.spend(1);
  }

  /** And this before it makes a range or a text. */
  use(size: number): void {
    if (size > 0) this.spend(size / ITEMS_PER_STEP);
  }
}

/** Any list or text that is looked up may then be gone through, by an operator or a filter that Liquid does not count. */
export class CountingContext extends Context {
  private readonly budget: Budget;

  constructor(liquid: Liquid, values: object, budget: Budget) {
    super(values, liquid.options, { sync: true }, { liquid, renderLimit: budget, memoryLimit: budget } as never);
    this.budget = budget;
  }

  override _getFromScope(...given: Parameters<Context['_getFromScope']>): ReturnType<Context['_getFromScope']> {
    const value: unknown = super._getFromScope(...given);
    if (Array.isArray(value)) this.budget.spend(value.length / ITEMS_PER_STEP);
    else this.budget.spend(typeof value === 'string' ? 0.25 + value.length / CHARACTERS_PER_STEP : 0.25);
    return value as ReturnType<Context['_getFromScope']>;
  }
}
