import { outputSchema, ROLES, serviceNameSchema } from '@edgefax/core/internal';
import { CLOSE } from '@edgefax/core/protocols';
import * as z from 'zod';
import { unauthorized } from '../access/rules.ts';
import { json, noContent, route } from '../http/route.ts';
import type { Env } from '../platform/env.ts';
import { Problem } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';
import { listServices, requireService } from '../store/services.ts';
import { createToken, listTokens, revokeToken, type Token } from '../store/tokens.ts';

export const tokenSchema = z.object({
  id: z.string(),
  role: z.enum(ROLES),
  service: z.string().nullable(),
  name: z.string(),
  output: outputSchema,
  created: z.string(),
});

export const tokenParams = { id: z.string().max(64) };
export const tokenNameSchema = z.string().max(100);

/** Closes the connections of tokens that have been revoked. */
export async function disconnectTokens(env: Env, tokens: Token[]): Promise<void> {
  const all = tokens.some(({ service }) => service === null)
    ? (await listServices(env.DB)).map(({ name }) => name)
    : [];
  await Promise.all(
    tokens.flatMap(({ id, service }) =>
      (service === null ? all : [service]).map((name) =>
        serviceObject(env, name).disconnect(id, CLOSE.refused, 'the token was revoked'),
      ),
    ),
  );
}

export const tokenRoutes = [
  route({
    method: 'GET',
    path: '/v1/token',
    summary: 'What the caller’s own token is',
    access: 'open',
    returns: tokenSchema,
    async handle({ token }) {
      if (!token) throw unauthorized('There is no token in the request.');
      return token;
    },
  }),
  route({
    method: 'GET',
    path: '/v1/tokens',
    summary: 'Every token, without its secret',
    access: 'admin',
    returns: z.object({ tokens: z.array(tokenSchema) }),
    handle: async ({ env }) => ({ tokens: await listTokens(env.DB) }),
  }),
  route({
    method: 'POST',
    path: '/v1/tokens',
    summary: 'Make a token. Its secret is shown only this once',
    access: 'admin',
    body: z
      .strictObject({
        role: z.enum(ROLES),
        service: serviceNameSchema.optional(),
        name: tokenNameSchema.default(''),
        output: outputSchema.default({}),
      })
      .refine(
        ({ role, service }) => (role === 'admin') === (service === undefined),
        'an admin token has no service, and every other needs one',
      ),
    returns: tokenSchema.extend({ token: z.string() }),
    async handle({ env, body: { service = null, ...fields } }) {
      if (service !== null) await requireService(env.DB, service);
      return json(await createToken(env.DB, { ...fields, service }), { status: 201 });
    },
  }),
  route({
    method: 'DELETE',
    path: '/v1/tokens/{id}',
    summary: 'Revoke a token, and close its connections',
    access: 'admin',
    params: tokenParams,
    returns: 'Revoked',
    async handle({ env, params }) {
      const token = await revokeToken(env.DB, params.id);
      if (!token) throw new Problem(404, 'There is no token with that id.');
      await disconnectTokens(env, [token]);
      return noContent();
    },
  }),
];
