// Runs a template, giving Markdown.
import { Liquid, LiquidError, type Template, toValueSync } from 'liquidjs';
import { FormatError, printable } from '../../model/warnings.ts';
import { Budget, CountingContext, CountingParser, MAX_OUTPUT } from './budget.ts';
import { dateFilters, type Locale } from './dates.ts';
import { valueFilters } from './filters.ts';
import { escaped, registerTags } from './tags.ts';

export type Warn = (cause: string, line?: number) => void;

const MAX_TEMPLATE = 50_000;
/** Intl takes as long as this many tags. */
const INTL_STEPS = 12;
/** A line that writes nothing: one `capture`, or only tags. */
const TAGS_ALONE = /^[ \t]*(\{% ?capture .*\{% ?endcapture ?%\}[ \t]*|(?:\{%(?:(?!%\}|\{%)[\s\S])*%\}[ \t]*)+)\n/gm;

/** Such a line leaves no blank line, which would end a table. Its line break moves inside, so that numbers hold. */
const withoutTagLines = (template: string): string =>
  template.replace(/\r\n?/g, '\n').replace(TAGS_ALONE, (_, tags: string) => tags.trimEnd().replace(/-?%\}$/, '\n$&'));

function withLine<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const cause = (error as Error).message.replace(/, line:\d+, col:\d+$/, '').replace(/\s+(?=-?%\})/g, ' ');
    const line = LiquidError.is(error) ? error.token.getPosition()[0] : undefined;
    const isTooLong = /^Invalid (string|array) length/.test(cause);
    throw new FormatError(isTooLong ? 'the template makes too much' : printable(cause, 200), { line });
  }
}

export class Engine {
  private readonly liquid: Liquid;
  private readonly budget = new Budget();
  private readonly warn: Warn;

  constructor(locale: Locale, warn: Warn) {
    this.warn = warn;
    this.liquid = new Liquid({ strictFilters: true, outputEscape: escaped, templates: {}, relativeReference: false });
    registerTags(this.liquid, this.budget, warn);
    for (const [name, filter] of Object.entries({ ...dateFilters(locale), ...valueFilters(locale.language) })) {
      this.liquid.registerFilter(name, (value, ...options) => {
        this.budget.spend(INTL_STEPS);
        return filter(value, ...(options as never[]));
      });
    }
  }

  parse(template: string): Template[] {
    if (template.length > MAX_TEMPLATE)
      throw new FormatError(`a template has at most ${MAX_TEMPLATE} characters`, { limit: true });
    return withLine(() => new CountingParser(this.liquid, this.budget).parse(withoutTagLines(template)));
  }

  run(templates: Template[], values: object): string {
    const emitter = {
      buffer: '',
      write(text: unknown): void {
        this.buffer += String(text ?? '');
        if (this.buffer.length > MAX_OUTPUT)
          throw new Error(`the template makes too much; the most is ${MAX_OUTPUT} characters`);
      },
    };
    return withLine(() => {
      this.questionNames(templates, values);
      return toValueSync(
        this.liquid.renderer.renderTemplates(templates, new CountingContext(this.liquid, values, this.budget), emitter),
      );
    });
  }

  /** One value, such as `data.price | number: 2`. */
  evaluate(expression: string, values: object): unknown {
    return withLine(() =>
      toValueSync(this.liquid._evalValue(expression, new CountingContext(this.liquid, values, this.budget))),
    );
  }

  /** A name that is not known shows as a blank, and is probably a slip. */
  private questionNames(templates: Template[], values: object): void {
    const { globals, locals } = this.liquid.analyzeSync(templates, { partials: false });
    for (const [name, [{ location }]] of Object.entries(globals))
      if (!(name in values || name in locals || name === 'forloop'))
        this.warn(
          `nothing is called "${printable(name)}"; a template starts with ${Object.keys(values).join(', ')}`,
          location.row,
        );
  }
}
