import * as z from 'zod';
import { charsetName } from '../charsets/designation.ts';
import type { Frame } from '../model/frame.ts';
import { type Page, parsePageId } from '../model/page.ts';
import { frameOfCast } from './cast/frame.ts';
import { castPageSchema } from './cast/schema.ts';
import { type Format, JSON_TYPE, type Source } from './format.ts';
import { pageIdSchema } from './schemas/page.ts';
import { countJsonLines, isJsonWith, parseJson, validate } from './syntax/json.ts';
import { unicodeOf } from './syntax/legacy.ts';

/** In the order of a frame's links. This layout calls the cyan key blue, and has no fifth link. */
const KEYS = ['red', 'green', 'yellow', 'blue', undefined, 'index'] as const;

const subpageSchema = z.object({
  packed: z.string().optional(),
  outputLines: z.union([z.string(), z.array(z.string())]).optional(),
  encoding: z.string().optional(),
  fastext: z.record(z.string(), z.union([z.string(), z.number()]).nullable()).optional(),
});

export const magazineSchema = z.object({
  pages: z.record(pageIdSchema, z.object({ subpages: z.array(subpageSchema.nullable()) })),
});

function toFrame({ packed, outputLines, encoding, fastext }: z.infer<typeof subpageSchema>, source: Source): Frame {
  const lines = typeof outputLines === 'string' ? outputLines.split(/\r?\n/) : outputLines;
  const frame = frameOfCast(
    validate(castPageSchema, { packed, outputLines: lines, defaultG0Charset: encoding }),
    source.warn,
  );
  return { ...frame, links: KEYS.map((key) => (key && parsePageId(String(fastext?.[key]))) ?? null) };
}

/** Subpage n of a carousel is at index n, so the list starts with a null. Only a lone page is at 0. */
export function toMagazine(
  pages: readonly {
    id: string;
    frames: { number?: number; packed: string; charset: number; links: Frame['links'] }[];
  }[],
): z.infer<typeof magazineSchema> {
  const entries = pages.map(({ id, frames }) => {
    const subpages = frames.map(({ packed, charset, links }) => {
      const fastext = KEYS.flatMap((key, index) => (key && links[index] ? [[key, links[index]]] : []));
      return { packed, encoding: charsetName(charset), fastext: Object.fromEntries(fastext) };
    });
    const numbers = frames.map(({ number }, index) => number ?? index + 1);
    const length = Math.max(0, ...numbers) + 1;
    const placed = Array.from({ length }, (_, index) => subpages[numbers.indexOf(index)] ?? null);
    return [id, { subpages: length > 2 ? placed : subpages }];
  });
  return { pages: Object.fromEntries(entries) };
}

export const magazine: Format = {
  name: 'magazine',
  summary: 'The JSON that @techandsoftware/teletext-service fetches',
  contentType: JSON_TYPE,
  extensions: ['json'],
  holds: 'pages',
  detect: ({ decoded }) => isJsonWith(decoded, /"subpages"\s*:\s*\[/),
  countLines: countJsonLines,
  read: (source) =>
    Object.entries(validate(magazineSchema, parseJson(unicodeOf(source))).pages).flatMap(
      ([id, { subpages }]): Page[] => {
        // The array is indexed by subpage, so a carousel that counts from 1 starts with a null.
        const first = subpages[0] ? 1 : 0;
        const frames = subpages.flatMap((each, index) =>
          each ? [{ ...toFrame(each, source), number: index + first }] : [],
        );
        return frames.length > 0 ? [{ id, frames }] : [];
      },
    ),
};
