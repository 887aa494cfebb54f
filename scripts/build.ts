import { rmSync } from 'node:fs';
import { buildBrowserCode } from './build/browser.ts';
import { buildFont } from './build/font.ts';
import { buildLayouts } from './build/layouts.ts';
import { buildNodePrograms } from './build/node.ts';
import { buildPackages, clearPackages } from './build/packages.ts';
import { buildRouteTypes } from './build/route-types.ts';
import { buildWorker } from './build/worker.ts';

// Testing and deploying each build first. Whoever has just built can say so.
if (process.env.EDGEFAX_BUILT) process.exit();

rmSync('dist', { recursive: true, force: true });
clearPackages();
const font = await buildFont();
buildLayouts();
await buildRouteTypes();
await Promise.all([buildWorker(), buildNodePrograms(), buildBrowserCode(font), buildPackages()]);
