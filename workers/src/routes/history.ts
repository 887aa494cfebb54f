import { authorSchema, mayEdit, timeSchema } from '@edgefax/core/internal';
import { frameFromJson } from '@edgefax/core/pages';
import * as z from 'zod';
import { route } from '../http/route.ts';
import { Problem } from '../platform/problem.ts';
import { authorOfStored } from '../store/authors.ts';
import { toStored } from '../store/frames.ts';
import { readUnpublished } from '../store/unpublished.ts';
import { listVersions, readVersion } from '../store/versions.ts';
import { PAGE, pageParams } from './params.ts';
import { noSuchPage } from './read-pages.ts';
import { oneResultSchema, reportOne, write } from './write-pages.ts';

export const historyRoutes = [
  route({
    method: 'GET',
    path: `${PAGE}/history`,
    summary: 'A page’s versions, newest first. One with no frames is a deletion',
    access: 'read',
    params: pageParams,
    query: {
      cursor: z
        .string()
        .regex(/^-?\d{1,16}_\d{1,16}$/, 'must be the `next` of the previous answer')
        .optional(),
      limit: z.coerce.number().int().min(1).max(1000).default(100),
    },
    returns: z.object({
      page: z.string(),
      versions: z.array(
        z.object({
          revision: z.int(),
          at: z.string(),
          frames: z.int(),
          author: authorSchema.nullable().optional().describe('Only for an editor. Null if it was not recorded'),
        }),
      ),
      next: z.string().nullable(),
    }),
    async handle({ env, service, token, params: { page }, query: { cursor, limit } }) {
      const [at = Number.MAX_SAFE_INTEGER, revision = 0] = cursor?.split('_').map(Number) ?? [];
      const isEditor = mayEdit(token, service.name);
      const found = await listVersions(env.DB, { service: service.name, page, isEditor }, [at, revision], limit + 1);
      if (cursor === undefined && found.length <= limit && found.every(({ frames }) => frames === 0))
        throw noSuchPage(service.name, page);
      const versions = found.slice(0, limit).map(({ author, ...version }) => ({
        ...version,
        at: new Date(version.at).toISOString(),
        ...(isEditor && { author: authorOfStored(author) }),
      }));
      return {
        page,
        versions,
        next: found.length > limit ? `${found[limit - 1].at}_${found[limit - 1].revision}` : null,
      };
    },
  }),
  route({
    method: 'POST',
    path: `${PAGE}/restore`,
    summary: 'Publish an old version again, as a new one. A deleted page comes back too',
    access: 'edit',
    params: pageParams,
    body: z.union(
      [z.strictObject({ revision: z.int() }), z.strictObject({ at: timeSchema })],
      'give either revision or at, an ISO 8601 time',
    ),
    conditional: true,
    returns: oneResultSchema,
    async handle(context) {
      const {
        env,
        service,
        params: { page },
        body,
      } = context;
      const version = await readVersion(env.DB, { service: service.name, page, isEditor: true }, body);
      if (!version) throw new Problem(404, `Page ${page} has no such version. Its history lists them.`);
      // The request names a version and not its frames, so it may not take the place of an invisible one.
      const invisible = (await readUnpublished(env.DB, service.name, 'invisible', [page])).get(page) ?? [];
      const kept = version.frames.filter(({ number }) => invisible.some((frame) => frame.number === number));
      const warnings = kept.map(({ number }) => ({ cause: `frame ${number} is invisible now, and is left as it is` }));
      const frames = version.frames
        .filter((frame) => !kept.includes(frame))
        .map((frame) => toStored(frameFromJson(frame)));
      if (frames.length === 0)
        throw new Problem(409, `That version’s frames are all invisible now. Publish or delete them first.`);
      return reportOne(await write(context, [{ page, frames, mode: 'whole' }]), warnings);
    },
  }),
];
