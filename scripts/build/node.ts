import { cpSync } from 'node:fs';
import { bundle } from './bundle.ts';

/** `ws` is CommonJS, and its native helpers are optional. */
const NODE = {
  platform: 'node',
  // Its client alone: the package's entry would bring the server too.
  alias: { ws: './node_modules/ws/lib/websocket.js' },
  mainFields: ['module', 'main'] as string[],
  define: { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' },
} as const;
const REQUIRE =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";

export async function buildNodePrograms(): Promise<void> {
  await bundle({
    ...NODE,
    entryPoints: { main: 'packages/cli/src/main.ts', 'runtime-process': 'packages/cli/src/server/runtime-process.ts' },
    outdir: 'dist/cli',
    splitting: true,
    target: 'node20',
    external: ['miniflare', 'sharp'],
    banner: { js: REQUIRE },
  });
  await bundle({
    ...NODE,
    entryPoints: ['packages/transmitter/src/index.ts'],
    outfile: 'packages/transmitter/dist/index.js',
    target: 'node18',
    banner: { js: REQUIRE },
  });
  const transmitter = 'packages/transmitter/dist/transmitter.cjs';
  await bundle({
    ...NODE,
    entryPoints: ['packages/transmitter/src/main.ts'],
    outfile: transmitter,
    format: 'cjs',
    target: 'node18',
    minify: true,
    banner: { js: '#!/usr/bin/env node' },
  });
  cpSync('packages/transmitter/pi', 'dist/public/pi', { recursive: true });
  cpSync(transmitter, 'dist/public/pi/transmitter.cjs');
}
