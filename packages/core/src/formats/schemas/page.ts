import * as z from 'zod';
import { parseTime } from '../../model/clock/parse.ts';
import { FLAGS, LINK_NAMES, SUBCODE_BITS } from '../../model/frame.ts';
import { LIMITS } from '../../model/limits.ts';
import { packingProblem } from '../../model/packing.ts';
import { PAGE_ID_RULE, parsePageId } from '../../model/page.ts';
import { viewdataSchema } from './viewdata.ts';

export const pageIdSchema = z
  .string()
  .regex(/^([1-8][0-9a-fA-F]{2}|\d{1,9})$/, PAGE_ID_RULE)
  .overwrite((text) => parsePageId(text) ?? text);

/** People write page numbers in JSON with and without quotes. */
const loosePageId = z.preprocess((value) => (typeof value === 'number' ? String(value) : value), pageIdSchema);

/** Gives milliseconds since 1970. */
export const timeSchema = z
  .string()
  .refine((text) => parseTime(text) !== undefined, 'must be an ISO 8601 time, such as 2026-12-24T20:00Z')
  .transform((text) => parseTime(text) as number);

const packedSchema = z.string().check((context) => {
  const message = packingProblem(context.value);
  if (message) context.issues.push({ code: 'custom', message, input: context.value });
});

/** A zod schema for a frame of the `json` format. Only `packed` is required. */
export const frameSchema = z
  .strictObject({
    number: z.int().min(1).max(LIMITS.framesPerPage).describe('One more than the frame before, if left out'),
    charset: z.int().min(0).max(127).describe('8 × region + national option'),
    flags: z.array(z.enum(FLAGS)).overwrite((flags) => FLAGS.filter((flag) => flags.includes(flag))),
    transmit: z.boolean(),
    links: z.array(loosePageId.nullable()).length(LINK_NAMES.length).describe(LINK_NAMES.join(', ')),
    cycle: z.strictObject({ length: z.int().min(0).max(LIMITS.cycleLength), unit: z.enum(['seconds', 'cycles']) }),
    function: z.int().min(0).max(15),
    coding: z.int().min(0).max(7),
    description: z.string().max(LIMITS.descriptionLength),
    subcode: z
      .int()
      .refine((subcode) => subcode === (subcode & SUBCODE_BITS), 'must have only the bits of 0x3F7F')
      .describe('Sent in place of 0000 while this is its page’s only frame'),
    anchors: z
      .array(
        z.strictObject({
          row: z.int().min(0).max(24),
          column: z.int().min(0).max(39),
          width: z.int().min(1).max(40),
          page: pageIdSchema,
          frame: z.int().min(1).max(LIMITS.framesPerPage).optional(),
        }),
      )
      .max(1000),
    viewdata: viewdataSchema,
    packets: z
      .array(
        z.strictObject({
          row: z.int().min(25).max(29),
          data: z.string().regex(/^[\x00-\x7f]{40}$/, 'must be 40 seven-bit characters'),
        }),
      )
      .max(65),
  })
  .partial()
  .extend({ packed: packedSchema.describe('The frame’s codes, as in the packed format') });

/** A zod schema for a page of the `json` format. */
export const pageSchema = z.strictObject({
  page: loosePageId.optional(),
  at: timeSchema.optional().describe('When the page was like this; it is put into its history there'),
  linked: z.unknown().optional().describe('Ignored: those pages are written by themselves'),
  frames: z.array(frameSchema).min(1).max(LIMITS.framesPerPage, `a page has at most ${LIMITS.framesPerPage} frames`),
});
