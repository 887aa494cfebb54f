// An isolate keeps the pages that it has served, and serves them again for as long as their service is unchanged. A
// request that must be fresh has that checked, with its token, by one query.
import { presented } from '../access/rules.ts';
import type { Env } from '../platform/env.ts';
import { sha256 } from '../platform/hash.ts';
import { cacheableService, findRecentService, mustBeFresh, rememberedService } from '../reads/recent.ts';
import type { Service } from '../store/services.ts';
import type { Token } from '../store/tokens.ts';
import { holds } from './conditional.ts';

/** How a route says what its answer was made from. It does not leave the Worker. */
export const VERSION_HEADER = 'X-Edgefax-Version';

const KEPT_MS = 600_000;
const MAX_BYTES = 16 << 20;
/** What an answer is taken to weigh beside its body. */
const OVERHEAD_BYTES = 2000;

/** The same text as `versionOf` gives, without a token and with one. */
const OF_SERVICE = "epoch || ' ' || revision || ' ' || updated_at || ' ' || ifnull(settings ->> 'private', 0)";
const VERSION = `SELECT ${OF_SERVICE} v FROM services WHERE name = ?`;
const VERSION_WITH_TOKEN = `SELECT ${OF_SERVICE} || (SELECT ' ' || role || ' ' || ifnull(service, '') FROM tokens WHERE hash = ?2)
  v FROM services WHERE name = ?1`;

type Init = { headers: Headers };

interface Answer {
  service: string;
  /** That of the stored token which it was given to. */
  tokenHash: string | undefined;
  version: string;
  /** The start of that, without the token's part. */
  ofService: string;
  until: number;
  /** With its quotes. */
  tag: string;
  body: ArrayBuffer;
  /** Shared by all that differ only in their tags, which keeps it in the processor's cache. A response copies it. */
  init: Init;
}

type Answering = () => Promise<Response>;

/** By token and address. */
const answers = new Map<string, Answer>();
let bytes = 0;
/** By service, its version in the last answer that was kept. No query is spent on checking an answer from another. */
const latest = new Map<string, string>();
const inits = new Map<string, Init>();
const versions = new WeakMap<Service, string>();

/** All that an answer, and the right to it, depend on. The admin's own token is not stored, and changes only with a deploy. */
export function versionOf(service: Service, token?: Token): string {
  const { epoch, revision, updatedAt, settings } = service;
  const version = versions.get(service) ?? `${epoch} ${revision} ${updatedAt} ${Number(settings.private)}`;
  versions.set(service, version);
  return token && token.id !== 'root' ? `${version} ${token.role} ${token.service ?? ''}` : version;
}

function initLike(headers: Headers): Init {
  for (const name of ['ETag', 'Content-Length']) headers.delete(name);
  const key = JSON.stringify([...headers]);
  const init = inits.get(key) ?? { headers };
  inits.set(key, init);
  return init;
}

function replay(request: Request, { tag, body, init }: Answer): Response {
  init.headers.set('ETag', tag);
  return holds(request, tag.slice(1, -1)) ? new Response(null, { ...init, status: 304 }) : new Response(body, init);
}

/** What the answer's version would be now. */
async function versionNow(env: Env, { service, tokenHash, ofService }: Answer, isFresh: boolean): Promise<unknown> {
  if (!isFresh) return findRecentService(env, service).then((recent) => recent && versionOf(recent));
  if (latest.get(service) !== ofService) return undefined;
  const query = tokenHash
    ? env.DB.prepare(VERSION_WITH_TOKEN).bind(service, tokenHash)
    : env.DB.prepare(VERSION).bind(service);
  return (await query.raw())[0]?.[0];
}

async function answerAndKeep(request: Request, env: Env, key: string, answer: Answering): Promise<Response> {
  const response = await answer();
  const service = cacheableService(request);
  const version = response.headers.get(VERSION_HEADER);
  if (!service || version === null) return response;
  const headers = new Headers(response.headers);
  headers.delete(VERSION_HEADER);
  if (response.status !== 200) return new Response(null, { headers, status: response.status });
  const body = await response.arrayBuffer();
  const secret = presented(request);
  const tokenHash = secret === undefined || secret === env.ADMIN_TOKEN ? undefined : await sha256(secret);
  const tag = headers.get('ETag') ?? '';
  bytes += body.byteLength + key.length + OVERHEAD_BYTES;
  const ofService = version.split(' ', 4).join(' ');
  const until = Date.now() + KEPT_MS;
  const kept = { service, tokenHash, version, ofService, until, tag, body, init: initLike(headers) };
  answers.set(key, kept);
  latest.set(service, ofService);
  if (bytes > MAX_BYTES) {
    for (const map of [answers, latest, inits]) map.clear();
    bytes = 0;
  }
  return replay(request, kept);
}

/** The commonest request of all is answered without a promise. */
export function withRecentAnswers(request: Request, env: Env, answer: Answering): Response | Promise<Response> {
  if (request.method !== 'GET') return answer();
  const isFresh = mustBeFresh(request);
  const secret = isFresh ? presented(request) : undefined;
  const key = secret === undefined ? request.url : `${secret}\n${request.url}`;
  const known = answers.get(key);
  const now = Date.now();
  if (!known || known.until <= now) return answerAndKeep(request, env, key, answer);
  const recent = isFresh ? undefined : rememberedService(known.service, now);
  if (recent && versionOf(recent) === known.version) return replay(request, known);
  // Whatever is wrong with the service or the database, the route knows how to say it.
  const afresh = (): Promise<Response> => answerAndKeep(request, env, key, answer);
  return versionNow(env, known, isFresh).then(
    (version) => (version === known.version ? replay(request, known) : afresh()),
    afresh,
  );
}
