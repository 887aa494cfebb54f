// What a backup holds, in the API and in its file. Times are milliseconds since 1970.
import * as z from 'zod';
import { pageIdSchema } from '../../formats/schemas/page.ts';
import { settingsSchema } from '../../formats/schemas/settings.ts';
import { FLAGS } from '../../model/frame.ts';
import { packingProblem } from '../../model/packing.ts';
import { ROLES } from './access.ts';
import { sourceSchema, sourceStatusSchema } from './source.ts';

const time = z.int();
const revision = z.int().min(0);
const number = z.int().min(1);
const hash = z.string().regex(/^[0-9a-f]{64}$/);
const fields = z.record(z.string(), z.unknown());
const byFrameNumber = <T extends z.ZodType>(value: T) => z.record(z.string().regex(/^[1-9]\d*$/), value);

/** The json format's frame, without its limits on size: whatever some reader once let in must be able to come back. */
const bodySchema = z.strictObject({
  packed: z.string().refine((text) => packingProblem(text) === undefined, 'is not a packed page'),
  charset: z.int(),
  flags: z.array(z.enum(FLAGS)),
  transmit: z.boolean(),
  links: z.array(z.string().nullable()),
  cycle: z.strictObject({ length: z.number(), unit: z.enum(['seconds', 'cycles']) }),
  function: z.int(),
  coding: z.int(),
  description: z.string(),
  packets: z.array(z.strictObject({ row: z.int(), data: z.string() })),
  subcode: z.int().optional(),
  anchors: z.array(fields).optional(),
  viewdata: fields.optional(),
});
const framesSchema = z.array(bodySchema.extend({ number }));

export const authorSchema = z.strictObject({ kind: z.enum(['token', 'source', 'user']), name: z.string() });

const versionShape = {
  at: time,
  revision,
  seen: z.array(time).describe('Later times at which it was found unchanged'),
  author: authorSchema.optional(),
};

const claimSchema = z.strictObject({
  source: z.string().describe('A source’s name, or empty for people'),
  isOwner: z.boolean(),
  rank: z.int(),
  waiting: z.strictObject({ frames: framesSchema, author: authorSchema.nullable() }).nullable(),
});

const tokenSchema = z.strictObject({
  hash,
  id: z.string(),
  role: z.enum(ROLES),
  name: z.string(),
  output: fields,
  created: time,
});

/** A service's many things, by part. Each item is read in one transaction, and is whole by itself. */
export const BACKUP_PARTS = {
  pages: z.strictObject({
    page: pageIdSchema,
    current: z
      .strictObject({ revision, updated: time, version: z.strictObject(versionShape), frames: framesSchema })
      .nullable()
      .describe('Null if it has never been published; with no frames if it has been deleted'),
    invisible: framesSchema,
    withdrawn: byFrameNumber(time).describe('The time before which the public may not see a frame’s versions'),
    claims: z.array(claimSchema).optional(),
  }),
  history: z
    .strictObject({
      page: pageIdSchema,
      frames: z.array(bodySchema),
      versions: z.array(z.strictObject({ ...versionShape, frames: byFrameNumber(z.int().min(0)) })),
    })
    .refine(
      ({ frames, versions }) =>
        versions.every((version) => Object.values(version.frames).every((at) => at < frames.length)),
      'a version has a frame that is not there',
    ),
  drafts: z.strictObject({ page: pageIdSchema, frames: framesSchema }),
  users: z.strictObject({ user: z.looseObject({ 'user-id': z.string() }), password: z.string() }),
  responses: z.looseObject({ id: number }),
};
export type BackupPart = keyof typeof BACKUP_PARTS;
export type BackupItem<P extends BackupPart = BackupPart> = z.infer<(typeof BACKUP_PARTS)[P]>;

/** All of a service that is not in its parts. */
export const backupHeadSchema = z.strictObject({
  epoch: z.string(),
  revision,
  updated: time,
  settings: settingsSchema.partial(),
  notice: z.strictObject({ title: z.string(), start: z.string(), duration: z.number() }).nullable(),
  outbound: z.looseObject({ secret: z.string() }).nullable(),
  sources: z.array(
    z.strictObject({
      name: z.string(),
      config: sourceSchema,
      status: sourceStatusSchema,
      pages: z.array(pageIdSchema).optional().describe('In version 2, those that it has made, if that is known'),
    }),
  ),
  tokens: z.array(tokenSchema.refine(({ role }) => role !== 'admin', 'an admin token belongs to no service')),
  lastResponse: z.int().min(0),
});
export type BackupHead = z.infer<typeof backupHeadSchema>;
export type BackupToken = z.infer<typeof tokenSchema>;

/** What belongs to no service. */
export const keyringSchema = z.strictObject({
  admins: z.array(tokenSchema.extend({ role: z.literal('admin') })),
  revoked: z.array(hash),
});
export type Keyring = z.infer<typeof keyringSchema>;
