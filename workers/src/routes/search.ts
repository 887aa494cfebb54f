import { pageIdSchema } from '@edgefax/core/internal';
import * as z from 'zod';
import { route } from '../http/route.ts';
import { unwrap } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';
import { search } from '../store/search.ts';
import { SERVICE, serviceParams } from './params.ts';

export const searchRoutes = [
  route({
    method: 'GET',
    path: `${SERVICE}/search`,
    summary: 'The frames that have every word of a query, whatever their case or accents',
    access: 'read',
    params: serviceParams,
    query: {
      q: z.string('give the words to look for').max(500),
      limit: z.coerce.number().int().min(1).max(100).default(20),
      cursor: z.coerce.number().int().min(0).max(10_000).default(0).describe('The `next` of the previous answer'),
    },
    returns: z.object({
      results: z.array(
        z.object({
          page: z.string(),
          frame: z.int(),
          snippet: z.string(),
          marks: z.array(z.tuple([z.int(), z.int()])).describe('Where in the snippet the words are'),
        }),
      ),
      next: z.string().nullable(),
    }),
    async handle({ env, service, query: { q, limit, cursor } }) {
      const hits = await search(env.DB, service.name, q, limit + 1, cursor);
      return { results: hits.slice(0, limit), next: hits.length > limit ? String(cursor + limit) : null };
    },
  }),
  route({
    method: 'POST',
    path: `${SERVICE}/search/rebuild`,
    summary: 'Make the index again from the pages, a part at a time',
    access: 'edit',
    params: serviceParams,
    query: { cursor: pageIdSchema.optional().describe('The `next` of the previous answer') },
    returns: z.object({ pages: z.int(), next: z.string().nullable() }),
    handle: async ({ env, service, query }) =>
      unwrap<{ pages: number; next: string | null }>(await serviceObject(env, service.name).rebuildIndex(query.cursor)),
  }),
];
