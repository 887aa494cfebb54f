// The Worker on embedded workerd, with the bindings that the build read from wrangler.toml.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LocalCastAnswer, LocalCastCall } from '@edgefax/core/internal';
import { convertV4MiniflareOptions, Miniflare, Response } from 'miniflare';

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
  /** In place of the static files and their router, a further port on loopback that leads straight to the Worker. */
  isDirect?: boolean;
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

export async function startRuntime({
  built,
  host,
  port,
  state,
  variables,
  script,
  isDirect,
  log = console.error,
  cast,
}: RuntimeOptions): Promise<{ runtime: Miniflare; port: number }> {
  const manifest = JSON.parse(readFileSync(join(built, 'worker/manifest.json'), 'utf8')) as WorkerManifest;
  const modulesRoot = join(built, 'worker');
  const runtime = new Miniflare(
    convertV4MiniflareOptions({
      host,
      port,
      // Otherwise Miniflare asks Cloudflare where in the world we are.
      cf: false,
      logRequests: false,
      resourcePersistencePath: state,
      handleStructuredLogs: ({ message }) => log(message),
      name: manifest.name,
      compatibilityDate: manifest.compatibilityDate,
      compatibilityFlags: manifest.compatibilityFlags,
      modulesRoot,
      modules: [
        ...(script ? [{ type: 'ESModule' as const, path: join(modulesRoot, 'wrapper.js'), contents: script }] : []),
        { type: 'ESModule', path: join(modulesRoot, 'index.js') },
      ],
      bindings: variables,
      serviceBindings: {
        PUBLIC_NETWORK: { network: { allow: ['public'], tlsOptions: { trustBrowserCas: true } } },
        ...(cast && {
          LOCAL_CAST: async (request) => Response.json(await cast((await request.json()) as LocalCastCall)),
        }),
      },
      d1Databases: manifest.databases,
      kvNamespaces: manifest.namespaces,
      durableObjects: Object.fromEntries(
        Object.entries(manifest.objects).map(([name, className]) => [name, { className, useSQLite: true }]),
      ),
      ...(isDirect
        ? { unsafeDirectSockets: [{ host: '127.0.0.1' }] }
        : { assets: { directory: join(built, 'public'), routerConfig: { has_user_worker: true } } }),
    }),
  );
  try {
    const address = await runtime.ready;
    // The Worker's first request brings its tables up to date.
    const health = await runtime.dispatchFetch('http://localhost/healthz');
    const answer = await health.text();
    if (!health.ok) throw new Error(JSON.parse(answer).detail);
    return { runtime, port: Number(address.port || 80) };
  } catch (error) {
    await runtime.dispose().catch(() => undefined);
    throw error;
  }
}
