import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { WorkerManifest } from '../../packages/cli/src/server/runtime.ts';
import { bundle } from './bundle.ts';

export async function buildWorker(): Promise<void> {
  // Keeps Wrangler from looking for updates.
  process.env.WRANGLER_HIDE_BANNER = 'true';
  const { experimental_readRawConfig, unstable_readConfig, unstable_splitSqlQuery } = await import('wrangler');
  const config = unstable_readConfig({ config: 'wrangler.toml' });
  const folder = config.d1_databases[0].migrations_dir as string;
  const migrations = ['', 'compatible/']
    .flatMap((within) =>
      readdirSync(`${folder}/${within}`)
        .sort()
        .map((name) => within + name),
    )
    .filter((name) => name.endsWith('.sql'))
    .map((name) => ({ name, statements: unstable_splitSqlQuery(readFileSync(`${folder}/${name}`, 'utf8')) }));
  await bundle({
    entryPoints: ['workers/src/index.ts'],
    outfile: 'dist/worker/index.js',
    platform: 'browser',
    target: 'es2023',
    external: ['cloudflare:*'],
    define: { MIGRATIONS: JSON.stringify(migrations) },
  });
  // What the command needs of wrangler.toml, so that `edgefax serve` need not load Wrangler to start.
  const manifest: WorkerManifest = {
    name: config.name as string,
    compatibilityDate: config.compatibility_date as string,
    compatibilityFlags: config.compatibility_flags,
    databases: config.d1_databases.map(({ binding }) => binding),
    namespaces: config.kv_namespaces.map(({ binding }) => binding),
    objects: Object.fromEntries(config.durable_objects.bindings.map(({ name, class_name }) => [name, class_name])),
    config: { ...experimental_readRawConfig({ config: 'wrangler.toml' }).rawConfig },
  };
  writeFileSync('dist/worker/manifest.json', JSON.stringify(manifest));
}
