// What a template may spend. Liquid's own limit is of time, and on Cloudflare the clock stands still while code runs, so
// work is counted. That rests on hooks inside liquidjs, whose version is pinned.
import { Context, type Liquid, Parser, type Template, TokenKind, type TopLevelToken } from 'liquidjs';

const MAX_STEPS = 400_000;
/** Items of a list, or characters of a text, that cost as much as one tag. */
const ITEMS_PER_STEP = 10;
const CHARACTERS_PER_STEP = 48;
/** Of a tag's own text, since a long condition is many operations. */
const SOURCE_PER_STEP = 24;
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

/** Each tag is charged for its length whenever it runs. That counts its `elsif` and `when`, but not the tags within. */
export class CountingParser extends Parser {
  private readonly budget: Budget;
  private counted = 0;

  constructor(liquid: Liquid, budget: Budget) {
    super(liquid);
    this.budget = budget;
  }

  override parseToken(token: TopLevelToken, rest: TopLevelToken[]): ReturnType<Parser['parseToken']> {
    const [before, last] = [this.counted, rest.at(-1) ?? token];
    const parsed = super.parseToken(token, rest);
    const own = (rest[0]?.begin ?? last.end) - token.begin - (this.counted - before);
    this.counted += own;
    if (token.kind === TokenKind.HTML) return parsed;
    const render = (parsed as Template).render.bind(parsed);
    (parsed as Template).render = (...given) => {
      this.budget.spend(Math.max(0, own) / SOURCE_PER_STEP);
      return render(...given);
    };
    return parsed;
  }
}

/** Any value that is looked up may then be gone through, by an operator or a filter that Liquid does not count. */
export class CountingContext extends Context {
  private readonly budget: Budget;
  private readonly costs = new WeakMap<object, number>();

  constructor(liquid: Liquid, values: object, budget: Budget) {
    super(values, liquid.options, { sync: true }, { liquid, renderLimit: budget, memoryLimit: budget } as never);
    this.budget = budget;
  }

  override _getFromScope(...given: Parameters<Context['_getFromScope']>): ReturnType<Context['_getFromScope']> {
    const value = super._getFromScope(...given);
    this.budget.spend(this.costOf(value));
    return value;
  }

  /** Of all that is within it, since a short list can hold itself twice over, again and again. */
  private costOf(value: unknown): number {
    if (typeof value === 'string') return value.length / CHARACTERS_PER_STEP;
    if (typeof value !== 'object' || value === null) return 0;
    const cost =
      this.costs.get(value) ??
      Object.values(value).reduce<number>((sum, item) => sum + 1 / ITEMS_PER_STEP + this.costOf(item), 0);
    this.costs.set(value, cost);
    return cost;
  }
}
