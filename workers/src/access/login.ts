import { decode, sign, verify } from 'hono/jwt';
import type { Env } from '../platform/env.ts';
import { checkPassword, findUser, type User } from '../store/users.ts';
import { allowed, guard } from './guard.ts';

export const SESSION_SECONDS = 15 * 60;

/** The password's hash is part of the key, so changing it, or removing the user, ends their sessions. */
const keyOf = (env: Env, service: string, passwordHash: string): string =>
  `${env.ADMIN_TOKEN} ${service} ${passwordHash}`;

/** Checks a password, within the limits on trying. Throws a 429 problem once over them. */
export async function logIn(
  env: Env,
  service: string,
  id: string,
  password: string,
  caller: string,
): Promise<{ user: User; session: string } | undefined> {
  const limits = [
    { key: `login ${service} ${id}`, most: 10, seconds: 300 },
    { key: `login ${caller}`, most: 30, seconds: 300 },
  ];
  // Counted first, so that many tries at once cannot all get in under the limit.
  allowed<null>(await guard(env).attempt(limits));
  const found = await checkPassword(env.DB, service, id, password);
  if (!found) return undefined;
  await guard(env).forgive(limits);
  const claims = { 'user-id': id, exp: Math.floor(Date.now() / 1000) + SESSION_SECONDS };
  return { user: found.user, session: await sign(claims, keyOf(env, service, found.password), 'HS256') };
}

export async function userOfSession(env: Env, service: string, session: string): Promise<User | undefined> {
  let id: string;
  try {
    id = String(decode(session).payload['user-id']);
  } catch {
    return undefined;
  }
  const found = await findUser(env.DB, service, id);
  return (
    found &&
    verify(session, keyOf(env, service, found.password), 'HS256').then(
      () => found.user,
      () => undefined,
    )
  );
}
