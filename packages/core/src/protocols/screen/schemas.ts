// Zod's small build, since these schemas travel to the Chromecast.

import * as z from 'zod/mini';
import { LEVELS } from '../../display/cell.ts';
import { castPageSchema, text } from '../../formats/cast/schema.ts';
import { FLAGS } from '../../model/frame.ts';
import { LIMITS } from '../../model/limits.ts';
import { packingProblem } from '../../model/packing.ts';
import { PAGE_ID_RULE, parsePageId } from '../../model/page.ts';
import { SCREEN_COMMANDS, type ScreenRequest } from './messages.ts';

const flag = z.optional(z.boolean('must be true or false'));

const level = z.optional(z.enum(LEVELS, `must be text, and one of ${LEVELS.join(', ')}`));

const between = (least: number, most: number): z.ZodMiniInt => z.int().check(z.minimum(least), z.maximum(most));

const packed = text.check(z.refine((value) => packingProblem(value) === undefined, 'is not a packed page'));
const packets = z.array(z.object({ row: between(25, 29), data: text.check(z.regex(/^[\x00-\x7f]{40}$/)) }));

const contextSchema = z.object({
  page: text,
  linked: z.record(text, z.nullable(z.array(z.object({ number: z.int(), packed, packets })))),
});

const shownFrameSchema = z.object({
  packed,
  charset: between(0, 127),
  flags: z.array(z.enum(FLAGS)),
  cycle: z.object({ length: between(0, LIMITS.cycleLength), unit: z.enum(['seconds', 'cycles']) }),
  packets,
});

/** A zod/mini schema for what a sender may ask of a screen. */
export const screenRequestSchema = z.discriminatedUnion(
  'type',
  [
    z.object({
      type: z.literal('display'),
      page: z.pipe(
        z.transform((page) => (typeof page === 'string' ? { packed: page } : page)),
        castPageSchema,
      ),
      frames: z.optional(z.array(shownFrameSchema).check(z.minLength(1, 'must not be empty'))),
      context: z.optional(contextSchema),
      level,
    }),
    z.object({
      type: z.literal('command'),
      name: z.enum(SCREEN_COMMANDS, `must be one of ${SCREEN_COMMANDS.join(', ')}`),
    }),
    z.object({
      type: z.literal('tune'),
      service: text.check(z.regex(/^([\w-]+|https?:\/\/\S+)$/, 'must be a service’s name or address')),
      page: z.optional(text.check(z.refine((page) => parsePageId(page) !== undefined, PAGE_ID_RULE))),
      frame: z.optional(z.int('must be a whole number')),
      token: z.optional(text.check(z.regex(/^[\w.~-]+$/, 'is not a token'))),
      level,
    }),
    z.object({ type: z.literal('press'), key: text }),
    z.object({
      type: z.literal('set'),
      reveal: flag,
      mix: flag,
      box: flag,
      grid: flag,
      smooth: flag,
      hold: flag,
      level,
    }),
    z.object({
      type: z.literal('notice'),
      title: text.check(z.minLength(1, 'must not be empty')),
      start: z.optional(z.union([z.string(), z.number()], 'must be a time')),
      duration: z.optional(
        z
          .number('must be a number of minutes')
          .check(z.positive('must be above 0'), z.maximum(10_080, 'must be at most a week')),
      ),
    }),
    z.object({ type: z.literal('state') }),
  ],
  'must be display, command, tune, press, set, notice or state',
) satisfies z.ZodMiniType<ScreenRequest>;
