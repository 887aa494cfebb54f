// Who may call a route. Every route names one of these rules, which is applied before the handler runs.
import { isMember, mayEdit, mayRead } from '@edgefax/core/internal';
import { TOKEN_SUBPROTOCOL } from '@edgefax/core/protocols';
import type { Env } from '../platform/env.ts';
import { sha256 } from '../platform/hash.ts';
import { Problem } from '../platform/problem.ts';
import { acceptsCached } from '../reads/cache.ts';
import { findServiceWithCopy, usesKv } from '../reads/kv-reader.ts';
import { findService, noSuchService, requireService, type Service } from '../store/services.ts';
import { findToken, ROOT, type Token } from '../store/tokens.ts';
import { type Rights, telstarRights } from './telstar.ts';

export const ACCESS = {
  open: 'Needs no token.',
  read: 'Needs no token for a public service; for a private one, any token of that service.',
  stream: 'Needs any token of the service.',
  edit: 'Needs an editor token of the service.',
  configure: 'Needs an editor token of the service. Only an admin can create one.',
  device: 'Needs a device token.',
  cast: 'Needs any token, unless the server was started with --household-cast.',
  admin: 'Needs an admin token.',
  telstar: 'Needs a login with api-access, or an editor token of the service.',
  telstarAdmin: 'Needs the login of an admin user, or an admin token.',
} as const;
export type Access = keyof typeof ACCESS;

/** What a handler can count on, by its rule. */
export interface Admitted {
  open: { token: Token | undefined; service: undefined };
  read: { token: Token | undefined; service: Service };
  stream: { token: Token; service: Service };
  edit: { token: Token; service: Service };
  configure: { token: Token; service: undefined };
  device: { token: Token; service: Service };
  cast: Admitted['open'];
  admin: { token: Token; service: undefined };
  telstar: { token: Token | undefined; service: Service; rights: Rights };
  telstarAdmin: Admitted['telstar'];
}

export function unauthorized(detail: string): Problem {
  return new Problem(401, detail, { 'WWW-Authenticate': 'Bearer' });
}

function presented({ headers }: Request): string | undefined {
  const authorization = headers.get('Authorization');
  if (authorization !== null) return /^Bearer +(\S+) *$/i.exec(authorization)?.[1] ?? '';
  const [protocol, secret] = headers.get('Sec-WebSocket-Protocol')?.split(/ *, */) ?? [];
  return protocol === TOKEN_SUBPROTOCOL ? (secret ?? '') : undefined;
}

/** Undefined if the request has no token. One that is not valid is refused, whatever the route. */
async function authenticate(request: Request, env: Env): Promise<Token | undefined> {
  const secret = presented(request);
  if (secret === undefined) return undefined;
  // Hashes are compared, so the time taken says nothing of the secret.
  const hash = await sha256(secret);
  if (env.ADMIN_TOKEN && hash === (await sha256(env.ADMIN_TOKEN))) return ROOT;
  // A Telstar login's token, which only those routes know what to do with.
  if (/^eyJ[\w-]+\.[\w-]+\.[\w-]+$/.test(secret)) return undefined;
  const token = await findToken(env.DB, hash);
  if (!token) throw unauthorized('The token is not valid here. It may have been revoked.');
  return token;
}

function checkRole(
  access: Exclude<Access, 'open' | 'read' | 'cast' | 'telstar' | 'telstarAdmin'>,
  token: Token | undefined,
  name: string,
): asserts token is Token {
  if (!token) throw unauthorized(`${ACCESS[access]} Send it as "Authorization: Bearer TOKEN".`);
  const allowed = {
    stream: isMember(token, name),
    edit: mayEdit(token, name),
    configure: mayEdit(token, name),
    device: token.role === 'device',
    admin: token.role === 'admin',
  };
  if (!allowed[access])
    throw new Problem(
      403,
      `${ACCESS[access]} This is a${token.service ? ` ${token.role} token of ${token.service}` : 'n admin token'}.`,
    );
}

/** Any site may read this API's answers, so a page from elsewhere is not one of the household, though its browser is. */
function isHousehold({ headers, url }: Request, env: Env): boolean {
  const origin = headers.get('Origin');
  return Boolean(env.HOUSEHOLD_CAST) && (origin === null || URL.parse(origin)?.host === new URL(url).host);
}

async function admitReader(request: Request, env: Env, name: string, cacheable: boolean): Promise<Admitted['read']> {
  const find = cacheable && usesKv(env) && acceptsCached(request) ? findServiceWithCopy : findService;
  const [token, service] = await Promise.all([authenticate(request, env), find(env.DB, name)]);
  if (!service || !mayRead(token, service)) throw noSuchService(name);
  return { token, service };
}

/** No answer depends on whether a service exists unless the caller may see it, so private names cannot be probed. */
export async function admit(
  { access, cacheable = false }: { access: Access; cacheable?: boolean },
  request: Request,
  env: Env,
  name = '',
): Promise<Admitted[Access]> {
  if (access === 'read') return admitReader(request, env, name, cacheable);
  const needsSecret = !['open', 'stream', 'device', 'cast'].includes(access);
  if (needsSecret && !env.ADMIN_TOKEN)
    throw new Problem(403, 'This server has no ADMIN_TOKEN secret, so it accepts no changes.');
  const token = await authenticate(request, env);
  if (access === 'telstar' || access === 'telstarAdmin') {
    const rights = await telstarRights(request, env, name, token, presented(request));
    if (!rights || (access === 'telstarAdmin' && !rights.admin)) throw unauthorized(ACCESS[access]);
    return { token, rights, service: await requireService(env.DB, name) };
  }
  if (access === 'cast') {
    if (!token && !isHousehold(request, env)) throw unauthorized(ACCESS.cast);
    return { token, service: undefined };
  }
  if (access === 'open') return { token, service: undefined };
  checkRole(access, token, name);
  if (access === 'configure' || access === 'admin') return { token, service: undefined };
  const wanted = access === 'device' ? (token.service ?? '') : name;
  const service = await findService(env.DB, wanted);
  if (!service || !mayRead(token, service)) throw noSuchService(wanted);
  return { token, service };
}
