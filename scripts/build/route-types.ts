// The client's types, made from the routes' own schemas. The Worker's source cannot be imported for its types: its
// globals clash with those of browsers and of Node.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { compile, type JSONSchema } from 'json-schema-to-typescript';

const ENTRY = `import { ROUTES } from './routes/index.ts';
import { routesSchema } from './http/routes-schema.ts';
export default routesSchema(ROUTES);`;
const BANNER = `// Made by scripts/build/route-types.ts.
import type { Changes } from '@edgefax/core/internal';
import type { PageJson } from '@edgefax/core/pages';`;

const moduleOf = (source: string): string => `data:text/javascript;base64,${Buffer.from(source).toString('base64')}`;

/** No route is run, so the Workers runtime need only have the names that are imported from it. */
const RUNTIME = moduleOf('export class DurableObject {} export let connect;');

export async function buildRouteTypes(): Promise<void> {
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: 'workers/src' },
    bundle: true,
    format: 'esm',
    conditions: ['edgefax-source'],
    write: false,
    alias: { 'cloudflare:workers': RUNTIME, 'cloudflare:sockets': RUNTIME },
  });
  const schema: JSONSchema = (await import(moduleOf(outputFiles[0].text))).default;
  const types = await compile(schema, 'Routes', {
    bannerComment: BANNER,
    additionalProperties: false,
    ignoreMinAndMaxItems: true,
  });
  writeFileSync('packages/client/src/routes.generated.ts', types);
}
