import { describeIssues, withCurrentKeys } from '@edgefax/core/internal';
import * as z from 'zod';
import { callerOf } from '../../access/guard.ts';
import { logIn, SESSION_SECONDS } from '../../access/login.ts';
import { jsonOf } from '../../http/body.ts';
import { FILE, route } from '../../http/route.ts';
import { Problem } from '../../platform/problem.ts';
import { VERSION } from '../../platform/version.ts';
import { deleteUser, findUser, putUser, userSchema } from '../../store/users.ts';
import { serviceParams } from '../params.ts';
import { result, resultSchema, TELSTAR } from './answers.ts';

const userParams = { ...serviceParams, id: z.string().max(20) };
const password = z.string().min(1).max(200);

function parse<T>(schema: z.ZodType<T>, request: Request, body: Uint8Array, status: 400 | 401): T {
  let value: unknown;
  try {
    value = withCurrentKeys(jsonOf(request, body));
  } catch (error) {
    throw new Problem(418, (error as Error).message);
  }
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw new Problem(status, describeIssues(parsed.error));
  return parsed.data;
}

/** These say nothing of the service, which may be private. */
const PLAIN_ANSWERS = {
  '/status': VERSION,
  '/ping': 'pong',
  '/': '<!doctype html><title>Edgefax</title><p>This is the Telstar API of an Edgefax server.',
};

export const telstarUserRoutes = [
  ...Object.entries(PLAIN_ANSWERS).map(([path, text]) =>
    route({
      method: 'GET',
      path: TELSTAR + path,
      summary: 'Shows that the API is there',
      access: 'open',
      params: serviceParams,
      returns: 'Text',
      handle: async () =>
        new Response(text, { headers: { 'Content-Type': `text/${path === '/' ? 'html' : 'plain'}; charset=utf-8` } }),
    }),
  ),
  route({
    method: 'PUT',
    path: `${TELSTAR}/login`,
    summary: 'Log in, and get the cookie `token`',
    access: 'open',
    params: serviceParams,
    body: FILE,
    returns: resultSchema,
    async handle({ request, env, params: { service }, body }) {
      const given = parse(z.object({ 'user-id': z.string().max(20), password }), request, body, 401);
      const login = await logIn(env, service, given['user-id'], given.password, callerOf(request));
      if (!login?.user['api-access'])
        throw new Problem(401, 'the user id or password is wrong, or the user has no api-access');
      const secure = request.url.startsWith('https:') ? '; Secure' : '';
      const cookie = `token=${login.session}; Path=/telstar/${service}; Max-Age=${SESSION_SECONDS}; HttpOnly; SameSite=Strict${secure}`;
      return result('login successful', { headers: { 'Set-Cookie': cookie, 'Cache-Control': 'no-store' } });
    },
  }),
  route({
    method: 'PUT',
    path: `${TELSTAR}/user`,
    summary: 'Add or replace a user',
    access: 'telstarAdmin',
    params: serviceParams,
    body: FILE,
    returns: resultSchema,
    async handle({ request, env, service, body }) {
      const { password: secret, ...user } = parse(userSchema.extend({ password }), request, body, 400);
      await putUser(env.DB, service.name, user, secret);
      return result('user updated');
    },
  }),
  route({
    method: 'GET',
    path: `${TELSTAR}/user/{id}`,
    summary: 'A user, without the password',
    access: 'telstarAdmin',
    params: userParams,
    returns: userSchema,
    async handle({ env, service, params }) {
      const found = await findUser(env.DB, service.name, params.id);
      if (!found) throw new Problem(404, 'user not found');
      return found.user;
    },
  }),
  route({
    method: 'DELETE',
    path: `${TELSTAR}/user/{id}`,
    summary: 'Delete a user',
    access: 'telstarAdmin',
    params: userParams,
    returns: resultSchema,
    handle: async ({ env, service, params }) =>
      (await deleteUser(env.DB, service.name, params.id))
        ? result('user deleted')
        : result('user not found', { status: 404 }),
  }),
];
