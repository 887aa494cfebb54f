import { type BuildOptions, build } from 'esbuild';

/** Class fields are assigned, and not declared as well. That is smaller, and for an old target saves a call on each. */
export const ASSIGNED_FIELDS: BuildOptions = { tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } } };

/** The single file for a script tag. */
export const EMBED_SCRIPT: BuildOptions = {
  ...ASSIGNED_FIELDS,
  entryPoints: ['packages/embed/src/script.ts'],
  target: 'es2022',
  format: 'iife',
  minify: true,
};

/** Bundles from the workspace's TypeScript source, so that no package has to be built before another. */
export async function bundle(options: BuildOptions): Promise<void> {
  await build({
    bundle: true,
    format: 'esm',
    conditions: ['edgefax-source'],
    logLevel: 'warning',
    legalComments: 'eof',
    ...options,
  });
}
