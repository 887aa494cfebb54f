import { type BuildOptions, build } from 'esbuild';
import { minify } from 'terser';

/** Class fields are assigned, and not declared as well. That is smaller, and for an old target saves a call on each. */
export const ASSIGNED_FIELDS: BuildOptions = { tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } } };

/** The single file for a script tag. */
export const EMBED_SCRIPT: BuildOptions = {
  entryPoints: ['packages/embed/src/script.ts'],
  target: 'es2022',
};

/** From the workspace's TypeScript source, so that no package has to be built before another. */
const COMMON: BuildOptions = {
  bundle: true,
  format: 'esm',
  conditions: ['edgefax-source'],
  logLevel: 'warning',
  legalComments: 'eof',
};

export async function bundle(options: BuildOptions): Promise<void> {
  await build({ ...COMMON, ...options });
}

/** A classic script that has a budget. Terser takes a second, and a further 4% off what esbuild leaves. */
export async function smallScript(options: BuildOptions): Promise<string> {
  const { outputFiles } = await build({
    ...COMMON,
    ...ASSIGNED_FIELDS,
    ...options,
    format: 'iife',
    minify: true,
    write: false,
  });
  return (await minify(outputFiles[0].text, { format: { ascii_only: true } })).code as string;
}
