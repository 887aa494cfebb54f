import { sourceSchema, sourceStatusSchema } from '@edgefax/core/internal';
import * as z from 'zod';
import { noContent, route } from '../http/route.ts';
import { Problem } from '../platform/problem.ts';
import { isPrivate } from '../sources/addresses.ts';
import { privateAddress } from '../sources/download.ts';
import { sourceObject } from '../sources/stub.ts';
import { requireService } from '../store/services.ts';
import { deleteSource, listSources, requireSource, writeSource } from '../store/sources.ts';
import { SERVICE, serviceParams } from './params.ts';

const SOURCE = `${SERVICE}/sources/{name}`;
const MAX_SOURCES = 50;
const params = {
  ...serviceParams,
  name: z.string().regex(/^[\w-]{1,40}$/, 'a source’s name is 1 to 40 letters, digits, hyphens and underscores'),
};
const describedSchema = z.object({
  name: z.string(),
  kind: z.string(),
  url: z.string(),
  everyMinutes: z.int(),
  status: sourceStatusSchema,
});

export const sourceRoutes = [
  route({
    method: 'GET',
    path: `${SERVICE}/sources`,
    summary: 'The feeds and mirrors that fill a service, and how each last fared',
    access: 'admin',
    params: serviceParams,
    returns: z.object({ sources: z.array(describedSchema) }),
    handle: async ({ env, params: { service } }) => ({
      sources: await listSources(env.DB, (await requireService(env.DB, service)).name),
    }),
  }),
  route({
    method: 'GET',
    path: `${SERVICE}/sourced`,
    summary: 'The pages that the service’s sources have made',
    access: 'edit',
    params: serviceParams,
    returns: z.object({
      pages: z.array(z.object({ page: z.string(), source: z.string() })),
      unknown: z
        .array(z.string())
        .describe('Sources from an old backup, whose pages are not known until they are refreshed'),
    }),
    async handle({ env, service }) {
      const sources = await listSources(env.DB, service.name);
      const lists = await Promise.all(
        sources.map(({ name }) => sourceObject(env, { service: service.name, name }).pages()),
      );
      return {
        pages: sources.flatMap(({ name }, index) => lists[index].map((page) => ({ page, source: name }))),
        unknown: sources
          .filter(({ status }, index) => status.pages > 0 && lists[index].length === 0)
          .map(({ name }) => name),
      };
    },
  }),
  route({
    method: 'PUT',
    path: SOURCE,
    summary: 'Add or change a source. The cron trigger fetches it within a minute',
    access: 'admin',
    params,
    body: sourceSchema,
    returns: describedSchema,
    async handle({ env, params: key, body }) {
      await requireService(env.DB, key.service);
      const url = new URL(body.url);
      if (!body.allowPrivate && isPrivate(url)) throw new Problem(422, `${privateAddress(url).message}.`);
      const others = (await listSources(env.DB, key.service)).filter(({ name }) => name !== key.name);
      if (others.length >= MAX_SOURCES) throw new Problem(422, `A service has at most ${MAX_SOURCES} sources.`);
      const clash =
        body.kind === 'feed' &&
        others.find((other) => other.kind === 'feed' && other.first <= body.last && other.last >= body.first);
      if (clash) throw new Problem(409, `The source "${clash.name}" already has some of those pages.`);
      await writeSource(env.DB, key, body);
      return requireSource(env.DB, key);
    },
  }),
  route({
    method: 'POST',
    path: `${SOURCE}/refresh`,
    summary: 'Fetch a source now. A large one is still `working` when this answers',
    access: 'admin',
    params,
    returns: describedSchema,
    async handle({ env, params: key }) {
      await sourceObject(env, key).refresh(key);
      return requireSource(env.DB, key);
    },
  }),
  route({
    method: 'DELETE',
    path: SOURCE,
    summary: 'Remove a source. Its pages stay',
    access: 'admin',
    params,
    returns: 'Deleted',
    async handle({ env, params: key }) {
      await requireSource(env.DB, key);
      await deleteSource(env.DB, key);
      // Finding that it has gone, the object forgets what it kept.
      await sourceObject(env, key).refresh(key);
      return noContent();
    },
  }),
];
