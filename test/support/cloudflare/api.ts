// The part of Cloudflare's API that a deploy uses, with the error codes that Wrangler's source looks for.
import { randomUUID } from 'node:crypto';

export const refusal = (status, code, message) =>
  Response.json({ success: false, result: null, errors: [{ code, message }] }, { status });
const success = (result) => Response.json({ success: true, result, errors: [], messages: [] });
const noWorker = () => refusal(404, 10007, 'This Worker does not exist on your account.');

export function account(name, more = {}) {
  const id = randomUUID().replaceAll('-', '');
  return { id, name, subdomain: 'example', databases: [], namespaces: [], workers: {}, ...more };
}

const add = (list, item) => list[list.push(item) - 1];
const firstPage = (list, { url }) => (Number(new URL(url).searchParams.get('page') ?? 1) === 1 ? list : []);

function query(database, sql) {
  const applied = /INSERT INTO "?d1_migrations"? \(name\)\s+values \('(.+)'\)/i.exec(sql)?.[1];
  if (applied) database.migrations.push(applied);
  const results = /^\s*SELECT/.test(sql) ? database.migrations.map((name) => ({ name })) : [];
  return [{ success: true, results, meta: { duration: 0 } }];
}

const metadataOf = async (request) => JSON.parse((await request.formData()).get('metadata'));

async function upload({ workers }, request, name) {
  workers[name] = { secrets: {}, ...workers[name], metadata: await metadataOf(request), source: 'wrangler' };
  return { id: name, deployment_id: randomUUID(), startup_time_ms: 1 };
}

const ACCOUNT_ROUTES = {
  'GET d1/database': ({ databases }, request) => firstPage(databases, request),
  'POST d1/database': async ({ databases }, request) =>
    add(databases, { ...(await request.json()), uuid: randomUUID(), migrations: [] }),
  'POST d1/database/*/query': async ({ databases }, request, id) =>
    query(
      databases.find(({ uuid }) => uuid === id),
      (await request.json()).sql,
    ),
  'GET storage/kv/namespaces': ({ namespaces }, request) => firstPage(namespaces, request),
  'POST storage/kv/namespaces': async ({ namespaces }, request) =>
    add(namespaces, { ...(await request.json()), id: randomUUID() }),
  'GET workers/subdomain': ({ subdomain }) => (subdomain ? { subdomain } : refusal(404, 10007, 'No subdomain.')),
  'GET workers/subdomains/*': () => refusal(404, 10032, 'The subdomain is available.'),
  'PUT workers/subdomain': async (owner, request) => ({
    subdomain: Object.assign(owner, await request.json()).subdomain,
  }),
  'POST workers/scripts/*/assets-upload-session': () => ({ jwt: 'e30.e30.e30', buckets: [] }),
  'PUT workers/scripts/*': upload,
};

const WORKER_ROUTES = {
  'GET workers/services/*': ({ source }) => ({
    default_environment: { script: { tag: 'tag', last_deployed_from: source, migration_tag: 'v1' } },
  }),
  'GET workers/workers/*': () => ({ subdomain: { enabled: true, previews_enabled: true } }),
  'GET workers/scripts/*/settings': ({ metadata }) => metadata,
  // An upgrade with no Durable Object migration comes in these three parts.
  'POST workers/scripts/*/versions': async (worker, request) => {
    worker.version = await metadataOf(request);
    return { id: randomUUID(), resources: { script: { etag: 'etag' } }, startup_time_ms: 1 };
  },
  'POST workers/scripts/*/deployments': (worker) => {
    worker.metadata = { ...worker.version, observability: worker.metadata.observability };
    return { id: randomUUID() };
  },
  'PATCH workers/scripts/*/script-settings': async ({ metadata }, request) => {
    metadata.observability = (await request.json()).observability;
    return {};
  },
  'GET workers/scripts/*/deployments': () => ({ deployments: [] }),
  'POST workers/scripts/*/subdomain': () => ({ enabled: true, previews_enabled: true }),
  'PUT workers/scripts/*/schedules': async (worker, request) =>
    Object.assign(worker, { schedules: await request.json() }).schedules,
  'GET workers/scripts/*/secrets': ({ secrets }) => Object.keys(secrets).map((name) => ({ name, type: 'secret_text' })),
  'PUT workers/scripts/*/secrets': async ({ secrets }, request) => {
    const { name, text } = await request.json();
    secrets[name] = text;
    return { name };
  },
};

function match(routes, call) {
  for (const [route, handle] of Object.entries(routes)) {
    const found = new RegExp(`^${route.replace('*', '([^/]+)')}$`).exec(call);
    if (found) return { handle, name: found[1] };
  }
}

function resultOf(accounts, request, path) {
  const listed = accounts.map(({ id, name }) => ({ id, name }));
  if (path === '/user') return { email: 'owner@example.org' };
  if (path === '/user/tokens/verify') return { status: 'active' };
  if (path === '/accounts') return listed;
  if (path === '/memberships') return listed.map((each) => ({ account: each, roles: [] }));
  const [, id, rest] = /^\/accounts\/([^/]+)\/(.+)/.exec(path) ?? [];
  if (!id) return undefined;
  const owner = accounts.find((each) => each.id === id);
  if (!owner) return refusal(403, 10000, 'Authentication error');
  const ofAccount = match(ACCOUNT_ROUTES, `${request.method} ${rest}`);
  if (ofAccount) return ofAccount.handle(owner, request, ofAccount.name);
  const ofWorker = match(WORKER_ROUTES, `${request.method} ${rest}`);
  if (!ofWorker) return undefined;
  const worker = owner.workers[ofWorker.name];
  return worker ? ofWorker.handle(worker, request) : noWorker();
}

/** Nothing, for a route that is not known here. */
export async function answerApi(accounts, request, path) {
  const result = await resultOf(accounts, request, path);
  return result === undefined || result instanceof Response ? result : success(result);
}
