// The packages that are published by themselves: their bundles, and their type declarations.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { ASSIGNED_FIELDS, bundle, EMBED_SCRIPT, smallScript } from './bundle.ts';

const SDK = 'dist/public/sdk';
const TYPES = 'dist/types';
const FOLDERS = {
  core: 'packages/core',
  client: 'packages/client',
  screen: 'packages/screen',
  embed: 'packages/embed',
  transmitter: 'packages/transmitter',
  sender: 'sender-sdk',
};
type Name = keyof typeof FOLDERS;

function declarationsOf(specifier: string): string {
  const [, name, entry = 'index'] = specifier.split('/');
  return join(TYPES, FOLDERS[name as Name], 'src', `${entry}.d.ts`);
}

/** Copies the declarations that an entry reaches. Those of our other packages come too, so that each stands alone. */
function copyDeclarations(name: Name, entries: string[]): void {
  const dist = `${FOLDERS[name]}/dist`;
  const placeOf = (file: string): string => {
    const own = relative(`${TYPES}/${FOLDERS[name]}/src`, file);
    return own.startsWith('..') ? join(dist, 'bundled', relative(TYPES, file)) : join(dist, own);
  };
  const files = new Set(entries.map((entry) => join(TYPES, FOLDERS[name], 'src', `${entry}.d.ts`)));
  let copied = '';
  function copy(file: string): void {
    // Another package's entry is cut down to what is used of it, or its dependencies would be needed too.
    const isUsed = (line: string): boolean =>
      /\{(.*)\}/
        .exec(line)?.[1]
        .split(',')
        .some((each) => new RegExp(`\\b${each.trim().split(' ').pop() || '$^'}\\b`).test(copied)) ?? true;
    const lines = readFileSync(file, 'utf8')
      .split('\n')
      .filter((line) => !isForeignEntry(file) || isUsed(line));
    const text = lines
      .join('\n')
      .replace(/(from |import\(|import )['"](\.[^'"]+|@edgefax\/[\w/]+)['"]/g, (_, keyword: string, path: string) => {
        const target = path.startsWith('.')
          ? join(dirname(file), path.replace(/\.tsx?$/, '.d.ts'))
          : declarationsOf(path);
        files.add(target);
        return `${keyword}'./${relative(dirname(placeOf(file)), placeOf(target))
          .replaceAll('\\', '/')
          .replace(/\.d\.ts$/, '.js')}'`;
      });
    cpSync(file, placeOf(file));
    writeFileSync(placeOf(file), text);
    copied += text.match(/^(import|export) .* from .*$/gm)?.join() ?? '';
  }
  const isForeignEntry = (file: string): boolean =>
    placeOf(file).includes('bundled') && /(src.index|core.src.\w+)\.d\.ts$/.test(file);
  // Entries wait until it is known what is wanted of them, and core's, which all use, until last.
  const turnOf = (file: string): number => (isForeignEntry(file) ? 1 + Number(file.includes('core')) : 0);
  const done = new Set<string>();
  while (done.size < files.size) {
    const [file] = [...files].filter((each) => !done.has(each)).sort((a, b) => turnOf(a) - turnOf(b));
    copy(file);
    done.add(file);
  }
}

async function buildEmbed(): Promise<void> {
  const source = `${FOLDERS.embed}/src`;
  const dist = `${FOLDERS.embed}/dist`;
  const common = { target: 'es2022', minify: true, charset: 'utf8' } as const;
  await Promise.all([
    bundle({
      ...common,
      entryPoints: [`${source}/index.ts`, `${source}/animation/index.ts`],
      outdir: dist,
      splitting: true,
    }),
    // React's server components need to be told that these run in the browser.
    bundle({
      ...common,
      entryPoints: [`${source}/react/index.ts`],
      outdir: `${dist}/react`,
      jsx: 'automatic',
      external: ['react'],
      banner: { js: "'use client';" },
    }),
    ...['viewdata', 'enhanced', 'nearby'].map((part) =>
      bundle({ ...common, entryPoints: [`${source}/${part}.ts`], outfile: `${dist}/embed-${part}.js` }),
    ),
  ]);
  writeFileSync(`${dist}/embed.js`, await smallScript(EMBED_SCRIPT));
  for (const file of readdirSync(dist).filter((name) => name.startsWith('embed')))
    cpSync(`${dist}/${file}`, `${SDK}/${file}`);
}

async function buildSender(): Promise<void> {
  const sender = { entryPoints: ['sender-sdk/src/index.ts'], target: 'es2020', minify: true, ...ASSIGNED_FIELDS };
  await bundle({ ...sender, outfile: 'sender-sdk/dist/index.js' });
  await bundle({ ...sender, outfile: 'sender-sdk/dist/ttxcaster.js', format: 'iife', globalName: 'ttx' });
  cpSync('sender-sdk/dist/index.js', `${SDK}/ttxcaster.mjs`);
  cpSync('sender-sdk/dist/ttxcaster.js', `${SDK}/ttxcaster.js`);
}

export function clearPackages(): void {
  for (const folder of Object.values(FOLDERS)) rmSync(`${folder}/dist`, { recursive: true, force: true });
}

export async function buildPackages(): Promise<void> {
  // A file for each of core's modules, so that whoever bundles it takes only those that they use.
  const modules = readdirSync('packages/core/src', { recursive: true, encoding: 'utf8' }).filter((file) =>
    /(?<!\.test|\.d)\.ts$/.test(file),
  );
  const entryPoints = modules.map((file) => `packages/core/src/${file}`);
  await Promise.all([
    buildSender(),
    buildEmbed(),
    bundle({
      entryPoints,
      outdir: 'packages/core/dist',
      splitting: true,
      packages: 'external',
      chunkNames: 'chunks/[hash]',
      target: 'es2022',
    }),
  ]);
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.declarations.json'], {
    stdio: 'inherit',
  });
  copyDeclarations('core', ['index', 'layouts']);
  for (const name of ['transmitter', 'sender'] as const) copyDeclarations(name, ['index']);
  copyDeclarations('embed', ['index', 'react/index', 'animation/index']);
  rmSync(TYPES, { recursive: true });
  for (const folder of Object.values(FOLDERS))
    if (folder !== FOLDERS.screen && folder !== FOLDERS.client) cpSync('LICENSE', `${folder}/dist/LICENSE`);
}
