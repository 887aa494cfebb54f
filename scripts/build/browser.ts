import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { bundle, smallScript } from './bundle.ts';

const PUBLIC = 'dist/public';

/** A screen's first picture then waits for one file, its script, which can have the connection that the page came by. */
function inlineStyles(page: string): void {
  const html = readFileSync(page, 'utf8').replace(/<link rel="stylesheet" href="(.*?)">/g, (_, href: string) => {
    const css = readFileSync(join(href.startsWith('/') ? PUBLIC : dirname(page), href), 'utf8');
    return `<style>${transformSync(css, { loader: 'css', minifyWhitespace: true }).code}</style>`;
  });
  writeFileSync(page, html);
}

export async function buildBrowserCode(font: Buffer): Promise<void> {
  cpSync('packages/web/public', PUBLIC, { recursive: true });
  cpSync('receiver/public', `${PUBLIC}/receiver`, { recursive: true });
  cpSync('packages/screen/margins.css', `${PUBLIC}/margins.css`);
  for (const page of ['index.html', 'receiver/index.html']) inlineStyles(join(PUBLIC, page));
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
