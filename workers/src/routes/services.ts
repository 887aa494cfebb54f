import { settingsSchema } from '@edgefax/core/formats';
import { mayRead } from '@edgefax/core/internal';
import * as z from 'zod';
import { conditionsOf, withTag } from '../http/conditional.ts';
import { json, noContent, route } from '../http/route.ts';
import { unwrap } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';
import { listServices, type Service, type SettingsWritten, settingsTag } from '../store/services.ts';
import { SERVICE, serviceParams } from './params.ts';

const MAX_SWEEP_PIECES = 40;

const serviceSchema = settingsSchema.extend({ service: z.string(), revision: z.int(), updated: z.string() });

function describe({ name, settings, revision, updatedAt }: Service): z.infer<typeof serviceSchema> {
  return { service: name, ...settings, revision, updated: new Date(updatedAt).toISOString() };
}

/** `If-Match` looks only at the settings' part, so that publishing a page does not get in the way of editing them. */
async function tagOf(service: Service): Promise<string> {
  return `${await settingsTag(service)}.${service.revision}`;
}

export const serviceRoutes = [
  route({
    method: 'GET',
    path: '/v1/services',
    summary: 'The public services, and any private ones that the token opens',
    access: 'open',
    returns: z.object({ services: z.array(serviceSchema) }),
    handle: async ({ env, token }) => ({
      services: (await listServices(env.DB)).filter((service) => mayRead(token, service)).map(describe),
    }),
  }),
  route({
    method: 'GET',
    path: SERVICE,
    summary: 'A service’s settings',
    access: 'read',
    params: serviceParams,
    conditional: true,
    returns: serviceSchema,
    handle: async ({ request, service }) => withTag(request, await tagOf(service), () => json(describe(service))),
  }),
  route({
    method: 'PUT',
    path: SERVICE,
    summary: 'Create a service or change its settings. Settings left out keep their values',
    access: 'configure',
    params: serviceParams,
    // What GET returns can be sent back as it is.
    body: serviceSchema.partial(),
    conditional: true,
    returns: serviceSchema,
    async handle({ request, env, params, token, body: { service: _name, revision, updated, ...settings } }) {
      const write = { settings, isAdmin: token.role === 'admin', conditions: conditionsOf(request) };
      const object = serviceObject(env, params.service);
      const { after: service, change, isSweepDue } = unwrap<SettingsWritten>(await object.writeSettings(write));
      // A new limit applies at once. The cron trigger finishes a history that is too long for that.
      for (let piece = 0, hasMore = isSweepDue; hasMore && piece < MAX_SWEEP_PIECES; piece++)
        hasMore = unwrap<boolean>(await object.sweep());
      return json(describe(service), {
        status: change === 'added' ? 201 : 200,
        headers: { ETag: `"${await tagOf(service)}"` },
      });
    },
  }),
  route({
    method: 'DELETE',
    path: SERVICE,
    summary: 'Delete a service for good, with its pages, history, tokens and devices',
    access: 'admin',
    params: serviceParams,
    conditional: true,
    returns: 'Deleted',
    async handle({ request, env, params }) {
      unwrap(await serviceObject(env, params.service).deleteService(conditionsOf(request)));
      return noContent();
    },
  }),
];
