// Who may call a route. Every route names one of these rules, and `mount` applies it before the handler runs.
import { TOKEN_SUBPROTOCOL } from '@edgefax/core/protocols';
import type { Env } from '../platform/env.ts';
import { sha256 } from '../platform/hash.ts';
import { Problem } from '../platform/problem.ts';
import { cacheableService, findRecentService, mustBeFresh } from '../reads/recent.ts';
import { findService, noSuchService, requireService, type Service } from '../store/services.ts';
import { findToken, type Token } from '../store/tokens.ts';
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

const ROOT: Token = { id: 'root', role: 'admin', service: null, name: 'ADMIN_TOKEN', output: {}, created: '' };

export function unauthorized(detail: string): Problem {
  return new Problem(401, detail, { 'WWW-Authenticate': 'Bearer' });
}

export function presented({ headers }: Request): string | undefined {
  const authorization = headers.get('Authorization');
  if (authorization !== null) return /^Bearer +(\S+) *$/i.exec(authorization)?.[1] ?? '';
  const [protocol, secret] = headers.get('Sec-WebSocket-Protocol')?.split(/ *, */) ?? [];
  return protocol === TOKEN_SUBPROTOCOL ? (secret ?? '') : undefined;
}

async function identify(request: Request, env: Env): Promise<Token | undefined> {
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

export function mayEdit(token: Token | undefined, service: string): boolean {
  return token?.role === 'admin' || (token?.role === 'editor' && token.service === service);
}

export function mayRead(token: Pick<Token, 'role' | 'service'> | undefined, service: Service): boolean {
  return !service.settings.private || token?.role === 'admin' || token?.service === service.name;
}

function checkRole(
  access: Exclude<Access, 'open' | 'read' | 'cast' | 'telstar' | 'telstarAdmin'>,
  token: Token | undefined,
  name: string,
): void {
  if (!token) throw unauthorized(`${ACCESS[access]} Send it as "Authorization: Bearer TOKEN".`);
  const isOwn = token.service === name;
  const allowed = {
    stream: token.role === 'admin' || isOwn,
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

/** No answer depends on whether a service exists unless the caller may see it, so private names cannot be probed. */
export async function admit(access: Access, request: Request, env: Env, name = ''): Promise<Admitted[Access]> {
  const needsSecret = !['open', 'read', 'stream', 'device', 'cast'].includes(access);
  if (needsSecret && !env.ADMIN_TOKEN)
    throw new Problem(403, 'This server has no ADMIN_TOKEN secret, so it accepts no changes.');
  const token = await identify(request, env);
  if (access === 'telstar' || access === 'telstarAdmin') {
    const rights = await telstarRights(request, env, name, token, presented(request));
    if (!rights || (access === 'telstarAdmin' && !rights.admin)) throw unauthorized(ACCESS[access]);
    return { token, rights, service: await requireService(env.DB, name) };
  }
  if (access === 'cast') {
    if (!token && !isHousehold(request, env)) throw unauthorized(ACCESS.cast);
    return { token, service: undefined };
  }
  if (access !== 'open' && access !== 'read') checkRole(access, token, name);
  if (access === 'open' || access === 'configure' || access === 'admin') return { token, service: undefined };
  const wanted = access === 'device' ? (token?.service ?? '') : name;
  const mayBeRecent = cacheableService(request) && !mustBeFresh(request);
  const service = await (mayBeRecent ? findRecentService(env, wanted) : findService(env.DB, wanted));
  if (!service || !mayRead(token, service)) throw noSuchService(wanted);
  return { token, service };
}
