import { LAST_FRAME, responseDataSchema } from '@edgefax/core/internal';
import { pageToJson } from '@edgefax/core/pages';
import * as z from 'zod';
import { allowed, callerOf, guard } from '../access/guard.ts';
import { userOfSession } from '../access/login.ts';
import { json, noContent, route } from '../http/route.ts';
import { handOver } from '../platform/hand-over.ts';
import { hmac, sha256 } from '../platform/hash.ts';
import { Problem } from '../platform/problem.ts';
import { isUpgrade } from '../platform/sockets.ts';
import { outboundSchema, readOutbound, writeOutbound } from '../store/outbound.ts';
import { readFrame } from '../store/read-pages.ts';
import { deleteResponses, listResponses, responseSchema } from '../store/responses.ts';
import { requireService } from '../store/services.ts';
import { readUnpublished } from '../store/unpublished.ts';
import { listUsers, userSchema } from '../store/users.ts';
import { perform } from '../viewdata/actions.ts';
import { CALL_HEADER, type CallTicket } from '../viewdata/terminal-object.ts';
import { frameParams, PAGE, PAGE_JSON, SERVICE, serviceParams } from './params.ts';

const outboundResult = outboundSchema.extend({ secret: z.string() });
const formResult = z.object({
  ok: z.boolean(),
  name: z.string().optional(),
  pages: z.array(PAGE_JSON).optional(),
  seals: z.record(z.string(), z.string()),
  session: z.string().optional(),
});

export const viewdataRoutes = [
  route({
    method: 'GET',
    path: `${SERVICE}/viewdata`,
    summary: 'A viewdata call, as a WebSocket: keys in, videotex out',
    access: 'read',
    params: serviceParams,
    query: {
      baud: z.coerce
        .number()
        .int()
        .min(75)
        .max(115_200)
        .optional()
        .describe('The speed of the caller’s line, for timing carousels'),
    },
    returns: 'A WebSocket',
    async handle({ request, env, service, token, query }) {
      if (!isUpgrade(request))
        throw new Problem(426, 'This address is a WebSocket. "edgefax dial" speaks to it.', { Upgrade: 'websocket' });
      const caller = callerOf(request);
      if (!token) allowed<null>(await guard(env).attempt([{ key: `call ${caller}`, most: 60, seconds: 600 }]));
      const call: CallTicket = {
        service: service.name,
        token: token && { id: token.id, role: token.role, service: token.service },
        caller,
        baud: query.baud,
      };
      return handOver({ binding: 'TERMINALS', header: [CALL_HEADER, JSON.stringify(call)] });
    },
  }),
  route({
    method: 'POST',
    path: `${PAGE}/{frame}/response`,
    summary: 'Send a response frame from a browser',
    access: 'read',
    params: frameParams,
    body: z.object({
      values: z.array(z.string()).max(50),
      session: z.string().optional().describe('From an earlier login'),
      personal: z
        .object({ form: responseDataSchema, seal: z.string() })
        .optional()
        .describe('For a form that an action sent to this visitor alone'),
    }),
    returns: '`ok`, and any `pages`, `seals`, `name` and `session`',
    returnsJson: formResult,
    async handle({ request, env, service, params: { page, frame }, body: { values, session, personal } }) {
      if (!env.ADMIN_TOKEN) throw new Problem(403, 'This server has no ADMIN_TOKEN secret, so it accepts no forms.');
      // A personal form is kept by the browser, so it comes back with a seal that shows it to be ours.
      const sealOf = (form: unknown): Promise<string> =>
        hmac(env.ADMIN_TOKEN ?? '', `form ${service.name} ${JSON.stringify(form)}`);
      const stored = personal ? undefined : (await readFrame(env.DB, service.name, page, frame))?.frame?.viewdata;
      const isSealed = personal && (await sha256(personal.seal)) === (await sha256(await sealOf(personal.form)));
      const form = isSealed ? personal.form : stored?.['frame-type'] === 'response' && stored['response-data'];
      if (!form || frame > LAST_FRAME) throw new Problem(404, 'There is no form there.');
      const user = session === undefined ? undefined : await userOfSession(env, service.name, session);
      const { ok, name, pages, login } = await perform(env, {
        service: service.name,
        place: { page, frame },
        form,
        values,
        user,
        caller: callerOf(request),
      });
      const seals: Record<string, string> = {};
      for (const { id, frames } of pages ?? []) {
        for (const { number, viewdata } of frames)
          if (viewdata?.['frame-type'] === 'response')
            seals[`${id}/${number}`] = await sealOf(viewdata['response-data']);
      }
      return json(
        { ok, name, pages: pages?.map(pageToJson), seals, session: login?.session } satisfies z.infer<
          typeof formResult
        >,
        { headers: { 'Cache-Control': 'no-store' } },
      );
    },
  }),
  route({
    method: 'GET',
    path: `${SERVICE}/responses`,
    summary: 'What visitors have sent through forms that store it, oldest first',
    access: 'edit',
    params: serviceParams,
    query: { cursor: z.coerce.number().int().min(0).default(0) },
    returns: z.object({ responses: z.array(responseSchema), next: z.int().nullable() }),
    async handle({ env, service, query }) {
      const responses = await listResponses(env.DB, service.name, query.cursor, 500);
      return { responses, next: responses.length === 500 ? responses[499].id : null };
    },
  }),
  route({
    method: 'DELETE',
    path: `${SERVICE}/responses`,
    summary: 'Delete the responses that have been read',
    access: 'edit',
    params: serviceParams,
    query: { through: z.coerce.number().int().describe('The id of the last to delete') },
    returns: 'Deleted',
    async handle({ env, service, query }) {
      await deleteResponses(env.DB, service.name, query.through);
      return noContent();
    },
  }),
  route({
    method: 'GET',
    path: `${SERVICE}/unpublished`,
    summary: 'The frames that are stored but not shown',
    access: 'edit',
    params: serviceParams,
    query: { shelf: z.enum(['invisible', 'draft']).default('invisible') },
    returns: 'An array of pages in the json format',
    returnsJson: z.array(PAGE_JSON),
    handle: async ({ env, service, query }) =>
      json([...(await readUnpublished(env.DB, service.name, query.shelf))].map(([page, frames]) => ({ page, frames }))),
  }),
  route({
    method: 'GET',
    path: `${SERVICE}/users`,
    summary: 'The service’s viewdata users. They are changed through the Telstar API',
    access: 'admin',
    params: serviceParams,
    returns: z.object({ users: z.array(userSchema) }),
    handle: async ({ env, params }) => ({
      users: await listUsers(env.DB, (await requireService(env.DB, params.service)).name),
    }),
  }),
  route({
    method: 'GET',
    path: `${SERVICE}/outbound`,
    summary: 'The webhooks and gateway hosts that the service may reach',
    access: 'admin',
    params: serviceParams,
    returns: outboundResult,
    handle: async ({ env, params }) => readOutbound(env.DB, (await requireService(env.DB, params.service)).name),
  }),
  route({
    method: 'PUT',
    path: `${SERVICE}/outbound`,
    summary: 'Set them. Keys left out keep their values',
    access: 'admin',
    params: serviceParams,
    body: outboundSchema.partial(),
    returns: outboundResult,
    handle: async ({ env, params, body }) =>
      writeOutbound(env.DB, (await requireService(env.DB, params.service)).name, body),
  }),
];
