// Zod's small build, since this schema travels to the Chromecast.

import * as z from 'zod/mini';
import { G0 } from '../../charsets/tables.ts';
import type { CastPage } from './page.ts';

export const text = z.string('must be text');

export const castPageSchema = z
  .object(
    {
      defaultG0Charset: z.optional(z.enum(Object.keys(G0), 'must be the name of a G0 set, such as g0_latin__english')),
      header: z.optional(text),
      outputLines: z.optional(
        z
          .array(
            text.check(z.regex(/^(OL,\s*\d+,|\s*$)/, 'must start with OL, a row and a comma')),
            'must be an array of lines',
          )
          .check(z.maxLength(100, 'has too many lines')),
      ),
      packed: z.optional(text),
    },
    'must be a packed page, or an object with outputLines or packed',
  )
  .check(
    z.refine(
      ({ outputLines, packed }) => outputLines !== undefined || packed !== undefined,
      'needs outputLines or packed',
    ),
  ) satisfies z.ZodMiniType<CastPage>;
