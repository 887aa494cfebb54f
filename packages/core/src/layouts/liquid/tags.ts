// The tags that layouts add to Liquid, and those of its own that must be escaped.
import {
  type Context,
  CycleTag,
  EchoTag,
  type Emitter,
  type Liquid,
  Tag,
  type TagToken,
  type TopLevelToken,
  Value,
} from 'liquidjs';
import { code } from '../../compose/text/lines.ts';
import { escapeValue } from '../../compose/text/literal.ts';
import { drawMap, type MapLabel } from '../map/draw.ts';
import type { Budget } from './budget.ts';
import { textOfValue } from './filters.ts';

/** Between the Markdown of one page and the next. No value can hold it. */
export const PAGE_BREAK = '\f';

const MAP_ROWS = 17;
const MAP_STEPS = 20_000;

export const escaped = (value: unknown): string => escapeValue(textOfValue(value));

/** `{% reader weather %}` is seen to before the template runs. */
class ReaderTag extends Tag {
  render(): void {}
}

class PageTag extends Tag {
  render(): string {
    return PAGE_BREAK;
  }
}

class EscapedEcho extends EchoTag {
  override *render(context: Context, emitter: Emitter): Generator<unknown, void, unknown> {
    yield* super.render(context, { buffer: '', write: (value) => emitter.write(escaped(value)) });
  }
}

class EscapedCycle extends CycleTag {
  override *render(context: Context, emitter: Emitter): Generator<unknown, unknown, unknown> {
    return escaped(yield* super.render(context, emitter));
  }
}

function labelOf(item: Record<string, unknown> | undefined): MapLabel[] {
  const [latitude, longitude] = [item?.latitude, item?.longitude].map((each) => Number(each ?? undefined));
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360
    ? [{ latitude, longitude, label: escaped(item?.label) }]
    : [];
}

/** `{% map places %}`, where each has a latitude, a longitude and a label. */
function mapTag(budget: Budget, warn: (cause: string) => void): typeof PageTag {
  return class extends Tag {
    private readonly places: Value;

    constructor(token: TagToken, rest: TopLevelToken[], liquid: Liquid) {
      super(token, rest, liquid);
      this.places = new Value(token.args, liquid);
    }

    *render(context: Context): Generator<unknown, string, never> {
      const places = [yield this.places.value(context)].flat().flatMap(labelOf);
      if (places.length === 0) throw new Error('a map needs a list of places, each with a latitude and a longitude');
      budget.spend(MAP_STEPS);
      const { lines, unplaced } = drawMap(places, MAP_ROWS);
      if (unplaced.length > 0)
        warn(`${unplaced.length} of ${places.length} places are off the map, or too near another to be labelled`);
      const rows = lines.map((line) => line.replace(/[\0-\x1f]/g, (char) => code(0x2400 + char.charCodeAt(0))));
      return `\n\`\`\`teletext\n${rows.join('\n')}\n\`\`\`\n`;
    }
  } as never;
}

export function registerTags(liquid: Liquid, budget: Budget, warn: (cause: string) => void): void {
  const tags = { reader: ReaderTag, page: PageTag, map: mapTag(budget, warn), echo: EscapedEcho, cycle: EscapedCycle };
  for (const [name, tag] of Object.entries(tags)) liquid.registerTag(name, tag);
  // A layout is one file.
  for (const name of ['include', 'render', 'layout', 'block', 'tablerow']) delete liquid.tags[name];
}
