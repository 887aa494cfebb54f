import { cpSync, writeFileSync } from 'node:fs';
import { bundle, smallScript } from './bundle.ts';

const PUBLIC = 'dist/public';

export async function buildBrowserCode(font: Buffer): Promise<void> {
  cpSync('packages/web/public', PUBLIC, { recursive: true });
  cpSync('receiver/public', `${PUBLIC}/receiver`, { recursive: true });
  writeFileSync(`${PUBLIC}/font.woff`, font);
  await Promise.all([
    bundle({
      entryPoints: {
        viewer: 'packages/web/src/viewer/main.ts',
        'console/console': 'packages/web/src/console/main.ts',
        'editor/editor': 'packages/web/src/editor/main.ts',
      },
      outdir: PUBLIC,
      target: 'es2022',
      minify: true,
    }),
    // The first Chromecast stopped at Chromium 70.
    smallScript({ entryPoints: ['receiver/src/main.ts'], target: 'chrome70' }).then((script) =>
      writeFileSync(`${PUBLIC}/receiver/receiver.js`, script),
    ),
    bundle({
      entryPoints: ['packages/web/src/offline/worker.ts'],
      outfile: `${PUBLIC}/offline.js`,
      format: 'iife',
      target: 'chrome70',
      minify: true,
    }),
    bundle({
      entryPoints: ['packages/screen/src/enhanced.ts'],
      outfile: `${PUBLIC}/receiver/enhanced.js`,
      target: 'chrome70',
      minify: true,
    }),
  ]);
}
