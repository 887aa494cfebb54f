import { type Author, mayEdit } from '@edgefax/core/internal';
import { parse } from 'hono/utils/cookie';
import type { Env } from '../platform/env.ts';
import { authorOf } from '../store/authors.ts';
import type { Token } from '../store/tokens.ts';
import type { User } from '../store/users.ts';
import { userOfSession } from './login.ts';

/** Who a caller of the Telstar API is, and what they may do. */
export type Rights = Pick<User, 'admin' | 'base-page'> & { author: Author };

/**
 * A browser sends cookies by itself, and Telstar publishes on a plain GET. So the cookie counts only on a request that
 * shows no sign of having come from another site, or from a link. telstar-util sends none of these headers.
 */
function mayUseCookie({ headers, url }: Request): boolean {
  const { origin } = new URL(url);
  const [site, from, referrer] = ['Sec-Fetch-Site', 'Origin', 'Referer'].map((name) => headers.get(name));
  return (
    (site === null || site === 'same-origin') &&
    (from === null || from === origin) &&
    (referrer === null || referrer.startsWith(`${origin}/`))
  );
}

/** An Edgefax admin counts as a Telstar admin, and an editor of the service as a user with every page in scope. */
export async function telstarRights(
  request: Request,
  env: Env,
  service: string,
  token: Token | undefined,
  bearer: string | undefined,
): Promise<Rights | undefined> {
  if (token)
    return mayEdit(token, service)
      ? { admin: token.role === 'admin', 'base-page': 0, author: authorOf(token) }
      : undefined;
  const cookies = mayUseCookie(request) ? parse(request.headers.get('Cookie') ?? '') : {};
  const session = bearer ?? cookies.token ?? cookies.jwt;
  const user = session === undefined ? undefined : await userOfSession(env, service, session);
  return user?.['api-access'] ? { ...user, author: { kind: 'user', name: user['user-id'] } } : undefined;
}
