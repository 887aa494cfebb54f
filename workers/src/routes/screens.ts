// A screen makes up a secret key. The hash of that is its id, which is all that a sender needs, so nothing is stored.
// A sender that opens a screen itself has the server make the key, and puts an invitation to it in the screen's address.
import * as z from 'zod';
import { allowed, callerOf, guard } from '../access/guard.ts';
import { route } from '../http/route.ts';
import { INVITATION_SECONDS } from '../pairing/invitations.ts';
import { ROLE_HEADER } from '../pairing/screen-object.ts';
import type { Env } from '../platform/env.ts';
import { handOver } from '../platform/hand-over.ts';
import { randomHex, sha256 } from '../platform/hash.ts';
import { Problem } from '../platform/problem.ts';
import { isUpgrade } from '../platform/sockets.ts';

const secret = z.string().regex(/^[0-9a-f]{32}$/, 'must be 32 hex digits');
const idOf = async (key: string): Promise<string> => (await sha256(`screen ${key}`)).slice(0, 32);

function connect(request: Request, id: string, role: 'screen' | 'sender'): Response {
  if (!isUpgrade(request)) throw new Problem(426, 'This address is a WebSocket.', { Upgrade: 'websocket' });
  return handOver({ binding: 'SCREENS', name: id, header: [ROLE_HEADER, role] });
}

const codeSchema = z.object({ code: z.string(), seconds: z.number() });

async function issueCode(request: Request, env: Env, id: string): Promise<z.infer<typeof codeSchema>> {
  return allowed<z.infer<typeof codeSchema>>(await guard(env).issueCode(id, callerOf(request)));
}

export const screenRoutes = [
  route({
    method: 'GET',
    path: '/v1/screen',
    summary: 'A screen’s own connection to its senders',
    access: 'open',
    query: { key: secret },
    returns: 'A WebSocket',
    handle: async ({ request, query }) => connect(request, await idOf(query.key), 'screen'),
  }),
  route({
    method: 'POST',
    path: '/v1/screen/code',
    summary: 'A pairing code for a screen to show, and how long it lasts',
    access: 'open',
    body: z.object({ key: secret }),
    returns: codeSchema,
    handle: async ({ request, env, body }) => issueCode(request, env, await idOf(body.key)),
  }),
  route({
    method: 'POST',
    path: '/v1/screens',
    summary:
      'A new screen’s id, and an invitation. The first to open /receiver/?invitation= with it becomes that screen',
    access: 'open',
    returns: z.object({ screen: z.string(), invitation: z.string(), seconds: z.number() }),
    async handle({ request, env }) {
      const key = randomHex(16);
      const invitation = allowed<string>(await guard(env).invite(key, callerOf(request)));
      return { screen: await idOf(key), invitation, seconds: INVITATION_SECONDS };
    },
  }),
  route({
    method: 'POST',
    path: '/v1/screen/key',
    summary: 'Swap an invitation for its screen’s key, once',
    access: 'open',
    body: z.object({ invitation: secret }),
    returns: z.object({ key: z.string() }),
    async handle({ env, body }) {
      const key = await guard(env).acceptInvitation(body.invitation);
      if (key === null) throw new Problem(404, 'That address has been used, or is too old. Cast again.');
      return { key };
    },
  }),
  route({
    method: 'POST',
    path: '/v1/screens/{id}/code',
    summary: 'A pairing code for a sender to pass on',
    access: 'open',
    params: { id: secret },
    returns: codeSchema,
    handle: ({ request, env, params }) => issueCode(request, env, params.id),
  }),
  route({
    method: 'POST',
    path: '/v1/pairings',
    summary: 'Swap a pairing code for its screen’s id',
    access: 'open',
    body: z.object({ code: z.string().max(20) }),
    returns: z.object({ screen: z.string() }),
    async handle({ request, env, body }) {
      const screen = allowed<string | null>(await guard(env).claimCode(body.code, callerOf(request)));
      if (screen === null) throw new Problem(404, 'No screen is showing that code. It may have expired.');
      return { screen };
    },
  }),
  route({
    method: 'GET',
    path: '/v1/screens/{id}',
    summary: 'A sender’s connection to a paired screen',
    access: 'open',
    params: { id: secret },
    returns: 'A WebSocket',
    handle: async ({ request, params }) => connect(request, params.id, 'sender'),
  }),
];
