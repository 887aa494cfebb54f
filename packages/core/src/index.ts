// Every entry by job at once, and the deprecated exports, which are in none.
// Layouts are left out, since they load Liquid and a map of the world.

export * from './air.ts';
export * from './compose.ts';
export * from './deprecated.ts';
export * from './display.ts';
export * from './formats.ts';
export * from './pages.ts';
export * from './protocols.ts';
export * from './viewdata.ts';
