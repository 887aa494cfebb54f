import * as z from 'zod';
import { pageIdSchema } from '../../formats/schemas/page.ts';
import { READABLE } from '../../formats/table.ts';

const DECIMAL = 'must be a decimal page number';
// Coercion alone would take page 5E2 for 500.
const pageNumber = z
  .union(
    [
      z.number(),
      z
        .string()
        .regex(/^\s*\d+\s*$/, DECIMAL)
        .transform(Number),
    ],
    DECIMAL,
  )
  .pipe(z.int().min(100).max(999_999_999));

export const isInRange = (page: string, { first, last }: { first: number; last: number }): boolean =>
  /^\d+$/.test(page) && Number(page) >= first && Number(page) <= last;

const common = {
  url: z.url({ protocol: /^https?$/, error: 'must be an http or https address' }).max(2000),
  everyMinutes: z.int().min(1).max(10_080).default(15),
  allowPrivate: z.boolean().default(false).describe('Whether the address may be on a private network'),
};

export const sourceSchema = z.discriminatedUnion('kind', [
  z
    .strictObject({
      kind: z.literal('feed'),
      ...common,
      first: pageNumber.describe('The index page'),
      last: pageNumber.describe('The last page that a story may take'),
      template: pageIdSchema.optional().describe('A page whose style is copied'),
    })
    .refine(({ first, last }) => last > first && last - first < 100, 'last must be 1 to 99 pages after first')
    .refine(
      ({ template = '', ...range }) => !isInRange(template, range),
      'the template would be overwritten: keep it outside the range',
    ),
  z.strictObject({
    kind: z.literal('mirror'),
    ...common,
    format: z.enum(READABLE).optional().describe('Detected if left out'),
    page: pageIdSchema.optional().describe('For formats that do not name one'),
  }),
]);

export type SourceConfig = z.infer<typeof sourceSchema>;

export const sourceStatusSchema = z.object({
  state: z.enum(['waiting', 'working', 'ok', 'failed']),
  checked: z.string().nullable(),
  succeeded: z.string().nullable(),
  error: z.string().nullable(),
  pages: z.int(),
  warnings: z.array(z.string()),
});

export type SourceStatus = z.infer<typeof sourceStatusSchema>;
export type SourceJson = SourceConfig & { name: string; status: SourceStatus };
