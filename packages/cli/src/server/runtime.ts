// The Worker on embedded workerd, with the bindings that the build read from wrangler.toml.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LocalCastAnswer, LocalCastCall } from '@edgefax/core/internal';
import { convertV4MiniflareOptions, Miniflare, Response } from 'miniflare';
import { WorkerdLog } from './workerd-log.ts';

export interface RuntimeOptions {
  /** The build's `dist` folder. */
  built: string;
  host: string;
  port: number;
  /** Where D1, KV and the Durable Objects keep their files. */
  state: string;
  variables: Record<string, string>;
  /** Another entry module, for a Worker that wraps ours. */
  script?: string | undefined;
  log?: (message: string) => void;
  /** Without it the Worker is as if deployed, and finds no Cast devices. */
  cast?: LocalCast;
}

export type LocalCast = (call: LocalCastCall) => Promise<LocalCastAnswer>;

/** `dist/worker/manifest.json`. */
export interface WorkerManifest {
  name: string;
  compatibilityDate: string;
  compatibilityFlags: string[];
  databases: string[];
  namespaces: string[];
  objects: Record<string, string>;
  /** The whole of wrangler.toml. */
  config: Record<string, unknown>;
}

export interface Runtime {
  runtime: Miniflare;
  port: number;
  /** Runs the Worker's cron trigger. Miniflare has no schedule of its own. */
  cron(): Promise<void>;
}

/**
 * A second Worker has the static files, since their router would add three hops to each request of the API. It passes on
 * what is no file. It also runs the cron trigger, for which Miniflare's own way takes a thread of 50 MB.
 */
const FILES_WORKER = `export default {
  async fetch(request, env) {
    if (!request.url.endsWith(env.CRON_PATH)) return env.API.fetch(request);
    const { outcome } = await env.API.scheduled({ cron: '* * * * *' });
    return new Response(outcome);
  },
};`;
const API_ROUTES = ['*/v1/*', '*/telstar/*'];

type WorkerOptions = Extract<Parameters<typeof convertV4MiniflareOptions>[0], { workers: unknown }>['workers'][number];

/** Our Worker with its bindings, as Miniflare takes it. */
export function workerOptions(
  { built, variables, script, cast }: Omit<RuntimeOptions, 'host' | 'port' | 'state'>,
  workerdLog?: WorkerdLog,
): WorkerOptions & { name: string; compatibilityDate: string } {
  const manifest = JSON.parse(readFileSync(join(built, 'worker/manifest.json'), 'utf8')) as WorkerManifest;
  const { name, compatibilityDate, compatibilityFlags } = manifest;
  const modulesRoot = join(built, 'worker');
  return {
    name,
    compatibilityDate,
    compatibilityFlags,
    modulesRoot,
    modules: [
      ...(script ? [{ type: 'ESModule' as const, path: join(modulesRoot, 'wrapper.js'), contents: script }] : []),
      { type: 'ESModule', path: join(modulesRoot, 'index.js') },
    ],
    bindings: { ...variables, RUN_ID: randomUUID() },
    serviceBindings: {
      PUBLIC_NETWORK: { network: { allow: ['public'], tlsOptions: { trustBrowserCas: true } } },
      ...(workerdLog && { STORAGE_FAULT: async () => new Response(await workerdLog.recentFault()) }),
      ...(cast && {
        LOCAL_CAST: async (request) => Response.json(await cast((await request.json()) as LocalCastCall)),
      }),
    },
    d1Databases: manifest.databases,
    kvNamespaces: manifest.namespaces,
    durableObjects: Object.fromEntries(
      Object.entries(manifest.objects).map(([name, className]) => [name, { className, useSQLite: true }]),
    ),
  };
}

export async function startRuntime(options: RuntimeOptions): Promise<Runtime> {
  const { built, host, port, state, log = console.error } = options;
  const workerdLog = new WorkerdLog(log);
  const api = workerOptions(options, workerdLog);
  const cronPath = `/${randomUUID()}`;
  const runtime = new Miniflare(
    convertV4MiniflareOptions({
      host,
      port,
      // Otherwise Miniflare asks Cloudflare where in the world we are.
      cf: false,
      logRequests: false,
      resourcePersistencePath: state,
      handleStructuredLogs: ({ message }) => workerdLog.write(message),
      // Miniflare serves static files only for the first.
      workers: [
        {
          name: 'files',
          compatibilityDate: api.compatibilityDate,
          compatibilityFlags: ['service_binding_extra_handlers'],
          modules: true,
          script: FILES_WORKER,
          bindings: { CRON_PATH: cronPath },
          serviceBindings: { API: api.name },
          assets: { directory: join(built, 'public'), routerConfig: { has_user_worker: true } },
        },
        { ...api, routes: API_ROUTES },
      ],
    }),
  );
  const get = (path: string): Promise<Response> => runtime.dispatchFetch(`http://localhost${path}`);
  async function cron(): Promise<void> {
    const outcome = await (await get(cronPath)).text();
    if (outcome !== 'ok') log(`The cron trigger failed: ${outcome}`);
  }
  try {
    const address = await runtime.ready;
    // The Worker's first request brings its tables up to date.
    const health = await get('/healthz');
    const answer = await health.text();
    if (!health.ok) throw new Error(JSON.parse(answer).detail);
    return { runtime, port: Number(address.port || 80), cron };
  } catch (error) {
    await runtime.dispose().catch(() => undefined);
    throw error;
  }
}
