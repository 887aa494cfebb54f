import * as z from 'zod';
import { CAPTION_COLUMNS, CAPTION_ROWS, captionLines } from '../../air/announcements.ts';
import type { Output } from '../../air/lines.ts';
import type { Caption, Notice } from '../../model/announcements.ts';
import type { ClientMessage } from './messages.ts';

const mask = z.int().min(0).max(0xffff);
const count = z.number().min(0).max(Number.MAX_SAFE_INTEGER);

export const outputSchema = z
  .strictObject({
    evenMask: mask.describe('Lines to leave free in even fields; bit 0 is the first'),
    oddMask: mask,
    whiteLevel: z.int().min(0).max(100),
    fullField: z.boolean(),
  })
  .partial() satisfies z.ZodType<Output>;

export const captionSchema = z.strictObject({
  text: z
    .string()
    .max(500)
    .refine(
      (text) => captionLines(text).length <= CAPTION_ROWS,
      `must fit ${CAPTION_ROWS} lines of ${CAPTION_COLUMNS} characters`,
    ),
  seconds: z.number().min(0.5).max(600).default(6),
}) satisfies z.ZodType<Caption>;

export const noticeSchema = z.strictObject({
  title: z.string().trim().min(1).max(80),
  start: z.iso.datetime({
    offset: true,
    error: 'must be an ISO 8601 time with its zone, such as 2026-12-24T20:00:00Z',
  }),
  duration: z.number().positive().max(1440).describe('Minutes'),
}) satisfies z.ZodType<Notice>;

export const clientMessageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('sync'), epoch: z.string().max(64), revision: z.int().min(0) }),
  z.object({ type: z.literal('status'), revision: count, packetsPerSecond: count, underruns: count }),
]) satisfies z.ZodType<ClientMessage>;
