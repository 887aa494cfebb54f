import {
  isInRange,
  type SourceConfig,
  type SourceJson,
  sourceSchema,
  sourceStatusSchema,
} from '@edgefax/core/internal';
import * as z from 'zod';
import { noContent, route } from '../http/route.ts';
import { splitCredentials } from '../platform/credentials.ts';
import type { Env } from '../platform/env.ts';
import { Problem } from '../platform/problem.ts';
import { isPrivate } from '../sources/addresses.ts';
import { privateAddress } from '../sources/download.ts';
import { adoptEarlierPages, sourceObject } from '../sources/stub.ts';
import { describeRange, listed } from '../sources/warnings.ts';
import { listClaimed } from '../store/claims.ts';
import { PEOPLE } from '../store/ownership.ts';
import { listPages } from '../store/read-pages.ts';
import { requireService } from '../store/services.ts';
import { listSources, requireSource, writeSource } from '../store/sources.ts';
import { PAGE, pageParams, SERVICE, serviceParams } from './params.ts';
import { write } from './write-pages.ts';

const SOURCE = `${SERVICE}/sources/{name}`;
const MAX_SOURCES = 50;
const params = {
  ...serviceParams,
  name: z.string().regex(/^[\w-]{1,40}$/, 'a source’s name is 1 to 40 letters, digits, hyphens and underscores'),
};
const describedSchema = z.object({
  name: z.string(),
  kind: z.string(),
  url: z.string().describe('Without any user and password'),
  everyMinutes: z.int(),
  status: sourceStatusSchema,
});

const describe = (source: SourceJson): SourceJson => ({ ...source, url: splitCredentials(source.url).url });

/** Of the pages that a feed may displace. */
async function describeOccupied({ DB }: Env, service: string, name: string, config: SourceConfig): Promise<string[]> {
  if (config.kind !== 'feed') return [];
  const claimed = new Set((await listClaimed(DB, service, name)).map(({ page }) => page));
  // Hex pages lie among them.
  const near = await listPages(DB, service, String(config.first - 1), 3 * (config.last - config.first + 1));
  const pages = near.map(({ page }) => page).filter((page) => isInRange(page, config) && !claimed.has(page));
  return pages.length > 0
    ? [`there are pages on ${listed(pages)}. Each is set aside while the feed needs its number`]
    : [];
}

export const sourceRoutes = [
  route({
    method: 'GET',
    path: `${SERVICE}/sources`,
    summary: 'The feeds and mirrors that fill a service, and how each last fared',
    access: 'admin',
    params: serviceParams,
    returns: z.object({ sources: z.array(describedSchema) }),
    handle: async ({ env, params: { service } }) => ({
      sources: (await listSources(env.DB, (await requireService(env.DB, service)).name)).map(describe),
    }),
  }),
  route({
    method: 'GET',
    path: `${SERVICE}/sourced`,
    summary: 'The pages that the service’s sources have, and those that people have taken from them',
    access: 'edit',
    params: serviceParams,
    returns: z.object({
      pages: z.array(z.object({ page: z.string(), source: z.string() })),
      taken: z.array(z.object({ page: z.string(), source: z.string().nullable() })).optional(),
      unknown: z
        .array(z.string())
        .describe('Sources from an old backup, whose pages are not known until they are refreshed'),
    }),
    async handle({ env, service }) {
      await adoptEarlierPages(env, service.name);
      const [sources, claimed] = await Promise.all([
        listSources(env.DB, service.name),
        listClaimed(env.DB, service.name),
      ]);
      const sourceOf = (page: string): string | null =>
        claimed.find((claim) => claim.page === page && claim.source !== PEOPLE)?.source ?? null;
      return {
        pages: claimed
          .filter(({ source, owner }) => source === owner && source !== PEOPLE)
          .map(({ page, source }) => ({ page, source })),
        taken: claimed.filter(({ source }) => source === PEOPLE).map(({ page }) => ({ page, source: sourceOf(page) })),
        unknown: sources
          .filter(({ name, status }) => status.pages > 0 && !claimed.some(({ source }) => source === name))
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
    returns: describedSchema.extend({ warnings: z.array(z.string()).optional() }),
    async handle({ env, params: key, body }) {
      const { settings } = await requireService(env.DB, key.service);
      const url = new URL(body.url);
      if (!body.allowPrivate && isPrivate(url)) throw new Problem(422, `${privateAddress(url).message}.`);
      const others = (await listSources(env.DB, key.service)).filter(({ name }) => name !== key.name);
      if (others.length >= MAX_SOURCES) throw new Problem(422, `A service has at most ${MAX_SOURCES} sources.`);
      const clash =
        body.kind === 'feed' &&
        others.find((other) => other.kind === 'feed' && other.first <= body.last && other.last >= body.first);
      if (clash) throw new Problem(409, `The source "${clash.name}" already has some of those pages.`);
      const warnings = [
        ...describeRange(body, settings),
        ...(await describeOccupied(env, key.service, key.name, body)),
      ];
      await writeSource(env.DB, key, body);
      return { ...describe(await requireSource(env.DB, key)), warnings };
    },
  }),
  route({
    method: 'POST',
    path: `${SOURCE}/refresh`,
    summary: 'Fetch a source now. A large one is still `working` when this answers',
    access: 'admin',
    params,
    returns: describedSchema,
    async handle({ request, env, params: key }) {
      const own = new URL(request.url);
      await sourceObject(env, key).refresh(key, { address: isPrivate(own) ? undefined : own.origin });
      return describe(await requireSource(env.DB, key));
    },
  }),
  route({
    method: 'DELETE',
    path: SOURCE,
    summary: 'Remove a source. What it displaced comes back, and its other pages stay',
    access: 'admin',
    params,
    returns: 'Deleted',
    async handle({ env, params: key }) {
      await requireSource(env.DB, key);
      await sourceObject(env, key).remove(key);
      return noContent();
    },
  }),
  route({
    method: 'POST',
    path: `${PAGE}/hand-back`,
    summary: 'Give a page that a person has edited back to its source, which is fetched again',
    access: 'edit',
    params: pageParams,
    returns: z.object({
      source: z.string().nullable().describe('Null if none wants it now'),
      error: z.string().nullable().describe('Why that could not be fetched. It is tried again'),
    }),
    async handle(context) {
      const {
        env,
        service,
        params: { page },
      } = context;
      await adoptEarlierPages(env, service.name);
      await write(context, [{ page, frames: [], mode: 'whole', action: 'handBack' }]);
      const owner = async (): Promise<string | null> =>
        (await listClaimed(env.DB, service.name)).find((claim) => claim.page === page)?.owner ?? null;
      const name = await owner();
      if (name === null) return { source: null, error: null };
      const key = { service: service.name, name };
      await sourceObject(env, key).refresh(key, { isForced: true });
      // It may have found that it no longer needs the page.
      return { source: await owner(), error: (await requireSource(env.DB, key)).status.error };
    },
  }),
];
