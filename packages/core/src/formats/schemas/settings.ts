import * as z from 'zod';
import { parseOutputLine } from '../../charsets/output-line.ts';
import { canonicalZone, isTimeZone } from '../../model/clock/zone.ts';
import { textOfCodes } from '../../model/codes.ts';
import { isTeletextPage } from '../../model/page.ts';
import type { Settings } from '../../model/settings.ts';
import { HEADER_TEXT_LENGTH } from '../../packets/header.ts';
import { pageIdSchema } from './page.ts';

export const serviceNameSchema = z
  .string()
  .regex(/^[a-z0-9][a-z0-9_-]{0,39}$/, 'a service’s name is 1 to 40 small letters, digits, hyphens and underscores');

export const teletextPageSchema = z
  .string()
  .toUpperCase()
  .refine(isTeletextPage, 'must be a teletext page, 100 to 8FE');

/** Text for the air, with attributes in any spelling. It is kept as bare codes. */
function airText(cells: number): z.ZodString {
  return z
    .string()
    .max(4 * cells, { abort: true })
    .refine((text) => parseOutputLine(text).loose.length === 0, { error: 'must be plain ASCII', abort: true })
    .refine((text) => parseOutputLine(text.replace(/ +$/, '')).length <= cells, {
      error: `must be at most ${cells} characters`,
      abort: true,
    })
    .overwrite((text) => textOfCodes(parseOutputLine(text).codes.subarray(0, cells)).replace(/ +$/, ''));
}

const networkCode = z
  .string()
  .regex(/^[0-9a-fA-F]{4}$/, 'must be four hex digits')
  .toUpperCase();

/** A zod schema for a service's settings. */
export const settingsSchema = z.strictObject({
  title: z.string().min(1).max(100),
  description: z.string().max(1000),
  private: z.boolean(),
  header: airText(HEADER_TEXT_LENGTH),
  timeZone: z.string().refine(isTimeZone, 'must be an IANA time zone, such as Europe/London').overwrite(canonicalZone),
  initialPage: teletextPageSchema,
  statusText: airText(20),
  networkCode,
  countryNetworkCode: networkCode,
  linesPerField: z.int().min(1).max(305),
  sendBlankRows: z.boolean(),
  weights: z.record(teletextPageSchema, z.number().min(0.1).max(50)),
  sharing: z.enum(['pages', 'magazines']),
  magazinePriority: z.array(z.int().min(1).max(9)).length(8).describe('Magazines 8, then 1 to 7; 1 is highest'),
  captionPage: teletextPageSchema,
  noticePage: teletextPageSchema,
  top: z.boolean().optional(),
  viewdata: z.boolean(),
  startPage: pageIdSchema.nullable(),
  viewdataHeader: z.string().max(500),
  showPageNumber: z.boolean(),
  showCost: z.boolean(),
  carouselSeconds: z.number().min(1).max(3600),
  requireLogin: z.boolean(),
  historyDays: z.number().min(0).max(100_000).nullable(),
  historyVersions: z.int().min(1).nullable(),
}) satisfies z.ZodType<Settings>;
