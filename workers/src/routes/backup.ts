import { BACKUP_PARTS, type BackupPart, backupHeadSchema, keyringSchema } from '@edgefax/core/internal';
import * as z from 'zod';
import { alreadyThere, isOwnBackup } from '../backup/commit.ts';
import { asVersion2, READERS, readHead } from '../backup/read.ts';
import { readKeyring, restoreKeyring } from '../backup/tokens.ts';
import { parseBody } from '../http/body.ts';
import { FILE, noContent, route, switchSchema } from '../http/route.ts';
import { unwrap } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';
import { adoptEarlierPages, sourceObject } from '../sources/stub.ts';
import { findService, requireService } from '../store/services.ts';
import { SERVICE, serviceParams } from './params.ts';
import { disconnectTokens } from './tokens.ts';

const RESTORE = `${SERVICE}/restores/{id}`;
const restoreParams = { ...serviceParams, id: z.string().max(64) };
const part = z.enum(Object.keys(BACKUP_PARTS) as BackupPart[]);
const version = z.coerce.number().int().min(2).max(3).default(2).describe('Of the file. 3 has authors and owners');
const replace = switchSchema.default(false).describe('Whether a service of that name may be replaced');

export const backupRoutes = [
  route({
    method: 'GET',
    path: `${SERVICE}/backup`,
    summary: 'The head of a service’s backup: its settings, sources, tokens and webhooks',
    access: 'admin',
    params: serviceParams,
    query: { version },
    returns: backupHeadSchema,
    async handle({ env, params: { service }, query }) {
      await adoptEarlierPages(env, service);
      return readHead(env.DB, await requireService(env.DB, service), query.version);
    },
  }),
  route({
    method: 'GET',
    path: `${SERVICE}/backup/{part}`,
    summary: 'Some items of a part of it. Read `pages` before `history`, and leave out versions later than their page',
    access: 'admin',
    params: { ...serviceParams, part },
    query: {
      cursor: z.string().max(100).optional().describe('The `next` of the previous answer'),
      limit: z.coerce.number().int().min(1).max(200).default(32),
      version,
    },
    returns: z.object({ items: z.array(z.unknown()), next: z.string().nullable() }),
    async handle({ env, params, query }) {
      const { name } = await requireService(env.DB, params.service);
      const { items, next } = await READERS[params.part](env.DB, name, query.cursor, query.limit);
      return { items: query.version < 3 ? asVersion2(params.part, items) : items, next };
    },
  }),
  route({
    method: 'POST',
    path: `${SERVICE}/restores`,
    summary: 'Begin to restore a service, beside any that is serving',
    access: 'admin',
    params: serviceParams,
    query: { replace, epoch: z.string().default('').describe('From the backup’s head') },
    returns: z.object({
      id: z.string(),
      own: z.boolean().describe('Whether the backup was made of the service that is there'),
      private: z.boolean().describe('Whether that is private, as it will then stay'),
    }),
    async handle({ env, params: { service }, query }) {
      const live = await findService(env.DB, service);
      if (live && !query.replace) throw alreadyThere(service);
      const id = unwrap<string>(await serviceObject(env, service).beginRestore());
      return { id, own: await isOwnBackup(env.DB, live, query.epoch), private: live?.settings.private ?? false };
    },
  }),
  route({
    method: 'POST',
    path: `${RESTORE}/{part}`,
    summary: 'Add a JSON array of a part’s items to a restore',
    access: 'admin',
    params: { ...restoreParams, part },
    body: FILE,
    returns: 'Stored',
    async handle({ env, params, body }) {
      const items = parseBody(z.array(BACKUP_PARTS[params.part]).max(1000), body);
      unwrap(await serviceObject(env, params.service).stage(params.id, params.part, items));
      return noContent();
    },
  }),
  route({
    method: 'PUT',
    path: RESTORE,
    summary: 'Finish a restore with its head, as JSON. Only now does the service change, and all at once',
    access: 'admin',
    params: restoreParams,
    query: { replace, pages: z.coerce.number().int().describe('How many of the pages sent have a `current`') },
    body: FILE,
    returns: 'Restored',
    async handle({ env, params: { service, id }, query, body }) {
      const head = parseBody(backupHeadSchema, body);
      unwrap(await serviceObject(env, service).commitRestore(id, { head, ...query }));
      await Promise.all(head.sources.map(({ name }) => sourceObject(env, { service, name }).restored()));
      return noContent();
    },
  }),
  route({
    method: 'DELETE',
    path: RESTORE,
    summary: 'Give a restore up',
    access: 'admin',
    params: restoreParams,
    returns: 'Given up',
    async handle({ env, params }) {
      unwrap(await serviceObject(env, params.service).abandonRestore(params.id));
      return noContent();
    },
  }),
  route({
    method: 'GET',
    path: '/v1/keyring',
    summary: 'For a backup, the hashes of admin tokens and of revoked ones',
    access: 'admin',
    returns: keyringSchema,
    handle: ({ env }) => readKeyring(env.DB),
  }),
  route({
    method: 'PUT',
    path: '/v1/keyring',
    summary: 'Add those of a backup, as JSON. A revoked token stays so',
    access: 'admin',
    query: {
      own: switchSchema.default(false).describe('The backup is of this server, so a token that has gone was revoked'),
    },
    body: FILE,
    returns: 'Stored',
    async handle({ env, query, body }) {
      const revoked = await restoreKeyring(env.DB, parseBody(keyringSchema, body), query.own);
      await disconnectTokens(env, revoked);
      return noContent();
    },
  }),
];
